package org.posterra.terms.matern;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.commons.math3.stat.StatUtils;
import org.posterra.core.json.JsonObject;
import org.posterra.model.data.Periods;
import org.posterra.model.prior.Hyperparameter;
import org.posterra.model.prior.Prior;
import org.posterra.model.term.Basis;
import org.posterra.model.term.Bounded;
import org.posterra.model.term.Reaching;
import org.posterra.model.term.Term;
import org.posterra.model.term.TermContext;
import org.posterra.numeric.Vectors;
import org.posterra.numeric.sparse.SymmetricMatrix;
import org.posterra.space.covariance.Matern;
import org.posterra.space.meshing.MeshPlanner;
import org.posterra.terms.structure.Dynamics;
import org.posterra.terms.structure.SeparablePrecision;

/**
 * The term {@code spde(time=)}: the same nodes in every period, with the precision R (x) Q. Its hyperparameters are the log
 * range, log sigma, and rho if the dynamics have one. Sigma is that of one period; for a walk, of one step.
 */
final class SpaceTimeField implements Bounded, Reaching {
    private final Representations representations;
    private final Representations.Choice choice;
    private final List<Hyperparameter> hyperparameters;
    private final SpaceTimeBasis basis;
    private final SeparablePrecision precision;

    private SpaceTimeField(
            String label,
            Periods periods,
            Representations representations,
            Representations.Choice choice,
            List<Hyperparameter> hyperparameters) {
        this.representations = representations;
        this.choice = choice;
        this.hyperparameters = hyperparameters;
        Dynamics dynamics = representations.request().dynamics();
        double[] start =
                hyperparameters.stream().mapToDouble(Hyperparameter::start).toArray();
        basis = SpaceTimeBasis.of(
                label,
                periods,
                dynamics,
                choice.nodes(),
                representations.layout()::studyArea,
                new Matern(start[0], start[1]),
                dynamics.rho(start));
        precision = basis.precision();
    }

    static Term create(String label, Request request, Layout layout, TermContext context) {
        Periods periods = context.periods(request.time().orElseThrow(), request.arguments());
        List<Hyperparameter> parameters = new ArrayList<>(List.of(
                context.priors()
                        .range(
                                label + ".range",
                                Prior.pc(layout.shortRange(), 0.05),
                                layout.sites().extent() / 5),
                context.priors().sigma(label, Prior.pc(2 * context.spread(), 0.05), context.spread() / 2)));
        if (request.dynamics().hasRho()) {
            parameters.add(context.priors().persistence(Spde.NAME + ".rho"));
        }
        Representations representations = new Representations(request, layout, context, periods.size());
        Matern start = new Matern(
                parameters.stream().limit(2).mapToDouble(context.guess()::of).toArray());
        return new SpaceTimeField(
                label, periods, representations, representations.first(start), List.copyOf(parameters));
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
                MeanCovariance.of(sample.stream().map(precision::spatial).toList(), weights, false), rho);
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
        if (index == 2) {
            return Bounded.super.slope(theta, index);
        }
        Slope ofSpace = choice.nodes().slope(precision.spatial(theta), index);
        return new Slope(
                precision.entries(theta, ofSpace.weights()), basis.periods().size() * ofSpace.logDeterminant());
    }

    @Override
    public Optional<Term> adapt(double[] theta) {
        return representations
                .after(choice, new Matern(precision.spatial(theta)))
                .map(next ->
                        new SpaceTimeField(basis.label(), basis.periods(), representations, next, hyperparameters));
    }

    @Override
    public double reach(double[] theta) {
        return 1.4 * Math.exp(theta[0]);
    }

    @Override
    public double[] floors() {
        return MaternField.floors(choice.nodes(), hyperparameters.size());
    }

    @Override
    public List<String> warnings(double[] theta) {
        return MaternField.warnings(choice, representations.layout(), precision.spatial(theta));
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
                                .put("heldOn", choice.plan().isPresent() ? "mesh" : "sites"))
                .put(
                        "mesh",
                        choice.plan()
                                .map(MeshPlanner.Plan::describe)
                                .orElseGet(() ->
                                        MeshPlanner.describeNone(basis.places().size())));
    }
}
