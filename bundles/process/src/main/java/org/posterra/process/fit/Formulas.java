package org.posterra.process.fit;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.posterra.core.InputException;
import org.posterra.core.Words;
import org.posterra.model.Catalogue;
import org.posterra.model.coding.RandomSlope;
import org.posterra.model.data.Periods;
import org.posterra.model.data.Table;
import org.posterra.model.formula.Expression;
import org.posterra.model.formula.Formula;
import org.posterra.model.term.Global;
import org.posterra.model.term.StandardTerm;
import org.posterra.model.term.TermType;
import org.posterra.process.areas.Neighbourhood;
import org.posterra.process.areas.Study;
import org.posterra.process.call.Call;
import org.posterra.process.cells.AreaCells;
import org.posterra.process.cells.EventCells;
import org.posterra.process.inputs.PredictionRequest;

/** The formula of a call: the one written, or the standard one for a response. */
public final class Formulas {
    private Formulas() {}

    static Optional<Formula> written(Call call, List<String> rasters) {
        boolean written = call.has(FitInputs.FORMULA);
        boolean events = Supports.ofEvents(call).isPresent();
        Stream.of(FitInputs.RESPONSE, FitInputs.TRIALS, FitInputs.EXPOSURE, FitInputs.TIME_ATTRIBUTE)
                .filter(port -> events && call.has(port))
                .findFirst()
                .ifPresent(port -> {
                    throw new InputException(
                            "A map of events takes no " + port.flag() + ": each point is one event. Leave it out.");
                });
        if (!events && written == call.has(FitInputs.RESPONSE)) {
            throw new InputException("Give either --response, the attribute to map, or --formula"
                    + (written ? ", not both." : ", as in 'y ~ a + b'. For points with no value, use intensity."));
        }
        if (written && call.has(FitInputs.EXPOSURE)) {
            throw new InputException("--exposure is for use with --response. In a formula, write offset(log("
                    + name(call.get(FitInputs.EXPOSURE)) + ")).");
        }
        if (written && call.has(FitInputs.TIME_ATTRIBUTE)) {
            throw new InputException(
                    "--time-attribute is for use with --response. In a formula, give a term its time, as in time="
                            + name(call.get(FitInputs.TIME_ATTRIBUTE)) + ".");
        }
        PluginInputs.forTerms(call).keySet().stream()
                .filter(any -> written)
                .findFirst()
                .ifPresent(name -> {
                    throw new InputException("--" + Words.hyphenate(name)
                            + " is for use with --response. In a formula, give the term the setting " + name + "=.");
                });
        for (String name : call.all(FitInputs.CATEGORICAL)) {
            if (written || !rasters.contains(name)) {
                throw new InputException(
                        "--categorical " + Words.quote(name) + " is for a --covariate raster when there is no"
                                + " formula. In a formula, write factor(" + name(name) + ").");
            }
        }
        return call.find(FitInputs.FORMULA).map(Formula::parse).map(formula -> events ? ofEvents(formula) : formula);
    }

    /** Its response becomes the cells' numbers of events. */
    private static Formula ofEvents(Formula formula) {
        if (!formula.text().startsWith("~") || !formula.offsets().isEmpty()) {
            throw new InputException(
                    "A formula for events has nothing left of '~' and no offset, as in '~ elevation + term()'. Give a population with --population.");
        }
        return new Formula(
                formula.text(),
                new Expression.Name(EventCells.COUNT),
                formula.intercept(),
                formula.products(),
                formula.offsets(),
                formula.latent());
    }

