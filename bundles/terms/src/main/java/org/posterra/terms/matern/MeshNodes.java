package org.posterra.terms.matern;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.locationtech.jts.geom.Geometry;
import org.posterra.core.Lazy;
import org.posterra.core.json.JsonObject;
import org.posterra.model.term.Term;
import org.posterra.numeric.Vectors;
import org.posterra.numeric.sparse.SparsePattern;
import org.posterra.numeric.sparse.SparseRows;
import org.posterra.numeric.sparse.SymmetricMatrix;
import org.posterra.space.Mesh;
import org.posterra.space.Sites;
import org.posterra.space.covariance.Matern;
import org.posterra.space.meshing.Shore;

/**
 * The nodes of a mesh, which hold the whole field z. A broad field b has further nodes, on a coarser mesh, and P
 * interpolates it at the first. The fine field is then z - P b, so the data and the map need only the first mesh.
 */
final class MeshNodes implements Nodes {
    private final List<Mesh> meshes;
    private final double edge;
    private final boolean directed;

    /** One for each mesh, if they are of water. */
    private final List<Lazy<Shore>> shores;

    private final List<Lazy<MeshScale>> scales;
    private final Lazy<SparseRows> finePart = new Lazy<>(this::subtractBroad);
    private final Lazy<List<SymmetricMatrix>> structure = new Lazy<>(this::assemble);

    /** The edge is the longest at the data. */
    MeshNodes(Mesh mesh, double edge, Optional<Mesh> broad, boolean directed, Optional<Geometry> water) {
        this.directed = directed;
        this.edge = edge;
        meshes = Stream.concat(Stream.of(mesh), broad.stream()).toList();
        shores = water.stream()
                .flatMap(area -> meshes.stream().map(own -> new Lazy<>(() -> new Shore(own, area))))
                .toList();
        scales = IntStream.range(0, meshes.size())
                .mapToObj(s -> new Lazy<>(() -> new MeshScale(
                        meshes.get(s), directed, water.map(any -> shores.get(s).get()))))
                .toList();
    }

    /** On the first mesh. With no shore, a place off it has the triangle -1. */
    Shore.Berth locate(double x, double y, double[] weights) {
        return shores.isEmpty()
                ? new Shore.Berth(mesh(0).locate(x, y, weights), 0)
                : shores.get(0).get().locate(x, y, weights);
    }

    boolean isWater() {
        return !shores.isEmpty();
    }

    @Override
    public boolean isDirected() {
        return directed;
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

    /** T'MT for each matrix M of the fine field; then the broad field's own. */
    private List<SymmetricMatrix> assemble() {
        if (meshes.size() == 1) {
            return scale(0).structure();
        }
        int start = mesh(0).nodes().size();
        Stream<SymmetricMatrix> fine = scale(0).structure(finePart()).stream();
        Stream<SymmetricMatrix> broad = scale(1).structure().stream().map(matrix -> {
            SymmetricMatrix moved = SymmetricMatrix.zeros(new SparsePattern.Builder(size())
                    .add(matrix.pattern(), start)
                    .build());
            moved.addAt(moved.pattern().locate(matrix.pattern(), start), 1, matrix.values());
            return moved;
        });
        return Stream.concat(fine, broad).toList();
    }

    @Override
    public List<SymmetricMatrix> structure() {
        return structure.get();
    }

    private Matern own(double[] theta, int scale) {
        return FieldParameters.field(theta, directed).scale(scale);
    }

    @Override
    public double[] weights(double[] theta) {
        return Vectors.flatten(IntStream.range(0, meshes.size())
                .mapToObj(s -> scale(s).weights(own(theta, s)))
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
        return Term.Slope.byDifferences(this::weights, this::logDeterminant, theta, index);
    }

    @Override
    public MaternBasis basis(Matern field, Scope scope) {
        return new MeshBasis(this, field, scope, Optional.empty());
    }

    JsonObject addTo(JsonObject json) {
        if (isWater()) {
            json.put(Request.BARRIER, true);
        }
        json.put("edge", edge).put("mesh", mesh(0).toJson());
        return meshes.size() > 1 ? json.put("broadMesh", mesh(1).toJson()) : json;
    }

    static MeshNodes fromJson(JsonObject json, int scales, Geometry studyArea) {
        return new MeshNodes(
                Mesh.fromJson(json.object("mesh")),
                json.number("edge"),
                scales > 1 ? Optional.of(Mesh.fromJson(json.object("broadMesh"))) : Optional.empty(),
                json.has("stretch"),
                Optional.of(studyArea).filter(any -> json.has(Request.BARRIER)));
    }
}
