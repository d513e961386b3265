package org.posterra.space.meshing;

import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import org.locationtech.jts.geom.Geometry;
import org.posterra.core.InputException;
import org.posterra.core.Progress;
import org.posterra.core.Words;
import org.posterra.core.json.JsonObject;
import org.posterra.space.Mesh;
import org.posterra.space.Sites;
import org.posterra.space.covariance.Matern;
import org.posterra.space.nearness.SnappedSites;

/**
 * Chooses the mesh of a Matérn field. At the data its edges are short beside the range, and beside the finest detail that
 * the data can show, but no shorter than the sites are apart. Away from the data they grow quickly.
 */
public final class MeshPlanner {
    public static final int FEWEST_NODES = 50;
    public static final int MOST_NODES = 1_000_000;

    /** How far the study area reaches past the sites' hull, in extents, when no boundary is given. */
    public static final double MARGIN = 0.06;

    private static final int MOST_MESHES = 4;

    /** The longest edge at the data is at most the range over this, and in the study area the extent over the next. */
    private static final double EDGES_PER_RANGE = 10;

    private static final double EDGES_PER_EXTENT = 12;

    /** With fewer edges than this to a range, the field is visibly distorted. */
    private static final double FEWEST_EDGES_PER_RANGE = 5;

    /** The most for (k h)^4, with h the edge and k the wavenumber at which signal and noise are equal. */
    private static final double RESOLUTION = 8;

    /** A square as wide as the longest edge of a mesh with a node for each site holds so many sites. */
    private static final double SITES_PER_SQUARE = 2.25;

    /** What a fit needs for each node, mostly for its factors. */
    private static final double BYTES_PER_NODE = 12_000;

    /** A mesh with a node for each of so many sites is quick to fit. */
    private static final double AFFORDABLE_SITES = 3000;

    private final SnappedSites sites;
    private final Meshing mesher;
    private final double extent;
    private final OptionalInt nodes;
    private final OptionalDouble maxEdge;
    private final Progress progress;
    private int most = MOST_NODES;
    private String whyMost = "";
    private double leastShare = 1;
    private double edgesPerRange = EDGES_PER_RANGE;

    /**
     * What a field asks of a mesh.
     *
     * @param edge the longest at the data
     * @param reach the longest range, which sets the width of the outer ring
     */
    public record Demand(double edge, double reach) {}

    /**
     * A mesh and what it was made for.
     *
     * @param round one for the first mesh, and one more for each after it
     * @param limit what kept it from being as fine as was asked, if anything
     */
    public record Plan(Mesh mesh, MeshSettings settings, Demand demand, int round, Optional<String> limit) {
        /** A warning if the mesh is too coarse for a field of this range. One with a node for each site may be coarser. */
        public Optional<String> coarseness(double fittedRange) {
            if (settings.siteEdge() <= fittedRange / (limit.isPresent() ? FEWEST_EDGES_PER_RANGE : 2)) {
                return Optional.empty();
            }
            return Optional.of("The mesh is too coarse for the fitted range"
                    + limit.map(why -> " (" + why + ")").orElse("")
                    + ": its edges reach " + Words.number(settings.siteEdge()) + " near the data and the range is "
                    + Words.number(fittedRange) + ". The range is overstated and the map is too smooth and too sure."
                    + " Use spde(maxEdge=" + Words.number(fittedRange / 10) + "), or a smaller study area.");
        }

        public JsonObject describe() {
            return MeshPlanner.describe(
                    mesh.nodes().size(),
                    mesh.triangles(),
                    settings.siteEdge(),
                    settings.innerEdge(),
                    settings.extension());
        }
    }

    /** The member {@code mesh} of a summary, for nodes that need no triangles. */
    public static JsonObject describeNone(int nodes) {
        return describe(nodes, 0, 0, 0, 0);
    }

    private static JsonObject describe(int nodes, int triangles, double siteEdge, double innerEdge, double extension) {
        return new JsonObject()
                .put("nodes", nodes)
                .put("triangles", triangles)
                .put("maxEdgeAtData", siteEdge)
                .put("maxEdge", innerEdge)
                .put("extension", extension);
    }

    /** At most one of {@code nodes} and {@code maxEdge} may be given; with neither the mesh is automatic. */
    public MeshPlanner(
            SnappedSites sites,
            Optional<Geometry> boundary,
            OptionalInt nodes,
            OptionalDouble maxEdge,
            Progress progress) {
        this(sites, new Mesher(sites, boundary), nodes, maxEdge, progress);
    }

