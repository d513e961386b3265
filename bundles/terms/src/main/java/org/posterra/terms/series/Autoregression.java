package org.posterra.terms.series;

import java.util.List;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Component;
import org.posterra.model.formula.Arguments;
import org.posterra.model.formula.Expression;
import org.posterra.model.prior.Hyperparameter;
import org.posterra.model.term.Basis;
import org.posterra.model.term.Term;
import org.posterra.model.term.TermContext;
import org.posterra.model.term.TermType;
import org.posterra.numeric.sparse.SparsePattern;
import org.posterra.numeric.sparse.SymmetricMatrix;
import org.posterra.space.Graph;

/**
 * {@code ar1(column, bins=)}: a stationary series with standard deviation sigma and correlation rho^k at lag k. Its
 * precision is tridiagonal: (I + rho^2 J - rho W) / (sigma^2 (1 - rho^2)), with J the identity less its two corners.
 */
@Component(service = TermType.class)
public final class Autoregression implements CurveType {
    @Override
    public String name() {
        return "ar1";
    }

    @Override
    public Term create(Expression.Call call, TermContext context) {
        Arguments arguments = new Arguments(call, 1, 1, "bins");
        Axis axis = Axis.of(arguments, context, 3, Axis.MOST_NODES);
        int size = axis.size();
        SymmetricMatrix interior = SymmetricMatrix.identity(size);
        interior.add(0, 0, -1);
        interior.add(size - 1, size - 1, -1);
        SparsePattern.Builder chain = new SparsePattern.Builder(size);
        IntStream.range(1, size).forEach(node -> chain.add(node - 1, node));
        String label = context.label(arguments);
        return new Series(
                new Curve(name(), label, axis, Double.NaN),
                List.of(
                        context.sigma(arguments),
                        context.priors().bounded(label + ".rho", Hyperparameter.Scale.CORRELATION, 0.5)),
                List.of(SymmetricMatrix.identity(size), interior, new Graph(chain.build()).adjacency()));
    }

    private record Series(Basis basis, List<Hyperparameter> hyperparameters, List<SymmetricMatrix> structure)
            implements Term {
        /** -log(1 - rho^2), where rho = tanh(theta / 2). */
        private static double logGain(double[] theta) {
            return 2 * Math.log(Math.cosh(theta[1] / 2));
        }

        @Override
        public double[] weights(double[] theta) {
            double rho = Hyperparameter.Scale.CORRELATION.natural(theta[1]);
            double precision = Math.exp(logGain(theta) - 2 * theta[0]);
            return new double[] {precision, precision * rho * rho, -precision * rho};
        }

        @Override
        public double logDeterminant(double[] theta) {
            return (basis.size() - 1) * logGain(theta) - 2 * theta[0] * basis.size();
        }
    }
}
