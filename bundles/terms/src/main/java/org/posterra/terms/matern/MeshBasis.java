package org.posterra.terms.matern;

import java.util.Optional;
import java.util.function.Supplier;
import org.apache.commons.math3.stat.StatUtils;
import org.locationtech.jts.geom.Geometry;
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

/**
 * A place loads on the corners of its triangle. Once there is a posterior it gains the {@link Relief} too; and off the
 * mesh, far from any data, the field is its prior.
 */
final class MeshBasis extends MaternBasis {
    private final MeshNodes nodes;
    private final Mesh mesh;
    private final Optional<Lazy<Relief>> relief;

    MeshBasis(MeshNodes nodes, Matern field, Supplier<Geometry> studyArea, Optional<Lazy<Relief>> relief) {
        super(field, studyArea);
        this.nodes = nodes;
        this.mesh = nodes.mesh(0);
        this.relief = relief;
    }

    @Override
    public ContinuousBasis given(Supplier<double[]> mean, Supplier<SymmetricMatrix> covariance, int start) {
        return new MeshBasis(
                nodes,
                field,
                this::studyArea,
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
            int triangle = mesh.locate(sites.x()[row], sites.y()[row], weights);
            if (triangle < 0) {
                out.addVariance(field.variance(), "");
                return;
            }
            for (int corner = 0; corner < 3; corner++) {
                out.add(mesh.corner(triangle, corner), weights[corner]);
            }
            if (known.isPresent()) {
                out.addKnown(known.get().mean(triangle, weights));
                out.addVariance(known.get().variance(triangle, weights), "");
            }
        };
    }

    /** What the nodes leave out varies within a triangle, so it is taken as a field whose range is at most an edge. */
    private SymmetricMatrix.Entry leftOut(Sites places) {
        double[] sd = new double[places.size()];
        double[] edges = new double[places.size()];
        double[] weights = new double[3];
        for (int a = 0; a < sd.length; a++) {
            int triangle = mesh.locate(places.x()[a], places.y()[a], weights);
            sd[a] = Math.sqrt(
                    triangle < 0
                            ? field.variance()
                            : Math.max(
                                    0,
                                    relief.map(known -> known.get().variance(triangle, weights))
                                            .orElse(0.0)));
            edges[a] = triangle < 0
                    ? field.range(field.scales() - 1)
                    : Math.min(field.range(0), mesh.longestEdge(triangle));
        }
        Matern unit = new Matern(Math.log(StatUtils.mean(edges)), 0);
        return (a, b) -> sd[a] * sd[b] * unit.at(places.square(a, places.x()[b], places.y()[b]));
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
