package org.posterra.terms.matern;

import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import org.apache.commons.math3.stat.StatUtils;
import org.posterra.core.Lazy;
import org.posterra.core.json.JsonObject;
import org.posterra.model.data.Table;
import org.posterra.model.term.ContinuousBasis;
import org.posterra.model.term.Precision;
import org.posterra.numeric.DenseCholesky;
import org.posterra.numeric.sparse.SparsePattern;
import org.posterra.numeric.sparse.SymmetricMatrix;
import org.posterra.space.Mesh;
import org.posterra.space.Sites;
import org.posterra.space.covariance.Matern;
import org.posterra.space.covariance.Scatter;
import org.posterra.space.meshing.Shore;

/**
 * A place loads on the corners of its triangle. Once there is a posterior it gains the {@link Relief} too; and off the
 * mesh, far from any data, the field is its prior. Beyond a shore it fades from the nearest value there to its prior.
 */
final class MeshBasis extends MaternBasis {
    private final MeshNodes nodes;
    private final Mesh mesh;
    private final Optional<Lazy<Relief>> relief;

    MeshBasis(MeshNodes nodes, Matern field, Scope scope, Optional<Lazy<Relief>> relief) {
        super(field, nodes, scope);
        this.nodes = nodes;
        this.mesh = nodes.mesh(0);
        this.relief = relief;
    }

    @Override
    public ContinuousBasis given(Supplier<double[]> mean, Supplier<SymmetricMatrix> covariance, int start) {
        return new MeshBasis(
                nodes,
                field,
                scope,
                Optional.of(new Lazy<>(() -> new Relief(nodes, field, mean.get(), covariance.get(), start))));
    }

    @Override
    public int size() {
        return nodes.size();
    }

    @Override
    public Optional<Mesh> mesh() {
        return Optional.of(mesh);
    }

    @Override
    public Sites places() {
        return mesh.nodes();
    }

    @Override
    public Precision precision() {
        return nodes;
    }

    @Override
    public Optional<SparsePattern> pairs() {
        return Optional.empty();
    }

    /** Its range is taken as the edge at the data. Elsewhere it is longer, so this errs towards more independent places. */
    @Override
    public Optional<Function<RandomGenerator, double[]>> scatter(Sites places) {
        Matern unit = new Matern(Math.log(Math.min(field.range(0), nodes.edge())), 0);
        return Optional.of(new Scatter(places, places.first(0), unit)::draw);
    }

    @Override
    public double detail() {
        return mesh.typicalArea();
    }

    @Override
    public Encoder encoder(Table table) {
        Sites sites = table.sites();
        double[] weights = new double[3];
        Optional<Relief> known = relief.map(Lazy::get);
        return (row, out) -> {
            Shore.Berth berth = nodes.locate(sites.x()[row], sites.y()[row], weights);
            int triangle = berth.triangle();
            if (triangle < 0) {
                out.addVariance(field.variance(), "");
                return;
            }
            double share = share(berth);
            for (int corner = 0; corner < 3; corner++) {
                out.add(mesh.corner(triangle, corner), share * weights[corner]);
            }
            if (known.isPresent()) {
                out.addKnown(share * known.get().mean(triangle, weights));
                out.addVariance(variance(berth, weights), "");
            }
        };
    }

    /** The correlation between a place and where it was moved to. In a fit it is taken as one. */
    private double share(Shore.Berth berth) {
        return relief.isEmpty() || berth.distance() == 0
                ? 1
                : field.at(berth.distance() * berth.distance()) / field.variance();
    }

    /** What the nodes leave out. */
    private double variance(Shore.Berth berth, double[] weights) {
        if (berth.triangle() < 0) {
            return field.variance();
        }
        double held = Math.pow(share(berth), 2);
        double within = relief.isPresent() ? relief.get().get().variance(berth.triangle(), weights) : 0;
        return held == 1 ? within : held * within + (1 - held) * field.variance();
    }

    /** What the nodes leave out varies within a triangle, so it is taken as a field whose range is at most an edge. */
    private SymmetricMatrix.Entry leftOut(Sites places) {
        double[] sd = new double[places.size()];
        double[] edges = new double[places.size()];
        double[] weights = new double[3];
        for (int a = 0; a < sd.length; a++) {
            Shore.Berth berth = nodes.locate(places.x()[a], places.y()[a], weights);
            int triangle = berth.triangle();
            sd[a] = Math.sqrt(Math.max(0, variance(berth, weights)));
            edges[a] = triangle < 0
                    ? field.range(field.scales() - 1)
                    : Math.min(field.range(0), mesh.longestEdge(triangle));
        }
        Matern unit = new Matern(Math.log(StatUtils.mean(edges)), 0);
        SymmetricMatrix.Entry squares = squares(places);
        return (a, b) -> sd[a] * sd[b] * unit.at(squares.at(a, b));
    }

    @Override
    public Optional<DenseCholesky> jointVariance(Sites places) {
        SymmetricMatrix.Entry covariance = leftOut(places);
        DenseCholesky factor = new DenseCholesky(places.size());
        for (int a = 0; a < places.size(); a++) {
            for (int b = 0; b <= a; b++) {
                factor.row(a)[b] = covariance.at(a, b) + (a == b ? 1e-7 * field.variance() : 0);
            }
        }
        return Optional.of(factor.factor(places.size()));
    }

    @Override
    public double varianceOfSum(Sites places, double[] weights) {
        return Matern.quadraticForm(leftOut(places), weights);
    }

    @Override
    public JsonObject toJson() {
        return nodes.addTo(super.toJson());
    }
}
