package org.posterra.model.term.standard;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.posterra.core.Words;
import org.posterra.core.json.JsonObject;
import org.posterra.model.prior.Hyperparameter;
import org.posterra.model.term.Basis;
import org.posterra.model.term.MeshPlanner;
import org.posterra.model.term.Term;
import org.posterra.numeric.sparse.SymmetricMatrix;
import org.posterra.space.FiniteElements;
import org.posterra.space.Sites;

/**
 * The field on one mesh: Q = tau^2 (kappa^4 C + 2 kappa^2 G + G C^-1 G), with range = sqrt(8) / kappa and sigma^2 = 1 /
 * (4 pi kappa^2 tau^2). The hyperparameters are log range and log sigma.
 */
final class MaternField implements Term {

    private static final int FEW_PLACES = 10;

    private final MeshPlanner planner;
    private final MeshPlanner.Plan plan;
    private final List<Hyperparameter> hyperparameters;
    private final Sites sites;
    private final FiniteElements elements;

    private final double logMassDeterminant;
    private final Pencil operator;

    MaternField(MeshPlanner planner, MeshPlanner.Plan plan, List<Hyperparameter> hyperparameters, Sites sites) {
        this.planner = planner;
        this.plan = plan;
        this.hyperparameters = hyperparameters;
        this.sites = sites;
        elements = FiniteElements.of(plan.mesh());

        logMassDeterminant =
                Arrays.stream(elements.mass().values()).map(Math::log).sum();
        operator = new Pencil(
                elements.stiffness(), elements.mass().on(elements.stiffness().pattern()));
    }

    @Override
    public Basis basis() {
        return new Spde.Tents(plan.mesh());
    }

    @Override
    public List<Hyperparameter> hyperparameters() {
        return hyperparameters;
    }

    @Override
    public List<SymmetricMatrix> structure() {
        return List.of(elements.mass(), elements.stiffness(), elements.biharmonic());
    }

    @Override
    public double[] weights(double[] theta) {
        double kappa2 = kappaSquared(theta);
        double tau2 = tauSquared(theta);
        return new double[] {tau2 * kappa2 * kappa2, 2 * tau2 * kappa2, tau2};
    }

    /** Q = tau^2 K C^-1 K with K = kappa^2 C + G, whose factor is far sparser than Q's and does not depend on sigma. */
    @Override
    public double logDeterminant(double[] theta) {
        return elements.mass().size() * Math.log(tauSquared(theta))
                + 2 * operator.logDeterminant(kappaSquared(theta))
                - logMassDeterminant;
    }

    private static double kappaSquared(double[] theta) {
        return 8 * Math.exp(-2 * theta[0]);
    }

    private static double tauSquared(double[] theta) {
        return Math.exp(-2 * theta[1]) / (4 * Math.PI * kappaSquared(theta));
    }

    @Override
    public Optional<Term> adapt(double[] theta) {
        return planner.after(plan, Math.exp(theta[0]))
                .map(next -> new MaternField(planner, next, hyperparameters, sites));
    }

    @Override
    public List<String> warnings(double[] theta) {
        double range = Math.exp(theta[0]);
        List<String> warnings = new ArrayList<>();
        plan.coarseness(range).ifPresent(warnings::add);
        if (range > 2 * sites.extent()) {
            warnings.add("The fitted range, " + Words.number(range) + ", is far longer than the data's extent, "
                    + Words.number(sites.extent()) + ". The field acts as a trend, and its range and sigma rest on"
                    + " their priors.");
        }
        long places = IntStream.range(0, sites.size())
                .mapToObj(i -> List.of(sites.x()[i], sites.y()[i]))
                .distinct()
                .limit(FEW_PLACES)
                .count();
        if (places < FEW_PLACES) {
            warnings.add("The data lie at only " + places + " distinct places, too few to estimate a spatial field:"
                    + " the map between them rests on the priors.");
        }
        return warnings;
    }

    @Override
    public void describe(JsonObject summary) {
        summary.put("mesh", plan.describe());
    }
}