    /** The response on any covariate rasters and exposure, with the standard term for areas or for points. */
    static Formula standard(Call call, List<String> rasters, Study study) {
        List<String> terms = new ArrayList<>();
        for (String raster : rasters) {
            terms.add(call.all(FitInputs.CATEGORICAL).contains(raster) ? "factor(" + name(raster) + ")" : name(raster));
        }
        Optional<String> slope = call.find(PredictionRequest.SLOPE)
                .map(given -> Table.resolve(given, rasters).orElse(given));
        slope.filter(given -> !rasters.contains(given)).ifPresent(given -> terms.add(name(given)));
        call.find(FitInputs.EXPOSURE).ifPresent(exposure -> terms.add("offset(log(" + name(exposure) + "))"));
        boolean onAreas = isOnAreas(call, study.isAreal());
        Optional<Expression.Name> key = call.find(Study.KEY).map(Expression.Name::new);
        Optional<Expression.Name> time = call.find(FitInputs.TIME_ATTRIBUTE).map(Expression.Name::new);
        // A column that is no time is named as such here, before any term has its own words for it.
        time.ifPresent(name -> Periods.of(name.name(), study.table(), study.table(), OptionalInt.empty()));
        String spatial = standardTerm(call.catalogue(), onAreas)
                .flatMap(term -> time.isPresent()
                        ? term.standardCallsOverTime(key, time.get(), study.table())
                        : Optional.of(term.standardCall(key)))
                .orElseThrow(() -> new InputException(
                        "No term for " + (onAreas ? "areas" : "points") + (time.isPresent() ? " through time" : "")
                                + " is installed. Install or start a bundle of terms, or give a --formula."));
        time.ifPresent(name -> call.warn(
                "For " + Words.quote(name.name()) + ", a trend in time and a pattern that changes were chosen: "
                        + spatial + ". A --formula can have others."));
        List<Expression.Call> latent = new ArrayList<>(calls(spatial));
        slope.ifPresent(given -> {
            Expression.Call level = calls(standardTerm(call.catalogue(), onAreas)
                            .orElseThrow()
                            .standardCall(key))
                    .get(0);
            latent.add(new Expression.Call(
                    level.function(),
                    level.arguments(),
                    Map.of(
                            RandomSlope.SETTING,
                            new Expression.Name(given),
                            RandomSlope.CENTRE,
                            new Expression.Name("true"))));
        });
        PluginInputs.applyTo(latent, call).forEach(term -> terms.add(term.text()));
        String right = "~ " + String.join(" + ", terms);
        return call.find(FitInputs.RESPONSE)
                .map(response -> Formula.parse(name(response) + " " + right))
                .orElseGet(() -> ofEvents(Formula.parse(right)));
    }

    private static boolean isOnAreas(Call call, boolean areal) {
        return !AreaCells.isAskedFor(call)
                && (areal || Neighbourhood.INPUTS.stream().anyMatch(call::has));
    }

    private static List<Expression.Call> calls(String terms) {
        return Formula.parse("y ~ " + terms).latent();
    }

    /** What the terms that read places wish, of the formula that was written or else of the standard one. */
    static Global.Wish globe(Call call, Optional<Formula> written, boolean areal) {
        List<Expression.Call> terms = written.map(Formula::latent)
                .orElseGet(() -> standardTerm(call.catalogue(), isOnAreas(call, areal))
                        .map(term -> PluginInputs.applyTo(calls(term.standardCall(Optional.empty())), call))
                        .orElse(List.of()));
        Map<Global.Wish, String> wishes = new EnumMap<>(Global.Wish.class);
        for (Expression.Call term : terms) {
            TermType type = call.catalogue().termType(term.function());
            if (type.needsPlaces()) {
                wishes.put(type instanceof Global global ? global.globe(term) : Global.Wish.NEVER, term.text());
            }
        }
        if (wishes.containsKey(Global.Wish.ALWAYS) && wishes.containsKey(Global.Wish.NEVER)) {
            throw new InputException("The formula's " + wishes.get(Global.Wish.ALWAYS) + " is on the sphere, and its "
                    + wishes.get(Global.Wish.NEVER) + " needs a plane. Leave one out.");
        }
        return wishes.containsKey(Global.Wish.ALWAYS)
                ? Global.Wish.ALWAYS
                : wishes.keySet().stream().findFirst().orElse(Global.Wish.NEVER);
    }

    static Optional<StandardTerm> standardTerm(Catalogue installed, boolean onAreas) {
        return installed.termTypes().stream()
                .filter(term -> term instanceof StandardTerm && term.needsAreas() == onAreas)
                .map(StandardTerm.class::cast)
                .max(Comparator.comparingInt(StandardTerm::rank));
    }

    public static String name(String attribute) {
        return new Expression.Name(attribute).text();
    }

    static List<Expression.Call> arealTerms(Call call, Formula formula) {
        return formula.latent().stream()
                .filter(term -> call.catalogue().termType(term.function()).needsAreas())
                .toList();
    }

    /** The one attribute that joins rows to areas, from the terms on areas and from {@code --key}. */
    static Optional<String> key(Call call, Optional<Formula> formula) {
        Set<String> keys = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
        call.find(Study.KEY).ifPresent(keys::add);
        for (Expression.Call term :
                formula.map(present -> arealTerms(call, present)).orElse(List.of())) {
            for (Expression argument :
                    term.arguments().subList(0, Math.min(1, term.arguments().size()))) {
                if (!(argument instanceof Expression.Name name)) {
                    throw new InputException(
                            "In the formula's " + term.text() + ", the key must be a plain attribute.");
                }
                keys.add(name.name());
            }
        }
        if (keys.size() > 1) {
            throw new InputException("A model has one set of areas, so one key, but these are given: "
                    + Words.list(keys) + ". Use iid() for other groupings.");
        }
        return keys.stream().findFirst();
    }
}
