package org.posterra.terms.areas;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.osgi.service.component.annotations.Component;
import org.posterra.model.formula.Arguments;
import org.posterra.model.formula.Expression;
import org.posterra.model.prior.Hyperparameter;
import org.posterra.model.term.Term;
import org.posterra.model.term.TermContext;
import org.posterra.model.term.TermType;
import org.posterra.numeric.sparse.SymmetricMatrix;
import org.posterra.space.Graph;
import org.posterra.terms.structure.Pencil;

/**
 * {@code car(key)}: the proper conditional autoregression, with precision (D - alpha W) / sigma^2 for alpha between 0
 * and 1. Sigma is conditional: an area with d neighbours varies by sigma / sqrt(d) about alpha times their mean. An
 * island counts as d = 1.
 */
@Component(service = TermType.class)
public final class ProperCar extends ArealTerm.Type {
    @Override
    public String name() {
        return "car";
    }

    @Override
    public Term create(Expression.Call call, TermContext context) {
        return new Field(name(), new Arguments(call, 0, 1), context);
    }

    static SymmetricMatrix degrees(Graph graph) {
        SymmetricMatrix degrees = SymmetricMatrix.identity(graph.size());
        Arrays.setAll(degrees.values(), area -> Math.max(1, graph.degree(area)));
        return degrees;
    }

    private static final class Field extends ArealTerm {
        private final SymmetricMatrix adjacency;
        private final SymmetricMatrix degrees;
        private final Pencil pencil;

        Field(String type, Arguments arguments, TermContext context) {
            super(type, arguments, context, List.of(""), Optional.of("alpha"));
            adjacency = graph.adjacency();
            degrees = degrees(graph);
            pencil = new Pencil(degrees.on(adjacency.pattern()), adjacency);
        }

        @Override
        public List<SymmetricMatrix> structure() {
            return List.of(degrees, adjacency);
        }

        @Override
        public double[] weights(double[] theta) {
            double precision = Math.exp(-2 * theta[0]);
            return new double[] {precision, -precision * Hyperparameter.Scale.SHARE.natural(theta[1])};
        }

        @Override
        public double logDeterminant(double[] theta) {
            return pencil.logDeterminant(-Hyperparameter.Scale.SHARE.natural(theta[1])) - 2 * theta[0] * graph.size();
        }
    }
}
