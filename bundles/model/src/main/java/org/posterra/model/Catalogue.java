package org.posterra.model;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.function.Function;
import org.posterra.core.InputException;
import org.posterra.core.Words;
import org.posterra.model.family.Family;
import org.posterra.model.family.Response;
import org.posterra.model.formula.Variables;
import org.posterra.model.term.TermType;

/** The estimators, families and term types that are installed. */
public record Catalogue(List<Estimator> estimators, List<Family> families, List<TermType> termTypes) {
    /** Sorted by name, so that nothing depends on the order in which plug-ins arrived. */
    public Catalogue {
        estimators = estimators.stream()
                .sorted(Comparator.comparing(Estimator::name))
                .toList();
        families = families.stream().sorted(Comparator.comparing(Family::name)).toList();
        termTypes =
                termTypes.stream().sorted(Comparator.comparing(TermType::name)).toList();
    }

    /** What {@code META-INF/services} lists on a plain class path. In OSGi, plug-ins are services instead. */
    public static Catalogue fromClassPath() {
        return new Catalogue(load(Estimator.class), load(Family.class), load(TermType.class));
    }

    private static <T> List<T> load(Class<T> type) {
        return ServiceLoader.load(type, Catalogue.class.getClassLoader()).stream()
                .map(ServiceLoader.Provider::get)
                .toList();
    }

    public Estimator estimator(String name) {
        return find("method", name, estimators, Estimator::name, "");
    }

    public Family family(String name) {
        return find("family", name, families, Family::name, "");
    }

    public TermType termType(String name) {
        String functions = " The functions are: offset, " + Words.list(Variables.functions()) + ".";
        return find("term", name, termTypes, TermType::name, functions);
    }

    /** The families that could be chosen for a response, the readiest first. */
    List<Family> familiesFor(Response response) {
        return families.stream()
                .filter(family -> family.isSurvival() == response.times().isPresent())
                .filter(family -> response.trialsName().isEmpty() || family.takesTrials())
                .map(family -> Map.entry(family, family.suitability(response)))
                .filter(entry -> entry.getValue() > 0)
                .sorted(Map.Entry.<Family, Integer>comparingByValue().reversed())
                .map(Map.Entry::getKey)
                .toList();
    }

    /** The estimator of highest rank that accepts the model; failing that, the highest, to give its reason. */
    Estimator estimatorFor(Model model) {
        return estimators.stream()
                .max(Comparator.<Estimator, Boolean>comparing(
                                estimator -> refusal(estimator, model).isEmpty())
                        .thenComparingInt(Estimator::rank))
                .orElseThrow(() -> new InputException("No method is installed. Install or start an estimator's bundle,"
                        + " such as org.posterra.inla."));
    }

    /** Why an estimator cannot fit a model, by its own account or by that of a term. */
    static Optional<String> refusal(Estimator estimator, Model model) {
        return model.terms().stream()
                .filter(term -> !term.methods().isEmpty() && !term.methods().contains(estimator.name()))
                .map(term -> term.basis().label() + " needs --method " + String.join(" or ", term.methods()) + ".")
                .findFirst()
                .or(() -> estimator.refusal(model));
    }

    private static <T> T find(String kind, String name, List<T> installed, Function<T, String> nameOf, String more) {
        List<String> names = installed.stream().map(nameOf).toList();
        return installed.stream()
                .filter(candidate -> nameOf.apply(candidate).equalsIgnoreCase(name))
                .findFirst()
                .orElseThrow(() -> new InputException("There is no " + kind + " " + Words.quote(name) + "."
                        + Words.suggestion(name, names) + " Installed: "
                        + (names.isEmpty() ? "none" : Words.list(names))
                        + "." + more));
    }
}
