package org.posterra.terms.areas;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.osgi.service.component.annotations.Component;
import org.posterra.model.Summary;
import org.posterra.model.data.Areas;
import org.posterra.model.explanation.Explained;
import org.posterra.model.explanation.Wording;
import org.posterra.model.formula.Arguments;
import org.posterra.model.formula.Expression;
import org.posterra.model.prior.Hyperparameter;
import org.posterra.model.prior.Prior;
import org.posterra.model.term.AttributeSettings;
import org.posterra.model.term.Basis;
import org.posterra.model.term.Term;
import org.posterra.model.term.TermContext;
import org.posterra.model.term.TermType;
import org.posterra.numeric.Vectors;
import org.posterra.numeric.sparse.SparseRows;
import org.posterra.numeric.sparse.SymmetricMatrix;
import org.posterra.terms.structure.Dynamics;
import org.posterra.terms.structure.Pencil;
import org.posterra.terms.structure.SeparablePrecision;
import org.posterra.terms.structure.Structure;

/**
 * {@code leroux(area, time=, step=)}: the precision Q = (lambda (D - W) + (1 - lambda) I) / sigma^2 (Leroux, Lei and Breslow
 * 2000). With a time, the first period and each x(t) - rho x(t - 1) have that precision, as in CARBayesST's ST.CARar.
 */
@Component(service = TermType.class)
public final class Leroux extends ArealTerm.Type implements AttributeSettings, Explained {
    private static final String NAME = "leroux";

    @Override
    public String name() {
        return NAME;
    }

    @Override
    public List<String> attributeSettings() {
        return List.of("time");
    }

    @Override
    public Term create(Expression.Call call, TermContext context) {
        Arguments arguments = new Arguments(call, 0, 1, "time", "step");
        Areas areas = ArealTerm.areas(arguments, context);
        AreaBasis places = AreaBasis.of(NAME, NAME + context.suffix(), areas, List.of(""));
        String lambda = places.label() + ".lambda";
        List<Hyperparameter> parameters = List.of(
                context.priors()
                        .sigma(places.label(), Prior.pc(2 * context.spread(), 0.05), context.spread() / 2)
                        .alsoAs(places.label() + ".variance", sigma -> sigma * sigma),
                context.priors()
                        .share(
                                lambda,
                                prior -> MixingPrior.exponential(
                                        lambda, prior, new Lasting(areas, places, List.of())::squaredDistance)));
        Lasting lasting = new Lasting(areas, places, parameters);
        Optional<Expression> time = arguments.variable("time");
        if (time.isEmpty() && call.settings().containsKey("step")) {
            throw arguments.fault("step is for a term with a time=.");
        }
        return time.isEmpty()
                ? lasting
                : new Changing(
                        lasting,
                        new AreaTimeBasis(
                                places,
                                ArealTerm.periods(time.get(), arguments, context),
                                false,
                                Dynamics.INNOVATIONS,
                                0,
                                new double[areas.graph().size()]),
                        context.priors().persistence(places.label() + ".rho"));
    }

    @Override
    public List<String> findings(String label, Summary summary, Wording wording) {
        return summary
                .parameter(label + ".rho")
                .map(rho -> "An area's effect carries " + wording.number(rho.q50())
                        + " of itself into the next period (95% interval " + wording.interval(rho.q025(), rho.q975())
                        + ").")
                .stream()
                .toList();
    }

    @Override
    public Optional<String> parameterHint() {
        return Optional.of(
                "Leroux's lambda runs from 0, for independent areas, to 1, for areas that follow their neighbours.");
    }

    private static final class Lasting extends ArealTerm {
        private final SymmetricMatrix laplacian;
        private final SymmetricMatrix identity;
        private final Pencil pencil;

        Lasting(Areas areas, Basis basis, List<Hyperparameter> parameters) {
            super(areas, basis, parameters);
            laplacian = IntrinsicCar.laplacian(graph);
            identity = SymmetricMatrix.identity(graph.size()).on(laplacian.pattern());
            pencil = new Pencil(identity, laplacian);
        }

        @Override
        public List<SymmetricMatrix> structure() {
            return List.of(identity, laplacian);
        }

        /** Theta[1] is the logit of lambda. */
        @Override
        public double[] weights(double[] theta) {
            double independent = Math.exp(-2 * theta[0]) / (1 + Math.exp(theta[1]));
            return new double[] {independent, independent * Math.exp(theta[1])};
        }

        @Override
        public double logDeterminant(double[] theta) {
            return graph.size() * Math.log(weights(theta)[0]) + pencil.logDeterminant(Math.exp(theta[1]));
        }

        /** Twice the Kullback-Leibler divergence from independent areas: tr(Q^-1) - n + log |Q|, with a sigma of 1. */
        double squaredDistance(double logitLambda) {
            return Arrays.stream(variances(logitLambda)).sum()
                    - graph.size()
                    + logDeterminant(new double[] {0, logitLambda});
        }

        /** In sigmas squared. */
        double[] variances(double logitLambda) {
            double[] weights = weights(new double[] {0, logitLambda});
            return Structure.variances(
                    new SymmetricMatrix(
                            laplacian.pattern(),
                            Vectors.plus(
                                    Vectors.scaled(identity.values(), weights[0]), weights[1], laplacian.values())),
                    SparseRows.empty(graph.size()));
        }
    }

    private static final class Changing extends ArealTerm {
        private final Lasting lasting;
        private final AreaTimeBasis start;
        private final SeparablePrecision precision;

        Changing(Lasting lasting, AreaTimeBasis basis, Hyperparameter rho) {
            super(
                    lasting.areas,
                    basis,
                    Stream.concat(lasting.hyperparameters().stream(), Stream.of(rho))
                            .toList());
            this.lasting = lasting;
            start = basis;
            precision = new SeparablePrecision(
                    lasting, basis.dynamics(), basis.periods().size());
        }

        @Override
        public Basis settle(double[] theta) {
            return new AreaTimeBasis(
                    start.places(),
                    start.periods(),
                    false,
                    start.dynamics(),
                    start.dynamics().rho(theta),
                    lasting.variances(theta[1]));
        }

        @Override
        public List<SymmetricMatrix> structure() {
            return precision.structure();
        }

        @Override
        public boolean isEntrywise() {
            return true;
        }

        @Override
        public double[] weights(double[] theta) {
            return precision.weights(theta);
        }

        @Override
        public double logDeterminant(double[] theta) {
            return precision.logDeterminant(theta, lasting.logDeterminant(theta));
        }
    }
}
