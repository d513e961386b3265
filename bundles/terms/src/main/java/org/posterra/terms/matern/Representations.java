package org.posterra.terms.matern;

import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import org.posterra.core.Lazy;
import org.posterra.model.term.Guess;
import org.posterra.model.term.TermContext;
import org.posterra.space.Mesh;
import org.posterra.space.covariance.Matern;
import org.posterra.space.meshing.MeshPlanner;

/** Chooses between holding a field at its sites and on a mesh, whichever is cheaper for the same accuracy. */
final class Representations {
    /** Up to so many sites are always the nodes themselves. */
    static final int FEW_SITES = 5000;

    /** Beyond so many a mesh is cheaper even with a node for each site, since its factor is far sparser. */
    private static final int MOST_SITES = 30_000;

    private final Request request;
    private final Layout layout;
    private final Guess guess;
    private final Optional<SliceBudget> budget;
    private final Lazy<MeshPlanner> planner;

    /** Nodes, with their plan if they are a mesh's. */
    record Choice(Nodes nodes, Optional<MeshPlanner.Plan> plan) {}

    /** For a field with so many periods, each of which has the same nodes. */
    Representations(Request request, Layout layout, TermContext context, int periods) {
        this.request = request;
        this.layout = layout;
        this.guess = context.guess();
        budget = Optional.of(SliceBudget.of(periods, context.used().rows(), guess.rough()))
                .filter(own -> periods > 1);
        boolean automatic = budget.isPresent() && guess.rough();
        planner = new Lazy<>(() -> new MeshPlanner(
                        layout.all(),
                        context.boundary(),
                        automatic ? OptionalInt.empty() : request.nodes(),
                        automatic ? OptionalDouble.empty() : request.maxEdge(),
                        context.progress())
                .atMost(
                        budget.map(SliceBudget::meshNodes).orElse(MeshPlanner.MOST_NODES),
                        "more nodes in each of " + periods + " periods would take too long"));
    }

    private boolean affordsSites(int most) {
        return layout.sites().size()
                <= Math.min(most, budget.map(SliceBudget::sites).orElse(most));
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
        return few ? new Choice(layout.atSites(), Optional.empty()) : choose(field, 1);
    }

    /** A better choice for the field that was fitted on the last; empty if that one serves. */
    Optional<Choice> after(Choice last, Matern field) {
        return last.plan
                .filter(plan -> !planner.get().serves(plan, demand(field)))
                .map(plan -> choose(field, plan.round() + 1));
    }

    private Choice choose(Matern field, int round) {
        MeshPlanner.Demand demand = demand(field);
        if (!request.setsMesh() && affordsSites(MOST_SITES) && planner.get().savesNothing(demand)) {
            return new Choice(layout.atSites(), Optional.empty());
        }
        MeshPlanner.Plan plan = planner.get().plan(demand, round);
        Optional<Mesh> broad =
                field.scales() > 1 ? Optional.of(planner.get().broad(plan, field.range(1))) : Optional.empty();
        return new Choice(new MeshNodes(plan.mesh(), plan.settings().siteEdge(), broad), Optional.of(plan));
    }
}
