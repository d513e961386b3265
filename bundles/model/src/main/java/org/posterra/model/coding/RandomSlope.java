package org.posterra.model.coding;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.posterra.core.InputException;
import org.posterra.core.Words;
import org.posterra.core.json.JsonObject;
import org.posterra.model.data.Table;
import org.posterra.model.formula.Expression;
import org.posterra.model.formula.Variables;
import org.posterra.model.prior.Hyperparameter;
import org.posterra.model.prior.Truth;
import org.posterra.model.term.Basis;
import org.posterra.model.term.Temporal;
import org.posterra.model.term.Term;
import org.posterra.model.term.TermContext;
import org.posterra.model.term.TermType;
import org.posterra.numeric.Vectors;
import org.posterra.numeric.sparse.SparseRows;
import org.posterra.numeric.sparse.SymmetricMatrix;
import org.posterra.space.ShapeLocator;

/**
 * A latent term times a covariate, written with the setting {@code slope=x}: {@code iid(region, slope=x)} gives each
 * region its own coefficient of x, as a departure from the fixed one.
 */
public record RandomSlope(Term inner, Scaled basis) implements Term {
    public static final String SETTING = "slope";

    /** The term for a call, as a slope if it has that setting. */
    public static Term create(TermType type, Expression.Call call, TermContext context) {
        Map<String, Expression> settings = new HashMap<>(call.settings());
        Expression covariate = settings.remove(SETTING);
        if (covariate == null) {
            return type.create(call, context);
        }
        double[] values = Variables.finiteNumbers(covariate, context.used());
        double typical = Math.sqrt(Vectors.dot(values, values) / values.length);
        if (!(typical > 0)) {
            throw new InputException("In the formula's " + call.text() + ", " + Words.quote(covariate.text())
                    + " is zero everywhere. Remove the term.");
        }
        Term inner = type.create(
                new Expression.Call(call.function(), call.arguments(), settings),
                new TermContext(
                        context.all(),
                        context.used(),
                        context.priors(),
                        context.spread() / typical,
                        context.boundary(),
                        context.areas(),
                        context.terms(),
                        ":" + covariate.text(),
                        context.seed(),
                        context.guess(),
                        context.workshop(),
                        context.progress()));
        if (inner.basis() instanceof Temporal
                || (inner.basis().isSpatial() && inner.basis().areas().isEmpty())) {
            throw new InputException("In the formula's " + call.text()
                    + ": this term cannot be a slope. Use a term on areas or groups.");
        }
        return new RandomSlope(inner, new Scaled(inner.basis(), covariate));
    }

    @Override
    public List<Hyperparameter> hyperparameters() {
        return inner.hyperparameters();
    }

    @Override
    public List<SymmetricMatrix> structure() {
        return inner.structure();
    }

    @Override
    public double[] weights(double[] theta) {
        return inner.weights(theta);
    }

    @Override
    public double logDeterminant(double[] theta) {
        return inner.logDeterminant(theta);
    }

    @Override
    public SparseRows properConstraints() {
        return inner.properConstraints();
    }

    @Override
    public double[] internal(Truth truth) {
        return inner.internal(truth);
    }

    @Override
    public boolean isEntrywise() {
        return inner.isEntrywise();
    }

    @Override
    public Basis settle(double[] theta) {
        return new Scaled(inner.settle(theta), basis.covariate());
    }

    @Override
    public Map<String, ToDoubleFunction<double[]>> combined() {
        return inner.combined();
    }

    @Override
    public SparseRows constraints() {
        return inner.constraints();
    }

    @Override
    public List<String> warnings(double[] theta) {
        return inner.warnings(theta);
    }

    @Override
    public void describe(JsonObject summary) {
        inner.describe(summary);
    }

    /** A basis whose loadings are multiplied by the covariate. */
    public record Scaled(Basis inner, Expression covariate) implements Basis {
        @Override
        public String type() {
            return inner.type();
        }

        @Override
        public String label() {
            return inner.label();
        }

        @Override
        public int size() {
            return inner.size();
        }

        @Override
        public List<String> attributes() {
            return Stream.concat(inner.attributes().stream(), covariate.attributes().stream())
                    .distinct()
                    .toList();
        }

        @Override
        public List<String> categories() {
            return inner.categories();
        }

        @Override
        public boolean isSpatial() {
            return inner.isSpatial();
        }

        @Override
        public boolean locates(Table table) {
            return inner.locates(table);
        }

        @Override
        public boolean isGrouping() {
            return inner.isGrouping();
        }

        @Override
        public Optional<ShapeLocator> areas() {
            return inner.areas();
        }

        @Override
        public Optional<double[]> knots() {
            return inner.knots();
        }

        @Override
        public List<Effect> effects() {
            return inner.effects();
        }

        @Override
        public Encoder encoder(Table table) {
            double[] values = Variables.numbers(covariate, table);
            Encoder plain = inner.encoder(table);
            String missing = Words.quote(covariate.text()) + " is missing or undefined";
            return (row, out) -> {
                if (Double.isFinite(values[row])) {
                    plain.encode(row, new Multiplied(out, values[row]));
                } else {
                    out.missing(missing);
                }
            };
        }

        @Override
        public JsonObject toJson() {
            return inner.toJson().put(SETTING, covariate.text());
        }
    }

    private record Multiplied(Basis.Loadings out, double factor) implements Basis.Loadings {
        @Override
        public void add(int node, double weight) {
            out.add(node, factor * weight);
        }

        @Override
        public void addKnown(double value) {
            out.addKnown(factor * value);
        }

        @Override
        public void addPriorVariance(double multiple, String reason) {
            out.addPriorVariance(factor * factor * multiple, reason);
        }

        @Override
        public void addVariance(double variance, String reason) {
            out.addVariance(factor * factor * variance, reason);
        }

        @Override
        public void missing(String reason) {
            out.missing(reason);
        }

        @Override
        public void outside(String reason) {
            out.outside(reason);
        }
    }
}
