package org.posterra.terms.areas;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.osgi.service.component.annotations.Component;
import org.posterra.model.Summary;
import org.posterra.model.data.Table;
import org.posterra.model.explanation.Explained;
import org.posterra.model.explanation.Wording;
import org.posterra.model.formula.Arguments;
import org.posterra.model.formula.Expression;
import org.posterra.model.term.StandardTerm;
import org.posterra.model.term.Term;
import org.posterra.model.term.TermContext;
import org.posterra.model.term.TermType;
import org.posterra.numeric.sparse.SparsePattern;
import org.posterra.numeric.sparse.SparseRows;
import org.posterra.numeric.sparse.SymmetricMatrix;

/**
 * {@code bym2(key)}: a scaled Besag effect of variance sigma^2 phi plus an independent one of variance sigma^2 (1 -
 * phi) (Riebler et al. 2016). Both parts are nodes of their own, so each can be mapped.
 */
@Component(service = TermType.class)
public final class Bym2 extends ArealTerm.Type implements StandardTerm, Explained {
    @Override
    public String name() {
        return "bym2";
    }

    @Override
    public Term create(Expression.Call call, TermContext context) {
        return new Field(name(), new Arguments(call, 0, 1), context);
    }

    @Override
    public String standardCall(Optional<Expression.Name> key) {
        return name() + "(" + key.map(Expression::text).orElse("") + ")";
    }

    @Override
    public Optional<String> standardCallsOverTime(Optional<Expression.Name> key, Expression.Name time, Table data) {
        return Optional.of(standardCall(key) + " + rw1(" + time.text() + ") + interaction("
                + key.map(name -> name.text() + ", ").orElse("time=") + time.text() + ", type=4)");
    }

    @Override
    public int rank() {
        return 100;
    }

    @Override
    public List<String> findings(String label, Summary summary, Wording wording) {

        return Stream.concat(
                        summary.parameter(label + ".sigma").map(sigma -> wording.spatialSize(sigma.q50())).stream(),
                        summary
                                .parameter(label + ".phi")
                                .map(phi -> "About " + Math.round(100 * phi.q50())
                                        + "% of that variance is shared between neighbours (95% interval "
                                        + Math.round(100 * phi.q025()) + "% to " + Math.round(100 * phi.q975())
                                        + "%); the rest is each area's own.")
                                .stream())
                .toList();
    }

    private static final class Field extends ArealTerm {
        private final IntrinsicCar car;
        private final SymmetricMatrix independent;

        Field(String type, Arguments arguments, TermContext context) {
            super(
                    type,
                    arguments,
                    context,
                    List.of("structured", "unstructured"),
                    Optional.of("phi"),
                    name -> context.priors()
                            .share(
                                    name,
                                    prior -> MixingPrior.ofBym2(
                                            name, areas(arguments, context).graph(), prior)));
            car = IntrinsicCar.of(graph, 2 * graph.size(), true);
            // An area's two nodes are joined, with a zero, so that their covariance is known even if it has no data.
            SparsePattern.Builder pairs = new SparsePattern.Builder(2 * graph.size());
            IntStream.range(0, graph.size()).forEach(area -> pairs.add(area, graph.size() + area));
            independent = SymmetricMatrix.zeros(pairs.build());
            IntStream.range(graph.size(), 2 * graph.size()).forEach(node -> independent.add(node, node, 1));
        }

        /** The log precisions of the two parts; theta[1] is the logit of phi. */
        private static double[] logWeights(double[] theta) {
            return new double[] {
                Math.log1p(Math.exp(-theta[1])) - 2 * theta[0], Math.log1p(Math.exp(theta[1])) - 2 * theta[0]
            };
        }

        @Override
        public List<SymmetricMatrix> structure() {
            return List.of(car.structure().matrix(), independent);
        }

        @Override
        public double[] weights(double[] theta) {
            return Arrays.stream(logWeights(theta)).map(Math::exp).toArray();
        }

        @Override
        public double logDeterminant(double[] theta) {
            double[] logWeights = logWeights(theta);
            return car.structure().logDeterminant(logWeights[0]) + graph.size() * logWeights[1];
        }

        @Override
        public SparseRows constraints() {
            return car.constraints();
        }
    }
}