    /** The same with any way of meshing. */
    public MeshPlanner(
            SnappedSites sites, Meshing mesher, OptionalInt nodes, OptionalDouble maxEdge, Progress progress) {
        if (nodes.isPresent() && maxEdge.isPresent()) {
            throw new InputException("A mesh is set by its nodes or by its maxEdge, not by both. Keep one.");
        }
        this.sites = sites;
        this.mesher = mesher;
        this.extent = sites.extent();
        this.nodes = nodes;
        this.maxEdge = maxEdge;
        this.progress = progress;
    }

    /** Keeps an automatic mesh to so many nodes. A warning of its coarseness gives the reason. */
    public MeshPlanner atMost(int count, String why) {
        most = count;
        whyMost = why;
        return this;
    }

    /** For a field that cannot be held at its sites: if they are few, edges may be shorter than the gaps between them. */
    public MeshPlanner betweenSites() {
        leastShare = Math.max(0.35, Math.min(1, Math.sqrt(sites.size() / AFFORDABLE_SITES)));
        return this;
    }

    /** For a field that is dear and seldom well known: its edges are short only if the data can show detail. */
    public MeshPlanner sparing() {
        edgesPerRange = FEWEST_EDGES_PER_RANGE / 2;
        return this;
    }

    /** Refuses a boundary that does not meet the sites' bounding box. */
    public static void requireNear(Optional<Geometry> boundary, Sites sites) {
        if (boundary.isPresent() && !boundary.get().getEnvelopeInternal().intersects(sites.envelope())) {
            throw new InputException("The boundary is nowhere near the data. Check the CRS of both layers.");
        }
    }

    /** Refuses sites that are all in one place, up to a millionth of a unit. */
    public static void requireSpread(Sites sites) {
        if (!(sites.extent() > 1e-6)) {
            throw new InputException("All the points are in one place, so there is no spatial pattern to fit. Check"
                    + " the coordinates, or fit a formula without spde().");
        }
    }

    /**
     * What a field asks for, if each row gives its linear predictor so much precision. Its spectrum falls as
     * 4 pi sigma^2 kappa^2 / k^4, and that of the noise is one over the precision for each unit of area.
     */
    public Demand demand(Matern field, double information) {
        double range = field.range(0) / Math.sqrt(field.stretch().ratio());
        double edge = Math.min(range / edgesPerRange, extent / 2 / EDGES_PER_RANGE);
        double signal = 32 * Math.PI * field.scale(0).variance() / (range * range);
        double spacing = leastShare * sites.sideFor(sites.size() / SITES_PER_SQUARE);
        while (edge > spacing
                && signal * information * sites.rows() / sites.occupied(edge) * edge * edge > RESOLUTION) {
            edge /= 1.05;
        }
        double reach = Math.min(
                2 * extent,
                Math.sqrt(field.stretch().ratio()) * Math.max(field.range(0), field.range(field.scales() - 1)));
        return new Demand(Math.max(onLadder(edge), Math.min(spacing, extent / 20)), onLadder(reach));
    }

    /** Whether a mesh for this demand would have about as many nodes as there are sites, and so save nothing. */
    public boolean savesNothing(Demand demand) {
        return sites.occupied(demand.edge) > sites.size() / 3.0;
    }

    /** Whether a mesh serves for what the field fitted on it asks. */
    public boolean serves(Plan last, Demand demand) {
        boolean tooCoarse = last.limit.isEmpty() && demand.edge < last.demand.edge / 1.45;
        return last.round == MOST_MESHES || !(tooCoarse || demand.reach > 1.8 * last.demand.reach);
    }

    /** The mesh for a field of a known range. */
    public Plan forRange(double range) {
        return plan(new Demand(Math.max(extent / (1 << 18), Math.min(range, extent / 2) / EDGES_PER_RANGE), range), 1);
    }

    /** Rounds to a quarter of a doubling, so that rounding errors in a fitted range seldom change the mesh. */
    private double onLadder(double length) {
        double doublings = Math.rint(4 * Math.log(length / extent) / Math.log(2)) / 4;
        return extent * StrictMath.pow(2, Math.max(-18, doublings));
    }

    private MeshSettings settings(double edge, double extension) {
        double inner = Math.max(edge, extent / EDGES_PER_EXTENT);
        return new MeshSettings(edge, inner, Math.max(inner, extension / 2), 0.4 * edge, MARGIN * extent, extension);
    }

