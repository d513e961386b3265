package org.posterra.space.meshing;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;
import org.locationtech.jts.geom.Coordinate;
import org.posterra.core.Progress;
import org.posterra.space.Globe;
import org.posterra.space.Mesh;
import org.posterra.space.nearness.SnappedSites;

/**
 * Meshes the whole globe by Delaunay refinement: the sites become nodes, and each triangle that is too long or too thin gets
 * one at its circumcentre. There is no edge, so the margin and the ring of the settings mean nothing.
 *
 * @param sites on the chart
 */
public record GlobeMesher(SnappedSites sites, GlobeChart chart) implements Meshing {
    /** In radii, as all lengths below are. It is what point location needs. */
    private static final double LONGEST = 0.45;

    private static final int OCTAHEDRON = 6;

    @Override
    public double studyArea(double margin) {
        return Math.min(
                4 * Math.PI * Globe.RADIUS * Globe.RADIUS,
                sites.hullWith(margin).getArea());
    }

    @Override
    public Optional<Mesh> mesh(MeshSettings settings, int mostNodes, Progress progress) {
        MeshSettings unit = settings.relativeTo(Globe.RADIUS);
        if (Mesher.isTooFine(unit)) {
            return Optional.empty();
        }
        // Rounded, so that turning the globe cannot tip a comparison.
        double extent = (float) sites.extent();
        Coordinate centre = new Coordinate((float) sites.centre().x, (float) sites.centre().y);
        Work work = new Work(unit, extent / Globe.RADIUS);
        Coordinate[] thinned = sites.thinned(settings.cutoff() / sites.extent() / 2);
        for (int i = 0; i < thinned.length && work.mesh.vertexCount() <= mostNodes; i++) {
            work.addSite(GlobeChart.lift(centre.x + extent * thinned[i].x, centre.y + extent * thinned[i].y));
        }
        return work.refine(mostNodes, progress) ? Optional.of(extract(work.mesh)) : Optional.empty();
    }

    private Mesh extract(Triangulation mesh) {
        return Mesh.ofGlobe(
                chart.places(IntStream.range(0, mesh.vertexCount())
                        .mapToObj(node -> GlobeTriangulation.vector(mesh.vertex(node)))
                        .toList()),
                IntStream.range(0, 3 * mesh.triangleCount()).map(mesh::origin).toArray());
    }

    private static final class Work {
        final GlobeTriangulation mesh = new GlobeTriangulation();
        private final MeshSettings settings;
        private final double extent;

        /** For each node, the nearest site that it or its neighbours know of. */
        private final List<Vector3D> nearest =
                new ArrayList<>(Collections.nCopies(OCTAHEDRON, Vector3D.POSITIVE_INFINITY));

        Work(MeshSettings settings, double extent) {
            this.settings = settings;
            this.extent = extent;
        }

        void addSite(Vector3D site) {
            Coordinate place = GlobeTriangulation.place(site);
            int triangle = mesh.locate(place);
            int closest = closest(triangle, place);
            if (mesh.vertex(closest).distance3D(place) < Math.min(settings.cutoff(), LONGEST / 2)) {
                nearest.set(closest, GlobeTriangulation.vector(mesh.vertex(closest)));
            } else {
                mesh.insert(triangle, place);
                nearest.add(site);
            }
        }

        /** In a Delaunay triangulation, stepping to ever nearer neighbours ends at the nearest node. */
        private int closest(int triangle, Coordinate place) {
            int best = mesh.origin(3 * triangle);
            for (int last = -1; last != best; ) {
                last = best;
                int edge = mesh.leaving(last);
                do {
                    if (mesh.to(edge).distance3D(place) < mesh.vertex(best).distance3D(place)) {
                        best = mesh.origin(Triangulation.next(edge));
                    }
                    edge = mesh.twin(Triangulation.previous(edge));
                } while (edge != mesh.leaving(last));
            }
            return best;
        }

        boolean refine(int mostNodes, Progress progress) {
            Set<Integer> queue = new LinkedHashSet<>();
            IntStream.range(0, mesh.triangleCount()).forEach(queue::add);
            mesh.onChange(queue::add);
            while (!queue.isEmpty() && mesh.vertexCount() <= mostNodes) {
                progress.checkCancelled();
                int triangle = queue.iterator().next();
                queue.remove(triangle);
                improve(triangle);
            }
            return mesh.vertexCount() <= mostNodes;
        }

        private void improve(int triangle) {
            Vector3D centre = mesh.circumcentre(triangle);
            Vector3D centroid = Vector3D.ZERO;
            DoubleSummaryStatistics edges = new DoubleSummaryStatistics();
            for (int edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
                edges.accept(mesh.from(edge).distance3D(mesh.to(edge)));
                centroid = centroid.add(1.0 / 3, GlobeTriangulation.vector(mesh.from(edge)));
            }
            double away = site(triangle, centroid).distance(centroid);
            double allowed = Math.min(
                    Math.min(LONGEST, settings.siteEdge() + MeshSettings.GROWTH * away),
                    away < MeshSettings.NEAR * extent ? settings.innerEdge() : LONGEST);
            boolean thin =
                    edges.getMin() < Refiner.THIN * centre.distance(GlobeTriangulation.vector(mesh.from(3 * triangle)));
            if (thin || edges.getMax() > allowed) {
                Coordinate place = GlobeTriangulation.place(centre);
                nearest.add(site(triangle, centre));
                mesh.insert(mesh.locate(place, triangle), place);
            }
        }

        /** Of the sites that a triangle's corners know, the nearest to a place. */
        private Vector3D site(int triangle, Vector3D place) {
            return IntStream.range(3 * triangle, 3 * triangle + 3)
                    .mapToObj(edge -> nearest.get(mesh.origin(edge)))
                    .min(Comparator.comparingDouble(place::distanceSq))
                    .orElseThrow();
        }
    }
}
