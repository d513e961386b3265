package org.posterra.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.posterra.core.Internal;
import org.posterra.model.coding.Aggregation;
import org.posterra.model.coding.Regressors;
import org.posterra.model.data.Support;
import org.posterra.model.family.Family;
import org.posterra.model.family.Likelihood;
import org.posterra.model.family.MeanCurve;
import org.posterra.model.family.Observations;
import org.posterra.model.family.Outcome;
import org.posterra.model.family.Response;
import org.posterra.model.latent.PriorStructure;
import org.posterra.model.prior.Hyperparameter;
import org.posterra.model.prior.Priors;
import org.posterra.model.prior.Transformed;
import org.posterra.model.term.Bounded;
import org.posterra.model.term.ContinuousBasis;
import org.posterra.model.term.Guess;
import org.posterra.model.term.Term;
import org.posterra.numeric.Vectors;
import org.posterra.numeric.sparse.SparseRows;

/**
 * A latent Gaussian model bound to its data: observation i depends on eta_i = offset_i + (A x)_i, and x has a Gaussian
 * prior. The hyperparameters, theta, are those of each term in turn and then the family's. Immutable.
 */
public final class Model {
    private final FixedEffects fixed;
    private final List<Term> terms;
    private final Response response;
    private final Family family;
    private final Observations observations;
    private final Design design;
    private final SparseRows matrix;
    private final List<Hyperparameter> hyperparameters;
    private final Guess guess;
    private final Optional<Aggregation> aggregation;

    /** The design's bases are replaced by those of the terms. */
    @Internal
    public Model(
            FixedEffects fixed,
            List<Term> latent,
            Response response,
            Family family,
            Observations observations,
            Design design,
            Guess guess) {
        this(
                fixed,
                latent,
                response,
                family,
                observations,
                design,
                guess,
                response.table().support().filter(Support::isSummed).map(Aggregation::flat));
    }

    /** The response's offset already has any shift. */
    private Model(
            FixedEffects fixed,
            List<Term> latent,
            Response response,
            Family family,
            Observations observations,
            Design design,
            Guess guess,
            Optional<Aggregation> aggregation) {
        this.aggregation = aggregation;
        this.guess = guess;
        this.family = family;
        this.fixed = fixed;
        this.terms = Stream.concat(Stream.of(fixed), latent.stream()).toList();
        this.response = response;
        this.observations = observations;
        this.design = new Design(
                terms.stream().map(Term::basis).toList(), design.offsets(), design.covariates(), design.link());
        this.matrix = summed(cellMatrix());
        this.hyperparameters = Stream.concat(
                        terms.stream().flatMap(term -> term.hyperparameters().stream()),
                        observations.hyperparameters().stream())
                .toList();
    }

    private SparseRows summed(SparseRows ofCells) {
        return aggregation.map(own -> own.shares().times(ofCells)).orElse(ofCells);
    }

    /** The loadings of the cells that make up the observations; A, if they have none. */
    @Internal
    public SparseRows cellMatrix() {
        return design.rowsOf(response.table().cells());
    }

    /** Present if observations are sums over cells. A and the offsets then hold only near the effects that it was taken about. */
    @Internal
    public Optional<Aggregation> aggregation() {
        return aggregation;
    }

    /** The same model summed in another way, with its search to start from theta. */
    @Internal
    public Model aggregated(Aggregation other, double[] theta) {
        return shifted(Vectors.plus(other.shift(), -1, aggregation.orElseThrow().shift()), theta, Optional.of(other));
    }

    /** The same model with more in each offset, and its search to start from theta. */
    @Internal
    public Model shifted(double[] more, double[] theta) {
        return shifted(more, theta, aggregation);
    }

    private Model shifted(double[] more, double[] theta, Optional<Aggregation> sums) {
        double[] offset = Vectors.plus(response.offset(), 1, more);
        return new Model(
                fixed,
                terms.subList(1, terms.size()),
                new Response(
                        response.table(),
                        response.name(),
                        response.values(),
                        response.trialsName(),
                        response.trials(),
                        offset),
                family,
                observations,
                design,
                guess.with(named(theta)),
                sums);
    }

    /** Theta by name, without those whose name is empty or shared, as a matrix's entries' is. */
    @Internal
    public Map<String, Double> named(double[] theta) {
        List<String> names = hyperparameters.stream().map(Hyperparameter::name).toList();
        return IntStream.range(0, theta.length)
                .filter(j -> !names.get(j).isEmpty() && Collections.frequency(names, names.get(j)) == 1)
                .boxed()
                .collect(Collectors.toMap(names::get, j -> theta[j]));
    }

    /** Whether every observation is an exact value at one place. */
    public boolean isPlain() {
        return aggregation.isEmpty() && IntStream.range(0, response.size()).noneMatch(observations::isCensored);
    }

    /** The first of {@link #terms}. */
    public FixedEffects fixed() {
        return fixed;
    }

    public List<Term> terms() {
        return terms;
    }

    public Response response() {
        return response;
    }

    public Family family() {
        return family;
    }

    /** The family bound to other values of the response, such as simulated ones, under its default priors. */
    public Observations observe(double[] values) {
        return family.observe(
                new Response(
                        response.table(),
                        response.name(),
                        values,
                        response.trialsName(),
                        response.trials(),
                        response.offset()),
                design.link(),
                new Priors(List.of()));
    }

    public Observations observations() {
        return observations;
    }

    public Design design() {
        return design;
    }

    /** A. */
    public SparseRows matrix() {
        return matrix;
    }

    public List<Hyperparameter> hyperparameters() {
        return hyperparameters;
    }

