package org.posterra.api;

import org.posterra.model.Catalogue;
import org.posterra.model.formula.Formula;

/**
 * The front door: a table and a formula in; a fit, its summary and predictions out. Coordinates must be in a projected
 * system, and distances are in its unit. Bad input is an {@link InputException}. Safe for several threads.
 *
 * <pre>{@code
 * Table data = Table.at(new Sites(x, y)).with("cases", Column.of(cases)).with("n", Column.of(n));
 * FittedModel model = Posterra.fromClassPath().model("cases ~ spde()").trials("n").fit(data);
 * double[] risk = model.predict(Table.at(elsewhere)).mean();
 * }</pre>
 */
public final class Posterra {
    private final Catalogue catalogue;

    /** With these plug-ins. In OSGi they are services, from which the caller makes the catalogue. */
    public Posterra(Catalogue catalogue) {
        this.catalogue = catalogue;
    }

    /** With the plug-ins on the class path. */
    public static Posterra fromClassPath() {
        return new Posterra(Catalogue.fromClassPath());
    }

    /** Begins a model. Whatever is not said of it is chosen from the data. */
    public Specification model(String formula) {
        return new Specification(catalogue, Formula.parse(formula));
    }
}
