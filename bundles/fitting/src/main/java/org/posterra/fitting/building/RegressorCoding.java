package org.posterra.fitting.building;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.posterra.core.InputException;
import org.posterra.core.Words;
import org.posterra.model.Design;
import org.posterra.model.coding.Regressors;
import org.posterra.model.data.Column;
import org.posterra.model.data.Table;
import org.posterra.model.formula.Expression;
import org.posterra.model.formula.Formula;
import org.posterra.model.formula.Variables;
import org.posterra.numeric.sparse.SparseRows;

/** Decides the columns of the fixed effects from the data, by R's rules for factors. */
final class RegressorCoding {
    private static final int MOST_COEFFICIENTS = 500;

    private final Table used;
    private final List<String> warnings;
    private final Map<Expression, List<String>> levels = new HashMap<>();

    RegressorCoding(Table used, List<String> warnings) {
        this.used = used;
        this.warnings = warnings;
    }

    /** An intercept that the family absorbs has no column, but the others are coded and centred as if it had. */
    Regressors code(Formula formula, boolean absorbed) {
        List<Regressors.Product> products = new ArrayList<>();
        Set<Set<Expression>> present = new HashSet<>();
        if (formula.intercept() && !absorbed) {
            products.add(new Regressors.Product(List.of()));
        }
        if (formula.intercept() || absorbed) {
            present.add(Set.of());
        }
        for (List<Expression> variables : formula.products()) {
            List<Regressors.Part> parts = new ArrayList<>();
            for (Expression variable : variables) {
                // A factor drops its first level when the product without it is in the model; else it supplies that
                // product.
                Set<Expression> others = new HashSet<>(variables);
                others.remove(variable);
                List<String> own = levels.computeIfAbsent(variable, this::levelsOf);
                parts.add(new Regressors.Part(variable, own, own.isEmpty() || present.add(others) ? 0 : 1));
            }
            present.add(Set.copyOf(variables));
            products.add(new Regressors.Product(parts));
        }
        double width = products.stream().mapToDouble(Regressors.Product::width).sum();
        if (width > MOST_COEFFICIENTS) {
            throw new InputException("The formula has " + Words.number(width) + " coefficients; the limit is "
                    + MOST_COEFFICIENTS + ". Put an attribute with many categories in iid(), as a random effect.");
        }
        return standardise(products, (int) width, formula.intercept() || absorbed);
    }

    private List<String> levelsOf(Expression variable) {
        if (!Variables.isCategorical(variable, used)) {
            Variables.finiteNumbers(variable, used);
            return List.of();
        }
        Column column = Variables.categories(variable, used);
        List<String> found = new ArrayList<>(column.levels(used.rows()));
        if (variable instanceof Expression.Name) {
            checkNotMeantAsNumbers(variable, column, found);
        }
        if (found.size() < 2) {
            throw new InputException(Words.quote(variable.text()) + " has the same category in every feature used, so"
                    + " it is collinear with the intercept. Remove it from the formula.");
        }
        Variables.asFactor(variable)
                .ifPresent(factor -> factor.word("ref").ifPresent(reference -> {
                    if (!found.remove(reference)) {
                        throw factor.fault("there is no such level. The levels are: " + Words.list(found) + ".");
                    }
                    found.add(0, reference);
                }));
        return List.copyOf(found);
    }

    /** One mistyped number makes a whole attribute text, and fitting that as categories would go unnoticed. */
    private void checkNotMeantAsNumbers(Expression variable, Column column, List<String> found) {
        long numeric = found.stream()
                .filter(level -> !Double.isNaN(Column.valueOf(level)))
                .count();
        String name = variable.text();
        if (numeric == found.size()) {
            warnings.add("Attribute " + Words.quote(name) + ModelBuilder.AS_CATEGORIES + " Write I(" + name
                    + ") for a slope, or factor(" + name + ") to confirm.");
        } else if (2 * numeric > found.size()) {
            used.refuseText(
                    variable.attributes().get(0),
                    row -> Double.isNaN(column.number(row)),
                    "its other values are numbers. Correct the value, or leave it empty if it is unknown; or write factor("
                            + name + ") if they are all categories.");
        }
    }

    /** Only columns with no factor are centred: the others are mostly zero, and would lose their sparsity. */
    private Regressors standardise(List<Regressors.Product> products, int width, boolean intercept) {
        double[] ones = new double[width];
        Arrays.fill(ones, 1);
        SparseRows plain = Design.rowsOf(new Regressors(products, new double[width], ones), used);
        double[] counts = new double[width];
        double[] centres = new double[width];
        for (int p = 0; p < plain.start(plain.rows()); p++) {
            counts[plain.column(p)]++;
            centres[plain.column(p)] += plain.value(p) / used.rows();
        }
        int first = 0;
        for (Regressors.Product product : products) {
            if (!(intercept && !product.parts().isEmpty() && product.isNumeric())) {
                Arrays.fill(centres, first, first + (int) product.width(), 0);
            }
            first += (int) product.width();
        }
        double[] scales = new double[width];
        for (int p = 0; p < plain.start(plain.rows()); p++) {
            int j = plain.column(p);
            scales[j] += Math.pow(plain.value(p) - centres[j], 2) / counts[j];
        }
        Regressors regressors = new Regressors(products, centres, scales);
        for (int j = 0; j < width; j++) {
            scales[j] = Math.sqrt(scales[j]);
            if (!(scales[j] > 1e-10 * Math.abs(centres[j]) && scales[j] < 1e100)) {
                throw new InputException(Words.quote(regressors.names().get(j))
                        + (scales[j] >= 1e100
                                ? " holds numbers too large to square; look for a no-data code among them."
                                : counts[j] == 0
                                        ? " is a combination that no feature has. Merge categories, or remove the interaction."
                                        : " is the same in every feature used, so it is collinear with the intercept. Remove it"
                                                + " from the formula."));
            }
        }
        return regressors;
    }
}
