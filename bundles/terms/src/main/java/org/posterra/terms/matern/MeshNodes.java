package org.posterra.terms.matern;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.locationtech.jts.geom.Geometry;
import org.posterra.core.Lazy;
import org.posterra.core.json.JsonObject;
import org.posterra.model.term.ContinuousBasis;
import org.posterra.model.term.Term;
import org.posterra.numeric.Vectors;
import org.posterra.numeric.sparse.SparsePattern;
import org.posterra.numeric.sparse.SparseRows;
import org.posterra.numeric.sparse.SymmetricMatrix;
import org.posterra.space.Mesh;
import org.posterra.space.Sites;
import org.posterra.space.covariance.Matern;

/**
 * The nodes of a mesh, which hold the whole field z. A broad field b has further nodes, on a coarser mesh, and P
 * interpolates it at the first. The fine field is then z - P b, so the data and the map need only the first mesh.
 */
final class MeshNodes implements Nodes {
    private final List<Mesh> meshes;
    private final double edge;
    private final List<Lazy<MeshScale>> scales;
    private final Lazy<SparseRows> finePart = new Lazy<>(this::subtractBroad);
    private final Lazy<List<SymmetricMatrix>> structure = new Lazy<>(this::assemble);

    /** The edge is the longest at the data. */
    MeshNodes(Mesh mesh, double edge, Optional<Mesh> broad) {
        this.edge = edge;
        meshes = Stream.concat(Stream.of(mesh), broad.stream()).toList();
        scales =
                meshes.stream().map(own -> new Lazy<>(() -> new MeshScale(own))).toList();
    }

    Mesh mesh(int scale) {
        return meshes.get(scale);
    }

    MeshScale scale(int scale) {
        return scales.get(scale).get();
    }

    double edge() {
        return edge;
    }

    int size() {
        return meshes.stream().mapToInt(mesh -> mesh.nodes().size()).sum();
    }

    /** T = [I, -P], which gives the fine field from all the nodes. */
    SparseRows finePart() {
        return finePart.get();
    }

    private SparseRows subtractBroad() {
        Sites nodes = mesh(0).nodes();
        SparseRows.Builder rows = new SparseRows.Builder(size());
        double[] weights = new double[3];
        for (int node = 0; node < nodes.size(); node++) {
            rows.add(node, 1);
            int triangle = meshes.size() > 1 ? mesh(1).locate(nodes.x()[node], nodes.y()[node], weights) : -1;
            for (int corner = 0; corner < 3 && triangle >= 0; corner++) {
                rows.add(nodes.size() + mesh(1).corner(triangle, corner), -weights[corner]);
            }
            rows.endRow();
        }
        return rows.build();
    }

    /** T'MT for each matrix M of the fine field, as a weighted sum of squares; then the broad field's own. */
    private List<SymmetricMatrix> assemble() {
        if (meshes.size() == 1) {
            return scale(0).structure();
        }
        SymmetricMatrix stiffness = scale(0).elements().stiffness();
        double[] mass = scale(0).elements().mass().values();
        SparsePattern pattern = stiffness.pattern();
        SparseRows.Builder differences = new SparseRows.Builder(mass.length);
        DoubleStream.Builder conductances = DoubleStream.builder();
        for (int j = 0; j < mass.length; j++) {
            for (int p = pattern.start(j) + 1; p < pattern.start(j + 1); p++) {
                differences.add(j, 1).add(pattern.row(p), -1).endRow();
                conductances.add(-stiffness.values()[p]);
            }
        }
        Stream<SymmetricMatrix> fine = Stream.of(
                finePart().gram(mass),
                differences.build().times(finePart()).gram(conductances.build().toArray()),
                stiffness.toRows().times(finePart()).gram(Vectors.map(mass, c -> 1 / c)));
        Stream<SymmetricMatrix> broad = scale(1).structure().stream().map(matrix -> {
            SymmetricMatrix moved = SymmetricMatrix.zeros(new SparsePattern.Builder(size())
                    .add(matrix.pattern(), mass.length)
                    .build());
            moved.addAt(moved.pattern().locate(matrix.pattern(), mass.length), 1, matrix.values());
            return moved;
        });
        return Stream.concat(fine, broad).toList();
    }

    @Override
    public List<SymmetricMatrix> structure() {
        return structure.get();
    }

    private static double[] own(double[] theta, int scale) {
        return Arrays.copyOfRange(theta, 2 * scale, 2 * scale + 2);
    }

    @Override
    public double[] weights(double[] theta) {
        return Vectors.flatten(IntStream.range(0, meshes.size())
                .mapToObj(s -> MeshScale.weights(own(theta, s)))
                .toArray(double[][]::new));
    }

    @Override
    public double logDeterminant(double[] theta) {
        return IntStream.range(0, meshes.size())
                .mapToDouble(s -> scale(s).logDeterminant(own(theta, s)))
                .sum();
    }

    @Override
    public Term.Slope slope(double[] theta, int index) {
        Term.Slope slope = scale(index / 2).slope(own(theta, index / 2), index % 2);
        double[] weights = new double[3 * meshes.size()];
        System.arraycopy(slope.weights(), 0, weights, 3 * (index / 2), 3);
        return new Term.Slope(weights, slope.logDeterminant());
    }

    @Override
    public ContinuousBasis basis(Matern field, Supplier<Geometry> studyArea) {
        return new MeshBasis(this, field, studyArea, Optional.empty());
    }

    JsonObject addTo(JsonObject json) {
        json.put("edge", edge).put("mesh", mesh(0).toJson());
        return meshes.size() > 1 ? json.put("broadMesh", mesh(1).toJson()) : json;
    }

    static MeshNodes fromJson(JsonObject json, int scales) {
        return new MeshNodes(
                Mesh.fromJson(json.object("mesh")),
                json.number("edge"),
                scales > 1 ? Optional.of(Mesh.fromJson(json.object("broadMesh"))) : Optional.empty());
    }
}
