package org.posterra.process.fit;

import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.posterra.model.Catalogue;
import org.posterra.model.Estimator;
import org.posterra.model.family.Family;
import org.posterra.process.areas.Study;
import org.posterra.process.call.Port;
import org.posterra.process.cells.AreaCells;
import org.posterra.process.cells.EventCells;
import org.posterra.process.cells.Weighing;
import org.posterra.process.inputs.PeriodRequest;
import org.posterra.process.inputs.Ports;
import org.posterra.process.inputs.PredictionRequest;
import org.posterra.process.outputs.Reports;

/** The inputs of every process that fits a model. Their choices and options are those of the installed plug-ins. */
public final class FitInputs {
    public static final Port<String> RESPONSE = Port.optional(
                    "response", String.class, "The attribute to model, when no formula is given.")
            .attributeOf(Ports.DATA)
            .example("injuries");
    public static final Port<String> TRIALS = Port.optional(
                    "trials",
                    String.class,
                    "The attribute with the number of trials, when the response is a count out of so many.")
            .attributeOf(Ports.DATA)
            .example("crashes");
    public static final Port<String> EXPOSURE = Port.optional(
                    "exposure",
                    String.class,
                    "The attribute with the population or expected count behind each count, when no formula is given.")
            .attributeOf(Ports.DATA);
    static final Port<String> TIME_ATTRIBUTE = Port.optional(
                    "timeAttribute",
                    String.class,
                    "The attribute with each row's year, month or date, for a map through time, when no formula is given.")
            .attributeOf(Ports.DATA);
    public static final Port<String> FORMULA =
            Port.optional("formula", String.class, "The model, as in 'y ~ a + factor(b) + offset(log(e)) + term()'.");
    public static final Port<String> FAMILY = Port.optional("family", String.class, "The distribution of the response.")
            .defaultText("the one that best predicts values left out");
    public static final Port<String> LINK = Port.optional(
                    "link", String.class, "For a probability: logit, probit or cloglog.")
            .defaultText("the family's usual link");
    static final Port<String> PRIOR = Port.optional(
                    "prior", String.class, "NAME=PRIOR, as in 'fixed=normal(0,1000)' or 'family.sigma=pc(1,0.05)'.")
            .repeatable()
            .defaultText("from the data's extent and scale");
    static final Port<String> CATEGORICAL = Port.optional(
                    "categorical", String.class, "A covariate raster that holds class codes, when no formula is given.")
            .repeatable();
    static final Port<String> METHOD = Port.optional("method", String.class, "The estimator.");

    private FitInputs() {}

    /** With a process's own further inputs, each under its heading. */
    public static List<Port<?>> of(Catalogue installed, List<Port<?>> further) {
        List<Port<?>> own = Ports.join(
                Ports.under(
                        "Data",
                        List.of(
                                Ports.DATA,
                                RESPONSE,
                                TRIALS,
                                EXPOSURE,
                                TIME_ATTRIBUTE,
                                Ports.CRS_NAME,
                                AreaCells.SUPPORT,
                                Weighing.POPULATION,
                                EventCells.REPEATS)),
                Ports.under(
                        "Model",
                        List.of(
                                formula(installed),
                                family(installed),
                                LINK,
                                Ports.COVARIATE,
                                Ports.COVARIATE_NAME,
                                CATEGORICAL,
                                PRIOR)),
                Ports.under(
                        "Shape of the pattern",
                        Ports.join(
                                PluginInputs.ofTerms(installed),
                                List.of(PredictionRequest.SLOPE.attributeOf(Ports.DATA)))),
                Ports.under("Map", List.of(Ports.THRESHOLD, Ports.TIME, Ports.BOUNDARY)),
                further,
                Ports.under("Areas", Study.INPUTS),
                Ports.under("Estimation", List.of(method(installed), Ports.SEED, Reports.COMMAND)));
        return Stream.concat(
                        Ports.featuring(
                                own,
                                RESPONSE,
                                TRIALS,
                                EXPOSURE,
                                Ports.CRS_NAME,
                                FORMULA,
                                Ports.COVARIATE,
                                Ports.THRESHOLD,
                                Ports.BOUNDARY)
                                .stream(),
                        Ports.under("Options of families and methods", PluginInputs.of(installed)).stream())
                .toList();
    }

    /** The same, less what has no meaning for events. */
    public static List<Port<?>> ofEvents(Catalogue installed, List<Port<?>> further) {
        Set<String> unused = Stream.of(
                        List.of(
                                RESPONSE,
                                TRIALS,
                                EXPOSURE,
                                TIME_ATTRIBUTE,
                                FAMILY,
                                LINK,
                                AreaCells.SUPPORT,
                                Ports.TIME,
                                Ports.AT,
                                PeriodRequest.PERIOD,
                                PeriodRequest.FORECAST),
                        Study.INPUTS)
                .flatMap(List::stream)
                .map(Port::name)
                .collect(Collectors.toCollection(HashSet::new));
        installed.families().forEach(family -> unused.addAll(family.options()));
        return Ports.featuring(
                of(installed, further).stream()
                        .filter(port -> !unused.contains(port.name()))
                        .<Port<?>>map(port -> port.name().equals(Ports.BOUNDARY.name())
                                ? Port.optional(
                                                port.name(),
                                                port.type(),
                                                "Polygons of the area that was searched. It may have holes.")
                                        .defaultText("the events' convex hull")
                                        .under("Data")
                                        .common()
                                : port.name().equals(PredictionRequest.SLOPE.name())
                                        ? PredictionRequest.SLOPE.under("Shape of the pattern")
                                        : port)
                        .toList(),
                Weighing.POPULATION);
    }

    private static Port<String> formula(Catalogue installed) {
        List<String> terms =
                installed.termTypes().stream().map(term -> term.name() + "()").toList();
        String standard = Stream.of(false, true)
                .flatMap(areal -> Formulas.standardTerm(installed, areal)
                        .map(term -> term.standardCall(Optional.empty()) + (areal ? " for areas" : " for points"))
                        .stream())
                .collect(Collectors.joining(" or "));
        return Port.optional(
                        FORMULA.name(),
                        String.class,
                        FORMULA.description() + " The terms are: " + String.join(", ", terms) + ".")
                .defaultText("the response, any covariate rasters, and " + standard);
    }

    public static Port<String> family(Catalogue installed) {
        return FAMILY.plugIns(installed.families().stream().map(Family::name).toList());
    }

    private static Port<String> method(Catalogue installed) {
        return METHOD.plugIns(
                        installed.estimators().stream().map(Estimator::name).toList())
                .defaultText(installed.estimators().stream()
                        .max(Comparator.comparingInt(Estimator::rank))
                        .map(first -> first.name() + " where it applies")
                        .orElse("none is installed"));
    }
}
