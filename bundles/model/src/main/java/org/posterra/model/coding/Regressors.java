package org.posterra.model.coding;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.Stream;
import org.posterra.core.InputException;
import org.posterra.core.Words;
import org.posterra.core.json.JsonObject;
import org.posterra.model.data.Column;
import org.posterra.model.data.Table;
import org.posterra.model.formula.Arguments;
import org.posterra.model.formula.Expression;
import org.posterra.model.formula.Variables;
import org.posterra.model.term.Basis;
import org.posterra.numeric.Vectors;

/**
 * The fixed effects as columns of a design matrix. Each column is stored as (value - centre) / scale, which keeps the
 * algebra well conditioned; {@link FixedEffects} converts coefficients back to the columns as given.
 */
public record Regressors(List<Product> products, double[] centres, double[] scales) implements Basis {
    public static final String INTERCEPT = "(Intercept)";
    public static final String TYPE = "fixed";

    /**
     * One variable of a product.
     *
     * @param levels empty for a numeric variable
     * @param firstCoded 1 if the first level is the reference and has no column, else 0
     */
    public record Part(Expression variable, List<String> levels, int firstCoded) {
        public int width() {
            return levels.isEmpty() ? 1 : levels.size() - firstCoded;
        }

        /** The variable without a factor's settings. */
        public String label() {
            return Variables.asFactor(variable).map(Arguments::label).orElse(variable.text());
        }

        public Stream<String> names() {
            return levels.isEmpty()
                    ? Stream.of(label())
                    : levels.stream().skip(firstCoded).map(level -> label() + "[" + level + "]");
        }
    }

    /** A product of variables, with a column for each combination of levels; the empty product is the intercept. */
    public record Product(List<Part> parts) {
        public double width() {
            return parts.stream().mapToDouble(Part::width).reduce(1, (a, b) -> a * b);
        }

        public boolean isNumeric() {
            return parts.stream().allMatch(part -> part.levels.isEmpty());
        }

        public List<String> names() {
            return parts.stream()
                    .map(part -> part.names().toList())
                    .reduce((left, right) -> left.stream()
                            .flatMap(a -> right.stream().map(b -> a + ":" + b))
                            .toList())
                    .orElse(List.of(INTERCEPT));
        }
    }

    public List<String> names() {
        return products.stream().flatMap(product -> product.names().stream()).toList();
    }

    public boolean hasIntercept() {
        return !products.isEmpty() && products.get(0).parts.isEmpty();
    }

    /** The same columns with the intercept's all zero, so that they give the effect against a typical row. */
    public Regressors relative() {
        return hasIntercept()
                ? new Regressors(products, centres, Vectors.replaced(scales, new int[] {0}, new double[] {
                    Double.POSITIVE_INFINITY
                }))
                : this;
    }

    /** The loading by node that gives a number's own coefficient; empty if it has none. */
    public Map<Integer, Double> coefficientOf(Expression variable) {
        int column = 0;
        for (Product product : products) {
            if (product.isNumeric()
                    && product.parts.stream().map(Part::variable).toList().equals(List.of(variable))) {
                return Map.of(column, 1 / scales[column]);
            }
            column += (int) product.width();
        }
        return Map.of();
    }

    /** Each variable once. */
    public List<Part> parts() {
        Set<Expression> seen = new HashSet<>();
        return products.stream()
                .flatMap(product -> product.parts.stream())
                .filter(part -> seen.add(part.variable))
                .toList();
    }

    @Override
    public String type() {
        return TYPE;
    }

    @Override
    public String label() {
        return TYPE;
    }

    @Override
    public int size() {
        return scales.length;
    }

    @Override
    public List<String> attributes() {
        return parts().stream()
                .flatMap(part -> part.variable.attributes().stream())
                .distinct()
                .toList();
    }

    @Override
    public List<String> categories() {
        return parts().stream()
                .filter(part -> !part.levels.isEmpty())
                .flatMap(part -> part.variable.attributes().stream())
                .toList();
    }

    @Override
    public List<Effect> effects() {
        return List.of();
    }

    @Override
    public Encoder encoder(Table table) {
        List<List<Reader>> readers = products.stream()
                .map(product -> product.parts.stream()
                        .map(part -> new Reader(part, table))
                        .toList())
                .toList();
        int[] widths =
                products.stream().mapToInt(product -> (int) product.width()).toArray();
        return (row, out) -> {
            int first = 0;
            for (int p = 0; p < widths.length; p++) {
                encodeProduct(readers.get(p), first, row, out);
                first += widths[p];
            }
        };
    }

    private void encodeProduct(List<Reader> readers, int first, int row, Loadings out) {
        double value = 1;
        int column = 0;
        boolean coded = true;
        for (Reader reader : readers) {
            int code = reader.codes.applyAsInt(row);
            if (code < 0) {
                out.missing(code == Column.MISSING ? reader.missing : reader.unseen);
                return;
            }
            value *= reader.values.applyAsDouble(row);
            coded &= code >= reader.part.firstCoded;
            column = column * reader.part.width() + code - reader.part.firstCoded;
        }
        if (coded) {
            out.add(first + column, (value - centres[first + column]) / scales[first + column]);
        }
    }

    @Override
    public JsonObject toJson() {
        List<JsonObject> written = products.stream()
                .map(product -> new JsonObject()
                        .put(
                                "parts",
                                product.parts.stream().map(Regressors::write).toList()))
                .toList();
        return new JsonObject()
                .put("products", written)
                .pack("centres", centres)
                .pack("scales", scales);
    }

    private static JsonObject write(Part part) {
        return new JsonObject()
                .put("variable", part.variable.text())
                .put("levels", part.levels)
                .put("firstCoded", part.firstCoded);
    }

    public static Regressors fromJson(JsonObject json) {
        List<Product> products = json.objects("products").stream()
                .map(product -> new Product(
                        product.objects("parts").stream().map(Regressors::read).toList()))
                .toList();
        Regressors read = new Regressors(products, json.packedDoubles("centres"), json.packedDoubles("scales"));
        if (products.stream().mapToDouble(Product::width).sum() != read.size()) {
            throw new InputException("the fixed effects do not match their coefficients");
        }
        return read;
    }

    private static Part read(JsonObject part) {
        return new Part(Expression.parse(part.text("variable")), part.texts("levels"), part.integer("firstCoded"));
    }

    /** One variable in one table: a numeric one has code 0 and its value, a factor its level's code and value 1. */
    private static final class Reader {
        final Part part;
        final IntUnaryOperator codes;
        final IntToDoubleFunction values;
        final String missing;
        final String unseen;

        Reader(Part part, Table table) {
            this.part = part;
            this.missing = Words.quote(part.label()) + " is missing or undefined";
            this.unseen = Words.quote(part.label()) + " has a level not seen in fitting";
            if (part.levels.isEmpty()) {
                double[] numbers = Variables.numbers(part.variable, table);
                codes = row -> Double.isFinite(numbers[row]) ? 0 : Column.MISSING;
                values = row -> numbers[row];
            } else {
                codes = Variables.categories(part.variable, table).codes(part.levels);
                values = row -> 1;
            }
        }
    }
}
