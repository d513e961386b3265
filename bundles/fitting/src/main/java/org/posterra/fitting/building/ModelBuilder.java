package org.posterra.fitting.building;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.posterra.core.InputException;
import org.posterra.core.Progress;
import org.posterra.core.Words;
import org.posterra.fitting.checks.Cautions;
import org.posterra.model.Catalogue;
import org.posterra.model.Covariate;
import org.posterra.model.Design;
import org.posterra.model.FixedEffects;
import org.posterra.model.Model;
import org.posterra.model.ModelRequest;
import org.posterra.model.Summary;
import org.posterra.model.coding.Limits;
import org.posterra.model.coding.RandomSlope;
import org.posterra.model.coding.Regressors;
import org.posterra.model.coding.Responses;
import org.posterra.model.data.Support;
import org.posterra.model.data.Table;
import org.posterra.model.family.Family;
import org.posterra.model.family.Link;
import org.posterra.model.family.Observations;
import org.posterra.model.family.Response;
import org.posterra.model.family.TwoPart;
import org.posterra.model.formula.Expression;
import org.posterra.model.formula.Formula;
import org.posterra.model.prior.Priors;
import org.posterra.model.term.Basis;
import org.posterra.model.term.Guess;
import org.posterra.model.term.Temporal;
import org.posterra.model.term.Term;
import org.posterra.model.term.TermContext;
import org.posterra.model.term.Workshop;

/** Turns a request and a table into a {@link Model}, refusing bad input and noting every row it leaves out. */
public final class ModelBuilder {
    /** What every warning about rows that do not enter the fit says. */
    public static final String LEFT_OUT = " left out of the fit because ";

    /** What the warning about numbers that are stored as text says. */
    public static final String AS_CATEGORIES = " holds numbers stored as text, and is fitted as categories.";

    private final ModelRequest request;
    private final Formula formula;
    private final Table all;
    private final Catalogue catalogue;
    private final List<String> notes = new ArrayList<>();
    private final int[] rows;
    private final Table used;
    private final Response response;
    private final Optional<Limits> limits;
    private final Workshop workshop;

    /**
     * A model and how it was made.
     *
     * @param rows the table's row for each observation
     */
    public record Built(Model model, Family family, int[] rows, List<String> warnings) {
        public Summary.Counts counts(Table table) {
            return new Summary.Counts(rows.length, table.rows() - rows.length);
        }
    }

    /** Finds the rows that can be used, or keeps to those given. */
    private ModelBuilder(
            ModelRequest request, Table table, Catalogue catalogue, Optional<int[]> chosen, Workshop workshop) {
        this.workshop = workshop;
        this.request = request;
        this.formula = request.formula();
        this.all = table;
        this.catalogue = catalogue;
        formula.latent().forEach(call -> catalogue.termType(call.function()));
        rows = chosen.orElseGet(this::completeRows);
        used = all.select(rows);
        response = Responses.read(formula, request.trials(), used);
        limits = Limits.of(formula.response(), used);
        limits.ifPresent(own -> notes.add(own.note(response)));
    }

    public ModelBuilder(ModelRequest request, Table table, Catalogue catalogue) {
        this(request, table, catalogue, Optional.empty(), new Workshop());
    }

    /** The model as it is before any pilot fit: with the family that was named, or else the readiest. */
    public static Built build(ModelRequest request, Table table, Catalogue catalogue, Progress progress) {
        ModelBuilder builder = new ModelBuilder(request, table, catalogue);
        return builder.build(builder.families().get(0), Guess.NONE, progress);
    }

    public Response response() {
        return response;
    }

    public Table used() {
        return used;
    }

    /** The most rows that any term wants for a pilot fit. */
    public int pilotRows() {
        return formula.latent().stream()
                .mapToInt(call -> catalogue.termType(call.function()).pilotRows(call, used.cells()))
                .max()
                .orElse(0);
    }

    /** A builder of the same model on some of the rows {@link #used}. */
    public ModelBuilder on(int[] some) {
        return new ModelBuilder(
                request,
                all,
                catalogue,
                Optional.of(Arrays.stream(some).map(k -> rows[k]).toArray()),
                new Workshop(workshop));
    }

    /** A builder of the first part of a family in two, on the same rows. */
    public ModelBuilder presence(TwoPart family) {
        return new ModelBuilder(Presence.of(request, family), all, catalogue, Optional.of(rows), workshop);
    }

    public ModelRequest request() {
        return request;
    }

