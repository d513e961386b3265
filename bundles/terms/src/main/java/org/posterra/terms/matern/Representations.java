package org.posterra.terms.matern;

import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import org.posterra.core.Lazy;
import org.posterra.model.term.Guess;
import org.posterra.model.term.TermContext;
import org.posterra.space.Mesh;
import org.posterra.space.covariance.Matern;
import org.posterra.space.covariance.Stretch;
import org.posterra.space.meshing.MeshPlanner;

/** Chooses between holding a field at its sites and on a mesh, whichever is cheaper for the same accuracy. */
final class Representations {
    /** Up to so many sites are always the nodes themselves. */
    static final int FEW_SITES = 5000;

    /** Beyond so many a mesh is cheaper even with a node for each site, since its factor is far sparser. */
    private static final int MOST_SITES = 30_000;

    /** A slope beside another field has so many sites as nodes at most, since the two together cost eight times one. */
    static final int MOST_SITES_OF_A_SLOPE = 400;

    /** The nodes of a pilot fit's mesh: of a slope's, and of any other. */
    private static final int ROUGH_SLOPE_NODES = 400;

    private static final int ROUGH_NODES = 1500;

    /** A site's parents are chosen afresh for a field that is stretched by more than this. */
    private static final double TOLERATED_RATIO = 2;

    private final boolean directed;
    private final int mostSites;
    private final Request request;
    private final Layout layout;
    private final Guess guess;
    private final Optional<SliceBudget> budget;
    private final Lazy<MeshPlanner> planner;

    /**
     * Nodes, with their plan if they are a mesh's.
     *
     * @param turned whether they are sites whose parents were chosen for a stretch
     */
    record Choice(Nodes nodes, Optional<MeshPlanner.Plan> plan, boolean turned) {}

    /** For a field with so many periods, each of which has the same nodes. */
    Representations(Request request, boolean directed, Layout layout, TermContext context, int periods) {
        this.request = request;
        this.directed = directed;
        this.layout = layout;
        this.guess = context.guess();
        budget = Optional.of(SliceBudget.of(periods, context.used().rows(), guess.rough()))
                .filter(own -> periods > 1);
        boolean meshOnly = request.barrier() || layout.isOnGlobe();
        boolean secondary = !context.suffix().isEmpty()
                && context.terms().stream().filter(Spde::isCalledBy).count() > 1;
        mostSites = meshOnly ? 0 : secondary ? MOST_SITES_OF_A_SLOPE : MOST_SITES;
        boolean automatic = guess.rough() && (budget.isPresent() || meshOnly || secondary);
        int most = budget.map(SliceBudget::meshNodes)
                .orElse(!automatic ? MeshPlanner.MOST_NODES : secondary ? ROUGH_SLOPE_NODES : ROUGH_NODES);
        planner = new Lazy<>(() -> {
            MeshPlanner own = new MeshPlanner(
                            layout.all(),
                            layout.meshing(request.barrier()),
                            automatic ? OptionalInt.empty() : request.nodes(),
                            automatic ? OptionalDouble.empty() : request.maxEdge(),
                            context.progress())
                    .atMost(most, "more nodes in each of " + periods + " periods would take too long");
            return secondary ? own.sparing() : meshOnly ? own.betweenSites() : own;
        });
    }

    private Choice atSites(Matern field) {
        boolean turned = field.stretch().ratio() > TOLERATED_RATIO;
        return new Choice(
                new SiteNodes(layout.atSites(turned ? field.stretch() : Stretch.NONE), directed),
                Optional.empty(),
                turned);
    }

    private boolean affordsSites(int most) {
        return layout.sites().size()
                <= Math.min(
                        Math.min(most, mostSites),
                        budget.map(SliceBudget::sites).orElse(most));
    }

    /** The rows are shared among the periods. */
    private MeshPlanner.Demand demand(Matern field) {
        return planner.get()
                .demand(
                        field,
                        guess.information() / budget.map(SliceBudget::periods).orElse(1));
    }

    Request request() {
        return request;
    }

    Layout layout() {
        return layout;
    }

    Guess guess() {
        return guess;
    }

    Choice first(Matern field) {
        boolean few = affordsSites(FEW_SITES) && (guess.rough() || !request.setsMesh());
        return few ? atSites(field) : choose(field, 1);
    }

    /** A better choice for the field that was fitted on the last; empty if that one serves. */
    Optional<Choice> after(Choice last, Matern field) {
        if (last.plan.isEmpty() && !last.turned && field.stretch().ratio() > TOLERATED_RATIO) {
            return Optional.of(atSites(field));
        }
        return last.plan
                .filter(plan -> !planner.get().serves(plan, demand(field)))
                .map(plan -> choose(field, plan.round() + 1));
    }

    private Choice choose(Matern field, int round) {
        MeshPlanner.Demand demand = demand(field);
        if (!request.setsMesh() && affordsSites(MOST_SITES) && planner.get().savesNothing(demand)) {
            return atSites(field);
        }
        MeshPlanner.Plan plan = planner.get().plan(demand, round);
        Optional<Mesh> broad =
                field.scales() > 1 ? Optional.of(planner.get().broad(plan, field.range(1))) : Optional.empty();
        return new Choice(
                new MeshNodes(
                        plan.mesh(),
                        plan.settings().siteEdge(),
                        broad,
                        directed,
                        request.barrier() ? Optional.of(layout.studyArea()) : Optional.empty()),
                Optional.of(plan),
                false);
    }
}
