package org.posterra.model.term.standard;

import java.util.List;
import java.util.Optional;
import org.osgi.service.component.annotations.Component;
import org.posterra.core.Words;
import org.posterra.core.json.JsonObject;
import org.posterra.model.data.Table;
import org.posterra.model.formula.Arguments;
import org.posterra.model.formula.Expression;
import org.posterra.model.formula.Variables;
import org.posterra.model.term.Basis;
import org.posterra.model.term.Term;
import org.posterra.model.term.TermContext;
import org.posterra.model.term.TermType;

/**
 * {@code rw1(column, bins=, scale=)}: a curve whose steps between successive nodes are independent and normal (Rue and
 * Held 2005, section 3.3.1). Beyond the fitted values it stays level and its variance grows, as the walk's does.
 */
@Component
public final class FirstOrderWalk implements TermType {
    private static final String NAME = "rw1";

    @Override
    public String name() {
        return NAME;
    }

    @Override
    public Term create(Expression.Call call, TermContext context) {
        Arguments arguments = new Arguments(call, 1, 1, "bins", "scale");
        Axis axis = Axis.of(arguments, context.used());
        Intrinsic walk = Intrinsic.of(Intrinsic.penalty(axis.size(), -1, 1), arguments.flag("scale", true));
        return new ScaledTerm(
                new Curve(arguments.label(), axis, 1 / walk.scale()),
                context.sigma(arguments.label()),
                walk.matrix(),
                walk.constraints(),
                walk.logDeterminant());
    }

    @Override
    public Basis read(JsonObject json) {
        return new Curve(json.text("label"), Axis.fromJson(json.object("axis")), json.number("stepVariance"));
    }

    private record Curve(String label, Axis axis, double stepVariance) implements Basis {
        @Override
        public String type() {
            return NAME;
        }

        @Override
        public int size() {
            return axis.size();
        }

        @Override
        public List<String> attributes() {
            return axis.variable().attributes();
        }

        @Override
        public Optional<double[]> knots() {
            return Optional.of(axis.knots());
        }

        @Override
        public Encoder encoder(Table table) {
            double[] values = Variables.numbers(axis.variable(), table);
            String missing = Words.quote(axis.variable().text()) + " is missing or undefined";
            String beyond = Words.quote(axis.variable().text()) + " is beyond the values seen in fitting";
            return (row, out) -> {
                if (!Double.isFinite(values[row])) {
                    out.missing(missing);
                    return;
                }
                double node = axis.node(values[row]);
                double nearest = Math.max(0, Math.min(axis.size() - 1, node));
                out.add((int) nearest, 1);
                if (node != nearest) {
                    out.addPriorVariance(Math.abs(node - nearest) * stepVariance, beyond);
                }
            };
        }

        @Override
        public JsonObject toJson() {
            return new JsonObject()
                    .put("label", label)
                    .put("axis", axis.toJson())
                    .put("stepVariance", stepVariance);
        }
    }
}
