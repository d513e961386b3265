package org.posterra.assess;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.posterra.core.InputException;
import org.posterra.core.Progress;
import org.posterra.core.Words;
import org.posterra.fitting.building.ModelBuilder;
import org.posterra.model.Catalogue;
import org.posterra.model.EncodedRows;
import org.posterra.model.Fit;
import org.posterra.model.Model;
import org.posterra.model.ModelRequest;
import org.posterra.model.Sample;
import org.posterra.model.Summary;
import org.posterra.model.coding.Responses;
import org.posterra.model.data.Column;
import org.posterra.model.data.Table;
import org.posterra.model.family.Baseline;
import org.posterra.model.family.Family;
import org.posterra.model.family.Likelihood;
import org.posterra.model.family.TwoPart;
import org.posterra.model.formula.Expression;
import org.posterra.model.formula.Formula;
import org.posterra.model.latent.Posterior;
import org.posterra.model.latent.PriorStructure;
import org.posterra.model.prior.Truth;
import org.posterra.model.term.Term;
import org.posterra.numeric.DenseCholesky;
import org.posterra.numeric.NotPositiveDefiniteException;
import org.posterra.numeric.Roots;
import org.posterra.numeric.Variates;
import org.posterra.numeric.Vectors;
import org.posterra.numeric.cholesky.ConstrainedGaussian;
import org.posterra.numeric.cholesky.SymbolicCholesky;
import org.posterra.numeric.sparse.SparsePattern;
import org.posterra.predict.Predictor;
import org.posterra.predict.Quantity;

/**
 * Responses drawn from a model, one for each row of a table; NaN where a row has none.
 *
 * @param columns the response by its name, or the time and the event; then {@code true_eta} and {@code true_mean}
 */
public record Simulation(Map<String, double[]> columns, List<String> warnings) {
    private static final int MOST_JOINT = 2000;
    private static final int CANDIDATE_DRAWS = 200;

    /**
     * From a formula with given parameters: each random effect is drawn from its prior.
     *
     * @param followUp for survival: each time is censored at a uniform time up to this
     */
    public static Simulation of(
            ModelRequest request,
            Table table,
            Truth truth,
            OptionalDouble followUp,
            Catalogue catalogue,
            Progress progress) {
        Family family = catalogue.family(
                request.family().orElseThrow(() -> new InputException("Name the --family to draw from.")));
        if (family instanceof TwoPart) {
            throw new InputException(
                    "The " + family.name()
                            + " family has two parts, so it can be simulated only from a fit. Give --model, or simulate each part and multiply.");
        }
        if (family.absorbsIntercept()) {
            throw new InputException(
                    "The " + family.name()
                            + " family takes its baseline from data, so it can be simulated only from a fit. Give --model, or use a parametric family.");
        }
        Formula formula = request.formula();
        List<String> names = names(formula)
                .orElseThrow(() -> new InputException(
                        "The left of the formula names what is drawn, so it must be a plain name, or Surv() of two."));
        if (formula.covariates(catalogue::readBy).stream().anyMatch(names::contains)) {
            throw new InputException(
                    "The response is on the right of the formula too, and such conditionals need not form a joint distribution. Simulate from a fit, or take the lag of another attribute.");
        }
        ModelBuilder.Built built =
                ModelBuilder.build(request, standIn(table, names, family, request.trials()), catalogue, progress);
        double[] theta = Vectors.join(
                Vectors.flatten(built.model().terms().stream()
                        .map(term -> term.internal(truth))
                        .toArray(double[][]::new)),
                built.model().observations().hyperparameters().stream()
                        .mapToDouble(truth::internal)
                        .toArray());
        built.model().terms().forEach(term -> term.nodes(truth));
        truth.check();
        Model model = adapted(built.model(), theta);
        RandomGenerator random = new SplittableRandom(ModelRequest.seed(request.options()));
        double[] x = Vectors.flatten(IntStream.range(0, model.terms().size())
                .mapToObj(t -> model.terms()
                        .get(t)
                        .nodes(truth)
                        .orElseGet(() -> fromPrior(model.terms().get(t), model.thetaOf(t, theta), random)))
                .toArray(double[][]::new));
        Map<String, double[]> columns = new Draw(
                        model, model.familyTheta(theta), model.observations().baseline(), followUp, random)
                .columns(names, model.eta(x));
        Sample sample = Sample.of(built.rows(), formula, model);
        columns.replaceAll((name, values) -> sample.spread(values, table.rows()));
        // What is said of the stand-in response means nothing.
        Stream<String> ofData = built.warnings().stream()
                .filter(warning ->
                        warning.contains(ModelBuilder.LEFT_OUT) || warning.contains(ModelBuilder.AS_CATEGORIES))
                .map(warning -> warning.replace("the fit", "the simulation"));
        Stream<String> ofTerms = IntStream.range(0, model.terms().size())
                .boxed()
                .flatMap(t -> model.terms().get(t).warnings(model.thetaOf(t, theta)).stream());
        return new Simulation(columns, Stream.concat(ofData, ofTerms).toList());
    }

