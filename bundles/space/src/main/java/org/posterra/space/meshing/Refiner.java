package org.posterra.space.meshing;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;
import org.locationtech.jts.algorithm.Distance;
import org.locationtech.jts.algorithm.Orientation;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Triangle;
import org.posterra.core.Progress;
import org.posterra.space.Sites;
import org.posterra.space.nearness.SiteIndex;

/**
 * Delaunay refinement (Ruppert 1995): a triangle that is too large or too thin gets a node at its circumcentre, unless
 * that lies behind or close to a boundary segment, which is halved instead.
 *
 * <p>It ends on any input, sharp corners included, because no segment is halved and no triangle refined below a least
 * length, and because the number of nodes is capped.
 */
final class Refiner {
    static final double THIN = 2 * Math.sin(Math.toRadians(MeshSettings.SMALLEST_ANGLE));
    private static final int BETWEEN_CHECKS = 4096;

    private final Triangulation mesh;
    private final MeshSettings settings;
    private final SiteIndex.Search nearest;
    private final Coordinate[] sites;
    private final Progress progress;
    private final double leastLength;
    private final Deque<Integer> queue = new ArrayDeque<>();
    private boolean[] queued = new boolean[64];

    Refiner(Triangulation mesh, MeshSettings settings, Coordinate[] sites, Progress progress) {
        this.mesh = mesh;
        this.settings = settings;
        this.sites = sites;
        this.nearest = new SiteIndex(new Sites(
                        Arrays.stream(sites).mapToDouble(site -> site.x).toArray(),
                        Arrays.stream(sites).mapToDouble(site -> site.y).toArray()))
                .search(1);
        this.progress = progress;
        this.leastLength = Math.min(settings.cutoff(), settings.margin()) / 8;
    }

    /** Adds the sites and refines; false if that would take more than {@code mostNodes} nodes. */
    boolean refine(int mostNodes) {
        for (int i = 0; i < sites.length && mesh.vertexCount() <= mostNodes; i++) {
            addSite(sites[i]);
            checkCancelled(i);
        }
        IntStream.range(0, mesh.triangleCount()).forEach(this::enqueue);
        mesh.onChange(this::enqueue);
        for (int step = 0; !queue.isEmpty() && mesh.vertexCount() <= mostNodes; step++) {
            int triangle = queue.poll();
            queued[triangle] = false;
            if (isKept(triangle)) {
                improve(triangle);
            }
            checkCancelled(step);
        }
        return mesh.vertexCount() <= mostNodes;
    }

    /** The triangles of the study area, or those of the ring and the holes. */
    int[] triangles(boolean inner) {
        return IntStream.range(0, mesh.triangleCount())
                .filter(t -> isKept(t) && isInner(t) == inner)
                .toArray();
    }

    private void checkCancelled(int step) {
        if (step % BETWEEN_CHECKS == 0) {
            progress.checkCancelled();
        }
    }

    private void enqueue(int triangle) {
        if (triangle >= queued.length) {
            queued = Arrays.copyOf(queued, 2 * triangle);
        }
        if (!queued[triangle]) {
            queued[triangle] = true;
            queue.add(triangle);
        }
    }

    private boolean isInner(int triangle) {
        return mesh.depth(triangle) > 0 && mesh.depth(triangle) % 2 == 0;
    }

    private boolean isKept(int triangle) {
        return settings.extension() > 0 ? mesh.depth(triangle) > 0 : isInner(triangle);
    }

    private void addSite(Coordinate site) {
        int triangle = mesh.locate(site);
        if (!isKept(triangle)) {
            return;
        }
        for (int edge : cavityRim(triangle, site)) {
            double distance = mesh.isFixed(edge)
                    ? Distance.pointToSegment(site, mesh.from(edge), mesh.to(edge))
                    : length(site, mesh.from(edge));
            if (distance < settings.cutoff()) {
                return;
            }
        }
        mesh.insert(triangle, site);
    }

