package org.posterra.model.term;

import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.posterra.core.InputException;
import org.posterra.core.Progress;
import org.posterra.core.Words;
import org.posterra.core.json.JsonObject;
import org.posterra.space.Mesh;
import org.posterra.space.MeshSettings;
import org.posterra.space.Mesher;
import org.posterra.space.Sites;

/**
 * Chooses the mesh of a Matérn field. Accuracy needs edges that are short beside the field's range, which is unknown
 * before the fit. So a fit starts on a coarse {@link #pilot} and asks for the mesh that comes {@link #after} it, until
 * the mesh resolves the range that was fitted on it.
 */
public final class MeshPlanner {
    public static final int FEWEST_NODES = 50;
    public static final int MOST_NODES = 1_000_000;

    private static final int MOST_AUTOMATIC_NODES = 30_000;
    private static final int MOST_PILOT_NODES = 1000;
    private static final int MOST_MESHES = 5;
    /** Longest edges for each range: next to the data, elsewhere in the study area, and in the outer ring. */
    private static final double[] EDGES_PER_RANGE = {16, 6, 1.5};
    /** With fewer edges than this to a range, the field is visibly distorted. */
    private static final double FEWEST_EDGES_PER_RANGE = 5;

    private static final double MARGIN = 0.06;

    private final Mesher mesher;
    private final double extent;
    private final OptionalInt nodes;
    private final OptionalDouble maxEdge;
    private final Progress progress;

    /**
     * A mesh and what it was made for.
     *
     * @param round zero for the pilot, then one more for each mesh
     * @param limit what kept it from being as fine as the range asks, if anything
     */
    public record Plan(Mesh mesh, MeshSettings settings, double range, int round, Optional<String> limit) {
        /** A warning if the mesh is too coarse for a field of this range. */
        public Optional<String> coarseness(double fittedRange) {
            if (settings.siteEdge() <= fittedRange / FEWEST_EDGES_PER_RANGE) {
                return Optional.empty();
            }
            return Optional.of("The mesh is too coarse for the fitted range"
                    + limit.map(why -> " (" + why + ")").orElse("")
                    + ": its edges reach " + Words.number(settings.siteEdge()) + " near the data and the range is "
                    + Words.number(fittedRange) + ". The range is overstated and the map is too smooth and too sure."
                    + " Use spde(maxEdge=" + Words.number(fittedRange / 10) + "), or a smaller study area.");
        }

        public JsonObject describe() {
            return new JsonObject()
                    .put("nodes", mesh.nodes().size())
                    .put("triangles", mesh.triangles())
                    .put("maxEdgeAtData", settings.siteEdge())
                    .put("maxEdge", settings.innerEdge())
                    .put("extension", settings.extension());
        }
    }

    /** At most one of {@code nodes} and {@code maxEdge} may be given; with neither the mesh is automatic. */
    public MeshPlanner(
            Sites sites, Optional<Geometry> boundary, OptionalInt nodes, OptionalDouble maxEdge, Progress progress) {
        requireSpread(sites);
        if (nodes.isPresent() && maxEdge.isPresent()) {
            throw new InputException("A mesh is set by its nodes or by its maxEdge, not by both. Keep one.");
        }
        Envelope box = sites.envelope();
        if (boundary.isPresent() && !boundary.get().getEnvelopeInternal().intersects(box)) {
            throw new InputException("The boundary is nowhere near the data. Check the CRS of both layers.");
        }
        this.mesher = new Mesher(sites, boundary);
        this.extent = sites.extent();
        this.nodes = nodes;
        this.maxEdge = maxEdge;
        this.progress = progress;
    }

    /** Refuses sites that are all in one place, up to a millionth of a unit. */
    public static void requireSpread(Sites sites) {
        if (!(sites.extent() > 1e-6)) {
            throw new InputException("All the points are in one place, so there is no spatial pattern to fit. Check"
                    + " the coordinates, or fit a formula without spde().");
        }
    }

    /** A cheap first mesh. */
    public Plan pilot() {
        double range = extent / 2;
        Plan plan = within(settings(range), Math.min(MOST_PILOT_NODES, 2 * nodes.orElse(MOST_PILOT_NODES)), range, 0);
        // A maxEdge that cannot be met should be refused before any fitting, not after the pilot.
        maxEdge.ifPresent(edge -> refuseTinyEdge(edge, mesher.studyArea(MARGIN * extent)));
        return plan;
    }