    public Built build(Family chosen, Guess guess, Progress progress) {
        Priors priors = new Priors(request.priors().stream()
                .filter(prior -> !(chosen instanceof TwoPart && prior.strip().startsWith(TwoPart.PREFIX)))
                .toList());
        List<String> warnings = new ArrayList<>(notes);
        Family family = chosen.with(request.options());
        if (request.family().isEmpty()
                && request.trials().isEmpty()
                && (family.isSurvival() || !response.isCountsUpTo(1))) {
            warnings.add("No --family was given, so " + family.name() + " was chosen from the values of "
                    + Words.quote(response.name()) + ". Name a family to confirm or change it.");
        }
        Link link = link(family);
        if (used.support().isPresent() && (link != Link.LOG || family instanceof TwoPart || family.isSurvival())) {
            throw new InputException(
                    "The " + family.name()
                            + " family cannot be summed over an area. Use one part with a log link, such as poisson or negbinomial.");
        }
        Observations alone = limits.map(own -> own.observe(family, response, link, priors))
                .orElseGet(() -> family.observe(response, link, priors));
        warnings.addAll(alone.warnings());
        Regressors regressors = new RegressorCoding(used.cells(), warnings).code(formula, family.absorbsIntercept());
        Observations observations = family.isSurvival() ? alone.given(Design.rowsOf(regressors, used)) : alone;
        FixedEffects fixed = new FixedEffects(regressors, used.cells(), observations, priors);
        List<Term> latent = latentTerms(new TermContext(
                all.cells(),
                used.cells(),
                priors,
                observations.spread(),
                request.boundary(),
                request.areas(),
                formula.latent(),
                "",
                ModelRequest.seed(request.options()),
                guess,
                workshop,
                progress));
        priors.refuseUnused();
        Design design = new Design(List.of(), formula.offsets(), covariates(regressors, latent), link);
        Model model = new Model(fixed, latent, response, family, observations, design, guess);
        warnings.addAll(Cautions.beforeFitting(model));
        return new Built(model, family, rows, List.copyOf(warnings));
    }

    /** The rows with every attribute that the model reads, and with at least one trial. */
    private int[] completeRows() {
        List<String> responses = Responses.attributes(formula);
        if (responses.isEmpty()) {
            throw new InputException("The formula has no attribute on the left of '~'. Name the response there.");
        }
        List<String> covariates = formula.covariates(
                call -> catalogue.termType(call.function()).readsOtherRows() ? List.of() : catalogue.readBy(call));
        for (String name : covariates) {
            if (all.resolve(name).isPresent()
                    && responses.stream().map(all::resolve).anyMatch(all.resolve(name)::equals)) {
                throw new InputException("Attribute " + Words.quote(name)
                        + " is on both sides of the formula. Remove it from the right.");
            }
        }
        boolean[] dropped = new boolean[all.rows()];
        Responses.missing(formula, all).forEach((reason, bad) -> drop(dropped, bad, reason));
        Stream.of(request.trials().stream().toList(), covariates)
                .flatMap(List::stream)
                .distinct()
                .forEach(name -> drop(dropped, all.column(name)::isMissing, Words.quote(name) + " is missing"));
        request.trials().ifPresent(name -> {
            double[] trials = all.numbers(name);
            double[] values = Responses.columns(formula, all).get(0);
            drop(dropped, row -> trials[row] == 0 && values[row] == 0, Words.quote(name) + " is 0");
        });
        all.support()
                .map(Support::logTotals)
                .ifPresent(totals -> drop(dropped, row -> Double.isInfinite(totals[row]), "it has no population"));
        formula.latent()
                .forEach(call -> catalogue
                        .termType(call.function())
                        .unusable(call, all)
                        .forEach((reason, bad) -> drop(dropped, bad, reason)));
        int[] kept =
                IntStream.range(0, dropped.length).filter(row -> !dropped[row]).toArray();
        if (kept.length < 2) {
            throw new InputException(("A fit needs at least 2 features with complete data, and the layer has "
                            + kept.length + ". " + String.join(" ", notes))
                    .strip());
        }
        return kept;
    }

    private void drop(boolean[] dropped, IntPredicate bad, String reason) {
        int[] found = IntStream.range(0, dropped.length)
                .filter(row -> !dropped[row] && bad.test(row))
                .toArray();
        Arrays.stream(found).forEach(row -> dropped[row] = true);
        if (found.length > 0) {
            notes.add(Words.count(found.length, "feature") + LEFT_OUT + reason + ": " + all.features(found) + ".");
        }
    }