    /** From one draw of a fit's posterior, or from its point estimates: the fitted effects are kept, not drawn afresh. */
    public static Simulation of(
            Fit fit, Table table, OptionalDouble followUp, long seed, Catalogue catalogue, Progress progress) {
        if (fit.overview().ratePer().isPresent()) {
            throw new InputException(
                    "A model of events, or of sums over areas, cannot be simulated from. Map it with predict-surface.");
        }
        Simulation drawn = ofPart(fit, table, followUp, seed, catalogue, progress);
        fit.presence()
                .map(part -> ofPart(part, table, followUp, ~seed, catalogue, progress).columns)
                .ifPresent(first -> {
                    double[] present = first.values().iterator().next();
                    drawn.columns.replaceAll((name, values) -> name.equals("true_eta")
                            ? values
                            : Vectors.map(
                                    values, first.getOrDefault(name, present), (amount, share) -> amount * share));
                });
        return drawn;
    }

    private static Simulation ofPart(
            Fit fit, Table table, OptionalDouble followUp, long seed, Catalogue catalogue, Progress progress) {
        RandomGenerator random = new SplittableRandom(seed);
        List<Posterior.Joint> candidates = fit.posterior().examples(CANDIDATE_DRAWS, random.nextLong(), progress);
        Posterior.Joint joint = candidates.get(random.nextInt(candidates.size()));
        EncodedRows encoded = fit.design().encode(table, basis -> true, false);
        double[] eta =
                Vectors.plus(encoded.times(joint.latent()), 1, fit.design().offset(table));
        List<DenseCholesky> between = fit.design().bases().stream()
                .filter(basis -> table.rows() <= MOST_JOINT)
                .flatMap(basis -> basis.jointVariance(table.sites()).stream())
                .toList();
        between.forEach(factor -> Vectors.addScaled(eta, 1, factor.times(Variates.normals(eta.length, random))));
        double[] variances = new Predictor(fit, Quantity.LINEAR, OptionalDouble.empty())
                .priorVariances(
                        encoded, beyond -> between.isEmpty() || !beyond.reason().isEmpty());
        Arrays.setAll(
                eta,
                row -> encoded.problem(row).isPresent()
                        ? Double.NaN
                        : eta[row] + Math.sqrt(Math.max(0, variances[row])) * random.nextGaussian());
        Summary summary = fit.overview();
        Family family = catalogue.family(summary.family());
        List<String> names = names(Formula.parse(summary.formula()))
                .orElse(family.isSurvival() ? List.of("time", "event") : List.of("response"));
        Optional<String> trials = summary.trials().map(Summary.Trials::attribute);
        String left =
                names.stream().map(name -> new Expression.Name(name).text()).collect(Collectors.joining(","));
        Table blank = standIn(table, names, family, trials);
        ModelRequest request = new ModelRequest(
                Formula.parse((family.isSurvival() ? "Surv(" + left + ")" : left) + " ~ 1"),
                Optional.of(family.name()),
                Optional.of(summary.link()),
                trials,
                List.of(),
                Optional.empty(),
                Optional.empty(),
                Map.of());
        ModelBuilder.Built built = ModelBuilder.build(request, blank, catalogue, progress);
        Map<String, double[]> columns = new Draw(built.model(), joint.family(), fit.baseline(), followUp, random)
                .columns(names, Vectors.select(eta, built.rows()));
        Sample sample = Sample.of(built.rows(), request.formula(), built.model());
        columns.replaceAll((name, values) -> sample.spread(values, table.rows()));
        List<String> warnings = new ArrayList<>();
        int[] lost = IntStream.range(0, eta.length)
                .filter(row -> Double.isNaN(columns.getOrDefault("true_eta", eta)[row]))
                .toArray();
        if (lost.length > 0) {
            warnings.add("Nothing is drawn for " + table.features(lost) + ": "
                    + encoded.problem(lost[0]).orElse("the offset or the number of trials is missing") + ".");
        }
        if (Vectors.largest(variances) > 0) {
            warnings.add(
                    "Effects that the fit does not hold, such as those of new groups, are drawn for each row independently.");
        }
        return new Simulation(columns, warnings);
    }

