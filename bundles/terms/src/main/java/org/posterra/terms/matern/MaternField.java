package org.posterra.terms.matern;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.posterra.core.Words;
import org.posterra.core.json.JsonObject;
import org.posterra.model.prior.Hyperparameter;
import org.posterra.model.term.Basis;
import org.posterra.model.term.Bounded;
import org.posterra.model.term.Extensible;
import org.posterra.model.term.Reaching;
import org.posterra.model.term.Term;
import org.posterra.numeric.Vectors;
import org.posterra.numeric.sparse.SymmetricMatrix;
import org.posterra.space.covariance.Matern;
import org.posterra.space.meshing.MeshPlanner;

/** The term {@code spde} on one choice of nodes. Its hyperparameters are the log range and log sigma of each scale. */
final class MaternField implements Extensible, Bounded, Reaching {
    /** Below this range, in edges, a mesh knows only the product of sigma and range. */
    private static final double LEAST_RANGE = 0.1;

    private static final int FEW_PLACES = 10;
    private static final int MANY_PLACES = 100;

    private final Representations representations;
    private final Representations.Choice choice;
    private final Nodes nodes;
    private final Layout layout;
    private final List<Hyperparameter> hyperparameters;
    private final Basis basis;

    MaternField(Representations representations, Representations.Choice choice, List<Hyperparameter> hyperparameters) {
        this.representations = representations;
        this.choice = choice;
        this.hyperparameters = hyperparameters;
        nodes = choice.nodes();
        layout = representations.layout();
        basis = nodes.basis(
                new Matern(hyperparameters.stream()
                        .mapToDouble(Hyperparameter::start)
                        .toArray()),
                layout::studyArea);
    }

    @Override
    public Basis basis() {
        return basis;
    }

    @Override
    public Basis settle(double[] theta) {
        return nodes.basis(new Matern(theta), layout::studyArea);
    }

    @Override
    public Basis settle(double[] theta, List<double[]> sample, double[] weights) {
        return nodes.basis(
                MeanCovariance.of(sample, weights, nodes.isEntrywise() && theta.length == 2), layout::studyArea);
    }

    @Override
    public List<Hyperparameter> hyperparameters() {
        return hyperparameters;
    }

    @Override
    public List<SymmetricMatrix> structure() {
        return nodes.structure();
    }

    @Override
    public boolean isEntrywise() {
        return nodes.isEntrywise();
    }

    @Override
    public double[] weights(double[] theta) {
        return nodes.weights(theta);
    }

    @Override
    public double logDeterminant(double[] theta) {
        return nodes.logDeterminant(theta);
    }

    @Override
    public Slope slope(double[] theta, int index) {
        return nodes.slope(theta, index);
    }

    @Override
    public Optional<Term> adapt(double[] theta) {
        return representations
                .after(choice, new Matern(theta))
                .map(next -> new MaternField(representations, next, hyperparameters));
    }

    @Override
    public double reach(double[] theta) {
        return 1.4 * Math.exp(Math.max(theta[0], theta[theta.length - 2]));
    }

    @Override
    public double[] floors() {
        return floors(nodes, hyperparameters.size());
    }

    static double[] floors(Nodes nodes, int count) {
        double[] floors = Vectors.filled(count, Double.NEGATIVE_INFINITY);
        if (nodes instanceof MeshNodes mesh) {
            floors[0] = Math.log(LEAST_RANGE * mesh.edge());
        }
        return floors;
    }

    /** One range is a compromise between two, so they start on either side of it, and about as rough as it is. */
    @Override
    public Map<String, Double> extension(double[] theta) {
        if (representations.request().scales() != Request.Scales.AUTO || theta.length > 2) {
            return Map.of();
        }
        double logExtent = Math.log(layout.sites().extent());
        double fine = Math.min(theta[0] - 0.7, logExtent - 2.7);
        return Map.of(
                Spde.NAME + ".range",
                fine,
                Spde.NAME + ".sigma",
                theta[1] + 0.8 * (fine - theta[0]),
                Spde.BROAD + ".range",
                Math.max(theta[0] + 0.4, logExtent - 1.1),
                Spde.BROAD + ".sigma",
                theta[1] - 0.3);
    }

    @Override
    public List<String> warnings(double[] theta) {
        return warnings(choice, layout, theta);
    }

    static List<String> warnings(Representations.Choice choice, Layout layout, double[] theta) {
        double range = Math.exp(theta[0]);
        double extent = layout.sites().extent();
        List<String> warnings = new ArrayList<>();
        choice.plan().flatMap(plan -> plan.coarseness(range)).ifPresent(warnings::add);
        if (layout.sites().size() >= MANY_PLACES
                && range < layout.sites().sideFor(layout.sites().size() / 2.0)) {
            warnings.add(
                    "The fitted range, " + Words.number(range)
                            + ", is no longer than the gaps between the data, so the field acts as each place's own noise. Specks at single places on"
                            + " the map are not a pattern. If the rows differ for reasons of their own, add those as covariates, or an iid() term on their ids.");
        }
        if (range > 2 * extent) {
            warnings.add("The fitted range, " + Words.number(range) + ", is far longer than the data's extent, "
                    + Words.number(extent) + ". The field acts as a trend, and its range and sigma rest on"
                    + " their priors.");
        }
        if (theta.length > 2 && theta[2] < theta[0] + Math.log(2)) {
            warnings.add("The broad field's range, " + Words.number(Math.exp(theta[2]))
                    + ", is not clearly longer than the fine one's, " + Words.number(range)
                    + ", so the two cannot be told apart. The map holds, but spde() would give much the same.");
        }
        if (layout.sites().size() < FEW_PLACES) {
            warnings.add("The data lie at only " + layout.sites().size()
                    + " distinct places, too few to estimate a spatial field:"
                    + " the map between them rests on the priors.");
        }
        return warnings;
    }

    @Override
    public void describe(JsonObject summary) {
        JsonObject field = new JsonObject()
                .put("heldOn", choice.plan().isPresent() ? "mesh" : "sites")
                .put("scales", hyperparameters.size() / 2);
        Optional.ofNullable(representations.guess().gains().get(Spde.NAME))
                .ifPresent(gain -> field.put("broadGain", gain));
        summary.put("field", field)
                .put(
                        "mesh",
                        choice.plan()
                                .map(MeshPlanner.Plan::describe)
                                .orElseGet(() -> MeshPlanner.describeNone(basis.size())));
    }
}