    public Plan plan(Demand demand, int round) {
        MeshSettings ideal = settings(demand.edge, 1.5 * demand.reach);
        if (nodes.isPresent()) {
            return nearest(ideal, nodes.getAsInt(), demand, round);
        }
        if (maxEdge.isEmpty()) {
            int affordable = (int) Math.min(MOST_NODES, Runtime.getRuntime().maxMemory() / BYTES_PER_NODE);
            int useful = 3 * sites.size() + 50_000;
            return within(
                    ideal,
                    Math.min(most, Math.min(affordable, useful)),
                    demand,
                    round,
                    most < Math.min(affordable, useful)
                            ? whyMost
                            : affordable < useful
                                    ? "there is memory for no more nodes, which JAVA_OPTS=-Xmx can change"
                                    : "the sites are too scattered for more nodes");
        }
        double edge = Math.min(maxEdge.getAsDouble(), extent);
        MeshSettings settings = new MeshSettings(
                edge,
                edge,
                Math.max(edge, demand.reach / 1.5),
                0.4 * edge,
                ideal.margin(),
                Math.max(edge, ideal.extension()));
        Mesh mesh = mesher.mesh(settings, MOST_NODES, progress).orElseThrow(() -> tinyEdge(edge));
        return new Plan(mesh, settings, demand, round, Optional.of("maxEdge was set"));
    }

    /** The coarse mesh of a second, broad field. It covers the first mesh. */
    public Mesh broad(Plan fine, double range) {
        MeshSettings first = fine.settings;
        double edge = Math.max(3 * first.siteEdge(), onLadder(Math.min(range, extent) / 24));
        MeshSettings ideal = settings(Math.min(edge, extent / 2), 1.5 * (first.extension() + first.margin()));
        return new MeshPlanner(sites, mesher.beside(first), nodes, maxEdge, progress)
                .within(ideal, Math.max(1000, fine.mesh.nodes().size()), fine.demand, 1, "")
                .mesh;
    }

    private static InputException tinyEdge(double edge) {
        return new InputException("A maxEdge of " + Words.number(edge) + " would need more than " + MOST_NODES
                + " mesh nodes, which is the limit. It is in metres (plane units under --crs none); make it longer.");
    }

    /** The ideal mesh, or the first of ever coarser ones that has at most so many nodes. */
    private Plan within(MeshSettings ideal, int mostNodes, Demand demand, int round, String limit) {
        double factor = 1;
        for (int attempt = 0; attempt < 100; attempt++) {
            MeshSettings settings = coarsen(ideal, factor);
            Optional<Mesh> mesh = mesher.mesh(settings, mostNodes, progress);
            if (mesh.isPresent()) {
                return new Plan(
                        mesh.get(), settings, demand, round, attempt == 0 ? Optional.empty() : Optional.of(limit));
            }
            factor *= 1.25;
        }
        throw new InputException("The study area cannot be meshed with " + mostNodes + " nodes. Simplify the boundary,"
                + " or allow more with spde(nodes=).");
    }

    /** Searches for the scale that gives a number of nodes, which falls about as the square of the edge. */
    private Plan nearest(MeshSettings ideal, int wanted, Demand demand, int round) {
        String limit = "nodes was set";
        int cap = 4 * wanted + 1000;
        double uniformEdge = Math.sqrt(3 * mesher.studyArea(ideal.margin()) / wanted);
        MeshSettings first = coarsen(ideal, uniformEdge / ideal.siteEdge());
        Plan last = within(first, cap, demand, round, limit);
        Plan best = last;
        for (int attempt = 0; attempt < 8 && miss(best, wanted) > 0.02; attempt++) {
            double factor = Math.pow((double) last.mesh.nodes().size() / wanted, 0.55);
            last = within(coarsen(last.settings, factor), cap, demand, round, limit);
            best = miss(last, wanted) < miss(best, wanted) ? last : best;
        }
        return new Plan(best.mesh, best.settings, demand, round, Optional.of(limit));
    }

    private static double miss(Plan plan, int wanted) {
        return Math.abs(plan.mesh.nodes().size() - wanted) / (double) wanted;
    }

    /** The margin and the ring are kept at least an edge wide, or they would force small triangles themselves. */
    private static MeshSettings coarsen(MeshSettings settings, double factor) {
        MeshSettings scaled = settings.coarser(factor);
        return new MeshSettings(
                scaled.siteEdge(),
                scaled.innerEdge(),
                scaled.outerEdge(),
                scaled.cutoff(),
                Math.max(scaled.margin(), scaled.siteEdge() / 2),
                Math.max(scaled.extension(), scaled.innerEdge()));
    }
}