    private static Optional<List<String>> names(Formula formula) {
        List<Expression> parts = formula.response() instanceof Expression.Call call
                        && call.function().equalsIgnoreCase("Surv")
                        && Responses.variables(formula).size() == 2
                ? call.arguments()
                : List.of(formula.response());
        return parts.stream().allMatch(Expression.Name.class::isInstance)
                ? Optional.of(formula.response().attributes())
                : Optional.empty();
    }

    /** A response that passes the family's checks. Stand-in times have a geometric mean of one, so that the unit of time is the data's. */
    private static Table standIn(Table table, List<String> names, Family family, Optional<String> trials) {
        double[] most =
                trials.map(table::numbers).orElseGet(() -> Vectors.filled(table.rows(), Double.POSITIVE_INFINITY));
        double[] values = IntStream.range(0, table.rows())
                .mapToDouble(row -> family.isSurvival()
                        ? Math.exp(1e-6 * (row % 2 - 0.5))
                        : Math.min(most[row], family.samples()[row % 2]))
                .toArray();
        Table with = table.with(names.get(0), Column.of(values));
        return names.size() > 1 ? with.with(names.get(1), Column.of(Vectors.filled(table.rows(), 1))) : with;
    }

    private static Model adapted(Model model, double[] theta) {
        return model.adapt(theta).map(finer -> adapted(finer, theta)).orElse(model);
    }

    private static double[] fromPrior(Term term, double[] theta, RandomGenerator random) {
        PriorStructure prior = PriorStructure.of(List.of(term));
        SparsePattern pattern = prior.pattern().build();
        try {
            return new ConstrainedGaussian(new SymbolicCholesky(pattern), term.properConstraints())
                    .factor(prior.assembler(pattern).apply(term.weights(theta)).values())
                    .sample(random);
        } catch (NotPositiveDefiniteException e) {
            throw new InputException(
                    "The term " + term.basis().label()
                            + " cannot be drawn with such extreme parameters. Check their units: a range is in metres.",
                    e);
        }
    }

    /** Draws the responses at given linear predictors. */
    private record Draw(
            Model model,
            double[] family,
            Optional<Baseline> baseline,
            OptionalDouble followUp,
            RandomGenerator random) {
        Map<String, double[]> columns(List<String> names, double[] eta) {
            Map<String, double[]> columns = new LinkedHashMap<>();
            if (baseline.isPresent()) {
                DoubleUnaryOperator level = baseline.get().level(family);
                double[] times = Vectors.map(eta, own -> Double.isNaN(own) ? own : time(baseline.get(), level, own));
                double[] ends = Vectors.map(
                        eta,
                        own -> Math.min(
                                baseline.get().horizon(),
                                followUp.orElse(Double.POSITIVE_INFINITY) * (1 - random.nextDouble())));
                columns.put(names.get(0), Vectors.map(times, ends, Math::min));
                columns.put(
                        names.get(1),
                        Vectors.map(
                                times,
                                ends,
                                (time, end) -> Double.isNaN(time) ? time : time <= end * (1 + 1e-9) ? 1 : 0));
                columns.put("true_eta", eta);
                return columns;
            }
            if (followUp.isPresent()) {
                throw new InputException("--follow-up is for survival times. Leave it out.");
            }
            double[] means = Vectors.map(eta, model.curve(family)::mean);
            model.response()
                    .table()
                    .refuse(
                            row -> Math.abs(means[row]) > 1e14,
                            row -> "The mean is " + Words.number(means[row]),
                            "check the parameters, which are on the scale of the link.");
            Likelihood likelihood = model.observations().at(family);
            columns.put(
                    names.get(0),
                    IntStream.range(0, eta.length)
                            .mapToDouble(row ->
                                    Double.isFinite(eta[row]) ? likelihood.sample(row, eta[row], random) : Double.NaN)
                            .toArray());
            columns.put("true_eta", eta);
            columns.put("true_mean", means);
            return columns;
        }

        private double time(Baseline known, DoubleUnaryOperator level, double eta) {
            return Math.exp(Roots.increasing(
                    logTime -> known.score(level, eta, logTime), known.link().apply(random.nextDouble()), -200, 200));
        }
    }
}
