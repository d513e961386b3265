package com.example.plugin;

import java.util.List;
import org.osgi.service.component.annotations.Component;
import org.posterra.core.Words;
import org.posterra.core.json.JsonObject;
import org.posterra.model.Summary;
import org.posterra.model.data.Table;
import org.posterra.model.explanation.Explained;
import org.posterra.model.explanation.Wording;
import org.posterra.model.formula.Arguments;
import org.posterra.model.formula.Expression;
import org.posterra.model.formula.Variables;
import org.posterra.model.prior.Hyperparameter;
import org.posterra.model.term.Basis;
import org.posterra.model.term.Term;
import org.posterra.model.term.TermContext;
import org.posterra.model.term.TermType;
import org.posterra.numeric.sparse.SymmetricMatrix;

/**
 * The term {@code harmonic(x, period=)}: a cos(2 pi x / period) + b sin(2 pi x / period), for a time of year or a
 * direction. The two nodes a and b are independent and normal, with the standard deviation {@code harmonic(x).sigma}.
 */
@Component(service = TermType.class)
public final class Harmonic implements TermType, Explained {
    private static final String NAME = "harmonic";

    @Override
    public String name() {
        return NAME;
    }

    @Override
    public boolean needsPlaces() {
        return false;
    }

    @Override
    public Term create(Expression.Call call, TermContext context) {
        Arguments arguments = new Arguments(call, 1, 1, "period");
        double period =
                arguments.positive("period").orElseThrow(() -> arguments.fault("give the period, as in period=12."));
        return new Amplitudes(
                new Wave(context.label(arguments), arguments.argument(0), period), List.of(context.sigma(arguments)));
    }

    @Override
    public Basis read(JsonObject json) {
        return new Wave(json.text("label"), Expression.parse(json.text("variable")), json.number("period"));
    }

    @Override
    public List<String> findings(String label, Summary summary, Wording wording) {
        return summary
                .parameter(label + ".sigma")
                .map(sigma -> "The cycle " + label + " has a typical size of " + wording.number(sigma.q50()) + ".")
                .stream()
                .toList();
    }

    /** The prior: a precision of exp(-2 theta) times the identity, where theta is log sigma. */
    private record Amplitudes(Basis basis, List<Hyperparameter> hyperparameters) implements Term {
        @Override
        public List<SymmetricMatrix> structure() {
            return List.of(SymmetricMatrix.identity(2));
        }

        @Override
        public double[] weights(double[] theta) {
            return new double[] {Math.exp(-2 * theta[0])};
        }

        @Override
        public double logDeterminant(double[] theta) {
            return -4 * theta[0];
        }
    }

    /** How rows load on the nodes. This is all that a model file keeps of the term. */
    private record Wave(String label, Expression variable, double period) implements Basis {
        @Override
        public String type() {
            return NAME;
        }

        @Override
        public int size() {
            return 2;
        }

        @Override
        public List<String> attributes() {
            return variable.attributes();
        }

        @Override
        public Encoder encoder(Table table) {
            double[] values = Variables.numbers(variable, table);
            return (row, out) -> {
                if (Double.isFinite(values[row])) {
                    out.add(0, Math.cos(2 * Math.PI * values[row] / period));
                    out.add(1, Math.sin(2 * Math.PI * values[row] / period));
                } else {
                    out.missing(Words.quote(variable.text()) + " is missing");
                }
            };
        }

        @Override
        public JsonObject toJson() {
            return new JsonObject()
                    .put("label", label)
                    .put("variable", variable.text())
                    .put("period", period);
        }
    }
}
