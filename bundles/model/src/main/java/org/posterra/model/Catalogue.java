package org.posterra.model;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.posterra.core.Plugins;
import org.posterra.core.Words;
import org.posterra.model.coding.RandomSlope;
import org.posterra.model.family.Family;
import org.posterra.model.formula.Expression;
import org.posterra.model.formula.Variables;
import org.posterra.model.term.AttributeSettings;
import org.posterra.model.term.TermType;

/** The estimators, families and term types that are installed. */
public record Catalogue(List<Estimator> estimators, List<Family> families, List<TermType> termTypes) {
    /** With nothing installed. */
    public static final Catalogue EMPTY = new Catalogue(List.of(), List.of(), List.of());

    /** Sorted by name, so that nothing depends on the order in which plug-ins arrived. Two of one name are refused. */
    public Catalogue {
        estimators = Plugins.byName("method", estimators, Estimator::name, List.of());
        families = Plugins.byName("family", families, Family::name, List.of());
        termTypes = Plugins.byName("term", termTypes, TermType::name, functions());
    }

    private static List<String> functions() {
        return Stream.concat(Stream.of("offset"), Variables.functions().stream())
                .toList();
    }

    /** What {@code META-INF/services} lists on a plain class path. In OSGi, plug-ins are services instead. */
    public static Catalogue fromClassPath() {
        return new Catalogue(Plugins.load(Estimator.class), Plugins.load(Family.class), Plugins.load(TermType.class));
    }

    public Estimator estimator(String name) {
        return find("method", name, estimators, Estimator::name, "");
    }

    public Family family(String name) {
        return find("family", name, families, Family::name, "");
    }

    public TermType termType(String name) {
        return find("term", name, termTypes, TermType::name, " The functions are: " + Words.list(functions()) + ".");
    }

    /** The variables that a latent term reads: its arguments, any random slope, and its {@link AttributeSettings}. */
    public List<Expression> readBy(Expression.Call term) {
        List<String> settings = new ArrayList<>(List.of(RandomSlope.SETTING));
        if (termType(term.function()) instanceof AttributeSettings type) {
            settings.addAll(type.attributeSettings());
        }
        return term.operands(settings);
    }

    private static <T> T find(String kind, String name, List<T> installed, Function<T, String> nameOf, String more) {
        List<String> names = installed.stream().map(nameOf).toList();
        return installed.stream()
                .filter(candidate -> nameOf.apply(candidate).equalsIgnoreCase(name))
                .findFirst()
                .orElseThrow(() -> new NotInstalledException(
                        kind,
                        name,
                        "There is no " + kind + " " + Words.quote(name) + "."
                                + Words.suggestion(name, names) + " Installed: "
                                + (names.isEmpty() ? "none" : Words.list(names))
                                + "." + more));
    }
}