    private void improve(int triangle) {
        Coordinate a = mesh.from(3 * triangle);
        Coordinate b = mesh.from(3 * triangle + 1);
        Coordinate c = mesh.from(3 * triangle + 2);
        double shortest = Math.min(length(a, b), Math.min(length(b, c), length(c, a)));
        double longest = Math.max(length(a, b), Math.max(length(b, c), length(c, a)));
        Coordinate centre = Triangle.circumcentre(a, b, c);
        Coordinate centroid = Triangle.centroid(a, b, c);
        boolean thin = shortest < THIN * length(centre, a) && shortest > leastLength;
        if (!(thin || isTooLong(longest, triangle, centroid)) || !Double.isFinite(centre.x + centre.y)) {
            return;
        }
        int reached = walk(triangle, centroid, centre);
        int obstacle = reached < 0 ? -1 - reached : encroachedSegment(reached, centre);
        if (obstacle >= 0 && halve(obstacle)) {
            enqueue(triangle);
        } else if (reached >= 0) {
            mesh.insert(reached, centre);
        }
    }

    private boolean isTooLong(double longest, int triangle, Coordinate centroid) {
        boolean inner = isInner(triangle)
                && (settings.extension() > 0
                        || longest <= settings.innerEdge()
                        || nearest.at(centroid.x, centroid.y).squaredDistance(0)
                                < MeshSettings.NEAR * MeshSettings.NEAR);
        if (longest > (inner ? settings.innerEdge() : settings.outerEdge())) {
            return true;
        }
        double reach = (longest - settings.siteEdge()) / MeshSettings.GROWTH;
        return reach > 0 && Math.sqrt(nearest.at(centroid.x, centroid.y).squaredDistance(0)) < reach * (1 - 1e-12);
    }

    /** Follows a straight line to its end and returns the triangle there, or -1 - edge for a segment in the way. */
    private int walk(int start, Coordinate from, Coordinate to) {
        int triangle = start;
        while (true) {
            int exit = -1;
            for (int edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
                if (mesh.side(edge, to) < 0 && (exit < 0 || straddles(edge, from, to))) {
                    exit = edge;
                }
            }
            if (exit < 0) {
                return triangle;
            }
            if (mesh.isFixed(exit)) {
                return -1 - exit;
            }
            triangle = mesh.twin(exit) / 3;
        }
    }

    private boolean straddles(int edge, Coordinate from, Coordinate to) {
        return Orientation.index(from, to, mesh.from(edge)) <= 0 && Orientation.index(from, to, mesh.to(edge)) > 0;
    }

    /** A segment long enough to halve whose diametral circle holds the place, or -1. */
    private int encroachedSegment(int triangle, Coordinate place) {
        for (int edge : cavityRim(triangle, place)) {
            Coordinate a = mesh.from(edge);
            Coordinate b = mesh.to(edge);
            if (mesh.isFixed(edge)
                    && length(a, b) > leastLength
                    && (a.x - place.x) * (b.x - place.x) + (a.y - place.y) * (b.y - place.y) < 0) {
                return edge;
            }
        }
        return -1;
    }

    private boolean halve(int segment) {
        Coordinate a = mesh.from(segment);
        Coordinate b = mesh.to(segment);
        Coordinate middle = new Coordinate((a.x + b.x) / 2, (a.y + b.y) / 2);
        boolean possible = length(a, b) > leastLength && mesh.canSplit(segment, middle);
        if (possible) {
            mesh.split(segment, middle);
        }
        return possible;
    }

    /** The half-edges that a new node here would be joined to. The triangles between them form a tree. */
    private List<Integer> cavityRim(int triangle, Coordinate place) {
        List<Integer> rim = new ArrayList<>();
        Deque<Integer> open = new ArrayDeque<>(List.of(3 * triangle, 3 * triangle + 1, 3 * triangle + 2));
        while (!open.isEmpty()) {
            int edge = open.pop();
            int beyond = mesh.twin(edge);
            if (!mesh.isFixed(edge) && mesh.side(edge, place) >= 0 && mesh.inCircle(beyond / 3, place)) {
                open.push(Triangulation.next(beyond));
                open.push(Triangulation.previous(beyond));
            } else {
                rim.add(edge);
            }
        }
        return rim;
    }

    /** Not {@code Coordinate.distance}: a square root is exactly rounded on every platform, and hypot is not. */
    private static double length(Coordinate a, Coordinate b) {
        return Math.sqrt((a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y));
    }
}