    /** The family that was named, or else the {@link #candidates}. */
    public List<Family> families() {
        if (request.trials().isPresent() && response.times().isPresent()) {
            throw new InputException("Times to an event take no --trials. Leave it out.");
        }
        if (request.family().isEmpty()) {
            List<Family> candidates = candidates();
            if (candidates.isEmpty()) {
                throw new InputException(
                        "No installed family suits " + Words.quote(response.name()) + ". Name one with --family.");
            }
            return candidates;
        }
        Family family = catalogue.family(request.family().get());
        if (family.isSurvival() != response.times().isPresent()) {
            throw new InputException("The " + family.name()
                    + (family.isSurvival()
                            ? " family is for times to an event. Write the response as Surv(time, event) or Interval(left, right)."
                            : " family is not for times to an event. Use one of: "
                                    + Words.list(catalogue.families().stream()
                                            .filter(Family::isSurvival)
                                            .map(Family::name)
                                            .toList())
                                    + "."));
        }
        if (request.trials().isPresent() && !family.takesTrials()) {
            throw new InputException("The " + family.name() + " family takes no --trials. Use "
                    + String.join(
                            " or ",
                            catalogue.families().stream()
                                    .filter(Family::takesTrials)
                                    .map(Family::name)
                                    .sorted(Comparator.comparingInt(String::length))
                                    .toList())
                    + ", or give an exposure as offset(log(attribute)) in the formula.");
        }
        return List.of(family);
    }

    /** The families that suit the values, the readiest first. An exposure asks for a log link, and so may the user for any. */
    public List<Family> candidates() {
        List<Family> suited = familiesForResponse();
        boolean exposure = used.support().isPresent()
                || formula.offsets().stream()
                        .anyMatch(offset -> offset instanceof Expression.Call call
                                && call.function().equalsIgnoreCase("log"));
        Optional<String> wanted =
                request.link().or(() -> Optional.of(Link.LOG.label()).filter(label -> exposure));
        List<Family> linked = suited.stream()
                .filter(family ->
                        family.links().stream().anyMatch(link -> link.label().equalsIgnoreCase(wanted.orElse(""))))
                .toList();
        return linked.isEmpty() ? suited : linked;
    }

    private List<Family> familiesForResponse() {
        return catalogue.families().stream()
                .filter(family -> family.isSurvival() == response.times().isPresent())
                .filter(family -> response.trialsName().isEmpty() || family.takesTrials())
                .map(family -> Map.entry(family, family.suitability(response)))
                .filter(entry -> entry.getValue() > 0)
                .sorted(Map.Entry.<Family, Integer>comparingByValue().reversed())
                .map(Map.Entry::getKey)
                .toList();
    }

    private Link link(Family family) {
        String wanted = request.link().orElse(family.links().get(0).label());
        return family.links().stream()
                .filter(link -> link.label().equalsIgnoreCase(wanted))
                .findFirst()
                .orElseThrow(() -> new InputException("The " + family.name() + " family has no link "
                        + Words.quote(wanted) + ". Its links are: "
                        + Words.list(family.links().stream().map(Link::label).toList()) + "."));
    }

    private List<Term> latentTerms(TermContext context) {
        if (!formula.intercept()
                && formula.products().isEmpty()
                && formula.latent().isEmpty()) {
            throw new InputException("The formula has no terms. Keep the intercept, or add a term.");
        }
        Map<String, Term> terms = new LinkedHashMap<>();
        for (Expression.Call call : formula.latent()) {
            Term term = RandomSlope.create(catalogue.termType(call.function()), call, context);
            if (terms.put(term.basis().label(), term) != null) {
                throw new InputException("The formula has " + term.basis().label() + " twice. Keep one.");
            }
        }
        if (terms.values().stream()
                        .map(Term::basis)
                        .filter(Temporal.class::isInstance)
                        .map(basis -> ((Temporal) basis).periods())
                        .distinct()
                        .count()
                > 1) {
            throw new InputException(
                    "The formula's terms in space and time differ in their time or its step. Give them the same.");
        }
        return List.copyOf(terms.values());
    }

    private List<Covariate> covariates(Regressors regressors, List<Term> latent) {
        List<Basis> bases = Stream.concat(Stream.of(regressors), latent.stream().map(Term::basis))
                .toList();
        List<String> categorical =
                bases.stream().flatMap(basis -> basis.categories().stream()).toList();
        return Stream.concat(
                        bases.stream().map(Basis::attributes),
                        formula.offsets().stream().map(Expression::attributes))
                .flatMap(List::stream)
                .distinct()
                .map(name -> Covariate.of(name, used.cells(), categorical.contains(name)))
                .toList();
    }
}