    /** The next mesh for a range fitted on {@code last}; empty if that one serves. */
    public Optional<Plan> after(Plan last, double fittedRange) {
        // A coarse mesh overstates the range, so aim a little below it.
        double range = onLadder(last.coarseness(fittedRange).isPresent() ? 0.8 * fittedRange : fittedRange);
        boolean chosenByUser = nodes.isPresent() || maxEdge.isPresent();
        boolean tooCoarse = !chosenByUser && last.limit.isEmpty() && range < last.range / 1.3;
        boolean tooNarrow = range > 2 * last.range;
        boolean again = last.round == 0 || (last.round < MOST_MESHES && (tooCoarse || tooNarrow));
        return again ? Optional.of(plan(range, last.round + 1)) : Optional.empty();
    }

    /** The mesh for a field of a known range; by default a fifth of the data's extent. */
    public Plan forRange(OptionalDouble range) {
        return plan(range.orElse(extent / 5), 1);
    }

    /** Rounds to a quarter of a doubling, so that rounding errors in a fitted range seldom change the mesh. */
    private double onLadder(double range) {
        double doublings = Math.rint(4 * Math.log(range / extent) / Math.log(2)) / 4;
        return extent * StrictMath.pow(2, Math.max(-14, Math.min(1, doublings)));
    }

    private MeshSettings settings(double range) {
        double resolved = Math.min(range, extent / 2);
        double siteEdge = resolved / EDGES_PER_RANGE[0];
        return new MeshSettings(
                siteEdge,
                resolved / EDGES_PER_RANGE[1],
                range / EDGES_PER_RANGE[2],
                0.4 * siteEdge,
                MARGIN * extent,
                1.5 * range);
    }

    private Plan plan(double range, int round) {
        MeshSettings ideal = settings(range);
        if (nodes.isPresent()) {
            return nearest(ideal, nodes.getAsInt(), range, round);
        }
        if (maxEdge.isEmpty()) {
            return within(ideal, MOST_AUTOMATIC_NODES, range, round);
        }
        double edge = Math.min(maxEdge.getAsDouble(), extent);
        MeshSettings settings = new MeshSettings(
                edge,
                edge,
                Math.max(edge, ideal.outerEdge()),
                0.4 * edge,
                ideal.margin(),
                Math.max(edge, ideal.extension()));
        Mesh mesh = mesher.mesh(settings, MOST_NODES, progress).orElseThrow(() -> tinyEdge(edge));
        return new Plan(mesh, settings, range, round, Optional.of("maxEdge was set"));
    }

    private static void refuseTinyEdge(double edge, double area) {
        if (area / (edge * edge) > MOST_NODES) {
            throw tinyEdge(edge);
        }
    }

    private static InputException tinyEdge(double edge) {
        return new InputException("A maxEdge of " + Words.number(edge) + " would need more than " + MOST_NODES
                + " mesh nodes, which is the limit. It is in metres (plane units under --crs none); make it longer.");
    }

    /** The ideal mesh, or the first of ever coarser ones that has at most so many nodes. */
    private Plan within(MeshSettings ideal, int mostNodes, double range, int round) {
        double factor = 1;
        for (int attempt = 0; attempt < 100; attempt++) {
            MeshSettings settings = coarsen(ideal, factor);
            Optional<Mesh> mesh = mesher.mesh(settings, mostNodes, progress);
            if (mesh.isPresent()) {
                Optional<String> limit = Optional.of("automatic meshes stop at " + mostNodes + " nodes");
                return new Plan(mesh.get(), settings, range, round, attempt == 0 ? Optional.empty() : limit);
            }
            factor *= 1.25;
        }
        throw new InputException("The study area cannot be meshed with " + mostNodes + " nodes. Simplify the boundary,"
                + " or allow more with spde(nodes=).");
    }

    /** Searches for the scale that gives a number of nodes, which falls about as the square of the edge. */
    private Plan nearest(MeshSettings ideal, int wanted, double range, int round) {
        double uniformEdge = Math.sqrt(3 * mesher.studyArea(ideal.margin()) / wanted);
        MeshSettings first = coarsen(ideal, uniformEdge / ideal.siteEdge());
        Plan last = within(first, 4 * wanted + MOST_PILOT_NODES, range, round);
        Plan best = last;
        for (int attempt = 0; attempt < 8 && miss(best, wanted) > 0.02; attempt++) {
            double factor = Math.pow((double) last.mesh.nodes().size() / wanted, 0.55);
            last = within(coarsen(last.settings, factor), 4 * wanted + MOST_PILOT_NODES, range, round);
            best = miss(last, wanted) < miss(best, wanted) ? last : best;
        }
        return new Plan(best.mesh, best.settings, range, round, Optional.of("nodes was set"));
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
