package org.posterra.terms.matern;

import java.util.ArrayList;
import java.util.List;
import org.apache.commons.math3.stat.StatUtils;
import org.posterra.core.json.JsonObject;
import org.posterra.model.data.Periods;
import org.posterra.model.prior.Hyperparameter;
import org.posterra.model.term.Basis;
import org.posterra.model.term.Term;
import org.posterra.model.term.TermContext;
import org.posterra.numeric.Vectors;
import org.posterra.numeric.sparse.SymmetricMatrix;
import org.posterra.terms.structure.Dynamics;
import org.posterra.terms.structure.SeparablePrecision;

/**
 * The term {@code spde(time=)}: the same nodes in every period, with the precision R (x) Q. Its hyperparameters are those
 * in space, and rho if the dynamics have one. Sigma is that of one period; for a walk, of one step.
 */
final class SpaceTimeField extends Field {
    private final List<Hyperparameter> hyperparameters;
    private final SpaceTimeBasis basis;
    private final SeparablePrecision precision;

    private SpaceTimeField(
            FieldParameters parameters,
            Periods periods,
            Representations representations,
            Representations.Choice choice,
            List<Hyperparameter> hyperparameters) {
        super(parameters, representations, choice);
        this.hyperparameters = hyperparameters;
        Dynamics dynamics = representations.request().dynamics();
        double[] start =
                hyperparameters.stream().mapToDouble(Hyperparameter::start).toArray();
        basis = SpaceTimeBasis.of(
                scope, periods, dynamics, choice.nodes(), parameters.field(start), dynamics.rho(start));
        precision = basis.precision();
    }

    static Term create(FieldParameters parameters, Request request, Layout layout, TermContext context) {
        Periods periods = context.periods(request.time().orElseThrow(), request.arguments());
        List<Hyperparameter> all = new ArrayList<>(parameters.list());
        if (request.dynamics().hasRho()) {
            all.add(context.priors().persistence(Spde.NAME + ".rho"));
        }
        Representations representations =
                new Representations(request, parameters.isDirected(), layout, context, periods.size());
        return new SpaceTimeField(
                parameters,
                periods,
                representations,
                representations.first(parameters.start(context.guess())),
                List.copyOf(all));
    }

    @Override
    Term on(Representations.Choice other) {
        return new SpaceTimeField(parameters, basis.periods(), representations, other, hyperparameters);
    }

    @Override
    public Basis basis() {
        return basis;
    }

    @Override
    public Basis settle(double[] theta) {
        return settle(theta, List.of(theta), new double[] {1});
    }

    @Override
    public Basis settle(double[] theta, List<double[]> sample, double[] weights) {
        double rho = Vectors.dot(
                        weights,
                        sample.stream()
                                .mapToDouble(representations.request().dynamics()::rho)
                                .toArray())
                / StatUtils.sum(weights);
        return basis.with(
                MeanCovariance.of(sample.stream().map(parameters::field).toList(), weights, false), rho);
    }

    @Override
    public List<Hyperparameter> hyperparameters() {
        return hyperparameters;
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
        return precision.logDeterminant(theta, choice.nodes().logDeterminant(precision.spatial(theta)));
    }

    @Override
    public Slope slope(double[] theta, int index) {
        if (index == parameters.list().size()) {
            return super.slope(theta, index);
        }
        Slope ofSpace = choice.nodes().slope(precision.spatial(theta), index);
        return new Slope(
                precision.entries(theta, ofSpace.weights()), basis.periods().size() * ofSpace.logDeterminant());
    }

    @Override
    public void describe(JsonObject summary) {
        Periods periods = basis.periods();
        summary.put(
                "time",
                new JsonObject()
                        .put("term", basis.label())
                        .put("periods", periods.size())
                        .put("steps", periods.describe())
                        .put("heldOn", heldOn()));
        describeNodes(summary);
    }
}
