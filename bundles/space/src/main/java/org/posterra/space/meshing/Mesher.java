package org.posterra.space.meshing;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.util.AffineTransformation;
import org.locationtech.jts.geom.util.GeometryFixer;
import org.posterra.core.InputException;
import org.posterra.core.Progress;
import org.posterra.space.Mesh;
import org.posterra.space.Sites;
import org.posterra.space.nearness.SnappedSites;

/**
 * Makes meshes over one set of sites. The work is done in their unit frame, so a mesh does not depend on their order, origin or unit.
 */
public final class Mesher implements Meshing {
    private static final double GRID = SnappedSites.GRID;

    private final Coordinate centre;
    private final double scale;
    private final SnappedSites snapped;

    private final Geometry hull;
    private final Optional<Geometry> boundary;

    /**
     * Prepares to mesh.
     *
     * @param boundary the study area, which may have holes and several parts; else the sites' convex hull with a margin
     */
    public Mesher(SnappedSites sites, Optional<Geometry> boundary) {
        this.snapped = sites;
        this.centre = sites.centre();
        this.scale = sites.extent();
        this.hull = sites.hull();
        this.boundary = boundary.map(this::toUnitFrame);
    }

    /** The area of the boundary, or else of the sites' convex hull with a margin. */
    @Override
    public double studyArea(double margin) {
        return boundary.orElseGet(() -> hull.buffer(margin / scale)).getArea() * scale * scale;
    }

    @Override
    public Optional<Mesh> mesh(MeshSettings settings, int mostNodes, Progress progress) {
        MeshSettings unit = settings.relativeTo(scale);
        // No triangle is larger than the equilateral one, and there are two for each node.
        double fewestNodes = studyArea(settings.margin()) / (0.87 * settings.innerEdge() * settings.innerEdge());
        return fewestNodes > mostNodes || isTooFine(unit)
                ? Optional.empty()
                : within(Outline.of(hull, boundary, unit), unit, mostNodes, progress);
    }

    static boolean isTooFine(MeshSettings unit) {
        return unit.cutoff() * GRID < 16;
    }

    /** The outline and the settings are in the unit frame. */
    Optional<Mesh> within(Outline outline, MeshSettings unit, int mostNodes, Progress progress) {
        Triangulation triangulation = new Triangulation(outline.envelope());
        outline.rings().forEach(ring -> new SegmentInserter(triangulation).insertRing(ring));
        triangulation.markRegions();
        // Sites that share so small a square would be merged anyway.
        Coordinate[] sites = snapped.thinned(unit.cutoff() / 2);
        Refiner refiner = new Refiner(triangulation, unit, sites, progress);
        if (!refiner.refine(mostNodes)) {
            return Optional.empty();
        }
        return Optional.of(extract(triangulation, refiner));
    }

    private Mesh extract(Triangulation triangulation, Refiner refiner) {
        int[] number = new int[triangulation.vertexCount()];
        Arrays.fill(number, -1);
        List<Coordinate> nodes = new ArrayList<>();
        int[] inner = refiner.triangles(true);
        int[] corners = IntStream.concat(Arrays.stream(inner), Arrays.stream(refiner.triangles(false)))
                .flatMap(t -> IntStream.range(3 * t, 3 * t + 3))
                .map(triangulation::origin)
                .toArray();
        for (int k = 0; k < corners.length; k++) {
            if (number[corners[k]] < 0) {
                number[corners[k]] = nodes.size();
                nodes.add(triangulation.vertex(corners[k]));
            }
            corners[k] = number[corners[k]];
        }
        double[] x =
                nodes.stream().mapToDouble(node -> centre.x + scale * node.x).toArray();
        double[] y =
                nodes.stream().mapToDouble(node -> centre.y + scale * node.y).toArray();
        return new Mesh(new Sites(x, y), corners, inner.length);
    }

    Geometry toUnitFrame(Geometry area) {
        Geometry moved = AffineTransformation.translationInstance(-centre.x, -centre.y)
                .scale(1 / scale, 1 / scale)
                .transform(area);
        moved.apply((Coordinate place) -> {
            place.x = Math.rint(place.x * GRID) / GRID;
            place.y = Math.rint(place.y * GRID) / GRID;
        });
        moved.geometryChanged();
        Geometry valid = moved.isValid() ? moved : GeometryFixer.fix(moved);
        if (!(valid.getArea() > 0)) {
            throw new InputException("The boundary has no area. Give a layer of polygons.");
        }
        return valid;
    }
}