    /** Each observation's linear predictor for a latent vector. */
    public double[] eta(double[] x) {
        double[] eta = matrix.times(x);
        Vectors.addScaled(eta, 1, response.offset());
        return eta;
    }

    /** The hyperparameters' starting values. */
    public double[] start() {
        return hyperparameters.stream().mapToDouble(guess::of).toArray();
    }

    /** Where a term's part of theta begins; after the last term comes the family's. */
    public int firstOf(int term) {
        return terms.stream()
                .limit(term)
                .mapToInt(before -> before.hyperparameters().size())
                .sum();
    }

    /** What is reported of theta, by name and in order, on natural scales. */
    public Map<String, ToDoubleFunction<double[]>> reported() {
        return reported(start());
    }

    /** The same for a posterior that lies about {@code centre}. */
    public Map<String, ToDoubleFunction<double[]>> reported(double[] centre) {
        Map<String, ToDoubleFunction<double[]>> reported = new LinkedHashMap<>();
        for (int j = 0; j < hyperparameters.size(); j++) {
            int index = j;
            Hyperparameter own = hyperparameters.get(j);
            if (own.shown()) {
                reported.put(own.name(), theta -> own.scale().natural(theta[index]));
                own.derived()
                        .forEach((name, increasing) -> reported.put(
                                name,
                                theta -> increasing.applyAsDouble(own.scale().natural(theta[index]))));
            }
        }
        IntStream.range(0, terms.size())
                .forEach(t -> terms.get(t)
                        .combined(thetaOf(t, centre))
                        .forEach((name, function) ->
                                reported.put(name, Transformed.of(function).after(theta -> thetaOf(t, theta)))));
        return reported;
    }

    /** The design to predict with, once theta is estimated. */
    public Design settle(double[] theta) {
        return settle(theta, List.of(theta), new double[] {1});
    }

    /** The same, given also a weighted sample of theta's posterior. */
    public Design settle(double[] theta, List<double[]> sample, double[] weights) {
        return new Design(
                IntStream.range(0, terms.size())
                        .mapToObj(t -> terms.get(t)
                                .settle(
                                        thetaOf(t, theta),
                                        sample.stream()
                                                .map(one -> thetaOf(t, one))
                                                .toList(),
                                        weights))
                        .toList(),
                design.offsets(),
                design.covariates(),
                design.link());
    }

    /** The columns of A that belong to the coefficients. */
    public SparseRows fixedColumns() {
        return summed(Design.rowsOf(fixed.basis(), response.table().cells()));
    }

    /** The same model with no coefficients, for an estimator that moves them into the offset. */
    public Model withoutFixed() {
        FixedEffects none = new FixedEffects(
                new Regressors(List.of(), new double[0], new double[0]),
                response.table(),
                observations,
                new Priors(List.of()));
        return new Model(
                none, terms.subList(1, terms.size()), response, family, observations, design, guess, aggregation);
    }

    /** One term's part of theta. */
    public double[] thetaOf(int term, double[] theta) {
        return Arrays.copyOfRange(theta, firstOf(term), firstOf(term + 1));
    }

    /** The family's part of theta. */
    public double[] familyTheta(double[] theta) {
        return Arrays.copyOfRange(
                theta, theta.length - observations.hyperparameters().size(), theta.length);
    }

    public Likelihood likelihood(double[] theta) {
        return observations.at(familyTheta(theta));
    }

    /** The log prior density of theta. */
    public double logPrior(double[] theta) {
        return IntStream.range(0, theta.length)
                        .mapToDouble(j -> hyperparameters.get(j).logPrior().applyAsDouble(theta[j]))
                        .sum()
                + IntStream.range(0, terms.size())
                        .mapToDouble(t -> terms.get(t).logPriorCoupling(thetaOf(t, theta)))
                        .sum()
                + observations.logPriorCoupling(familyTheta(theta));
    }

    /** How far each hyperparameter must move to be {@linkplain Bounded within bounds}; zero for those that are. */
    @Internal
    public double[] shortfall(double[] theta) {
        double[] shortfall = new double[theta.length];
        for (int t = 0; t < terms.size(); t++) {
            if (terms.get(t) instanceof Bounded bounded) {
                double[] own = bounded.shortfall(thetaOf(t, theta));
                System.arraycopy(own, 0, shortfall, firstOf(t), own.length);
            }
        }
        return shortfall;
    }

    /** What is stored of the latent prior at one theta, from which a {@link PriorStructure} gives its weights. */
    @Internal
    public double[] priorSettings(double[] theta) {
        return Vectors.flatten(IntStream.range(0, terms.size())
                .mapToObj(t -> terms.get(t).basis() instanceof ContinuousBasis
                        ? thetaOf(t, theta)
                        : terms.get(t).weights(thetaOf(t, theta)))
                .toArray(double[][]::new));
    }

    /** The mean response as a function of eta, at these parameters of the family. */
    public MeanCurve curve(double[] familyTheta) {
        return family.outcome(design.link(), Outcome.Expectation.at(familyTheta))
                .map(Outcome::curve)
                .orElseGet(() -> MeanCurve.of(design.link()));
    }

    /** The model with each term {@linkplain Term#adapt adapted} to an estimate of theta; empty if none changes. */
    public Optional<Model> adapt(double[] theta) {
        List<Term> latent = new ArrayList<>();
        boolean changed = false;
        for (int t = 1; t < terms.size(); t++) {
            Optional<Term> adapted = terms.get(t).adapt(thetaOf(t, theta));
            changed |= adapted.isPresent();
            latent.add(adapted.orElse(terms.get(t)));
        }
        return changed
                ? Optional.of(new Model(fixed, latent, response, family, observations, design, guess, aggregation))
                : Optional.empty();
    }
}
