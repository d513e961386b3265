package org.posterra.terms.areas;

import java.util.List;
import java.util.Optional;
import org.osgi.service.component.annotations.Component;
import org.posterra.model.formula.Arguments;
import org.posterra.model.formula.Expression;
import org.posterra.model.term.Term;
import org.posterra.model.term.TermContext;
import org.posterra.model.term.TermType;
import org.posterra.numeric.sparse.SparseRows;
import org.posterra.numeric.sparse.SymmetricMatrix;

/** {@code besag(key, scale=)}: each area's effect is normal about the mean of its neighbours' (Besag, York and Mollié 1991). */
@Component(service = TermType.class)
public final class Besag extends ArealTerm.Type {
    @Override
    public String name() {
        return "besag";
    }

    @Override
    public Term create(Expression.Call call, TermContext context) {
        return new Field(name(), new Arguments(call, 0, 1, "scale"), context);
    }

    private static final class Field extends ArealTerm {
        private final IntrinsicCar car;

        Field(String type, Arguments arguments, TermContext context) {
            super(type, arguments, context, List.of(""), Optional.empty());
            car = IntrinsicCar.of(graph, graph.size(), arguments.flag("scale", true));
        }

        @Override
        public List<SymmetricMatrix> structure() {
            return List.of(car.structure().matrix());
        }

        @Override
        public double[] weights(double[] theta) {
            return new double[] {Math.exp(-2 * theta[0])};
        }

        @Override
        public double logDeterminant(double[] theta) {
            return car.structure().logDeterminant(-2 * theta[0]);
        }

        @Override
        public SparseRows constraints() {
            return car.constraints();
        }
    }
}
