package org.posterra.terms.matern;

import java.util.Optional;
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
    private final Lazy<MeshPlanner> planner;

    /** Nodes, with their plan if they are a mesh's. */
    record Choice(Nodes nodes, Optional<MeshPlanner.Plan> plan) {}

    Representations(Request request, Layout layout, TermContext context) {
        this.request = request;
        this.layout = layout;
        this.guess = context.guess();
        planner = new Lazy<>(() -> new MeshPlanner(
                layout.all(), context.boundary(), request.nodes(), request.maxEdge(), context.progress()));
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
        boolean few = layout.sites().size() <= FEW_SITES && (guess.rough() || !request.setsMesh());
        return few ? new Choice(layout.atSites(), Optional.empty()) : choose(field, 1);
    }

    /** A better choice for the field that was fitted on the last; empty if that one serves. */
    Optional<Choice> after(Choice last, Matern field) {
        return last.plan
                .filter(plan -> !planner.get().serves(plan, planner.get().demand(field, guess.information())))
                .map(plan -> choose(field, plan.round() + 1));
    }

    private Choice choose(Matern field, int round) {
        MeshPlanner.Demand demand = planner.get().demand(field, guess.information());
        if (!request.setsMesh()
                && layout.sites().size() <= MOST_SITES
                && planner.get().savesNothing(demand)) {
            return new Choice(layout.atSites(), Optional.empty());
        }
        MeshPlanner.Plan plan = planner.get().plan(demand, round);
        Optional<Mesh> broad =
                field.scales() > 1 ? Optional.of(planner.get().broad(plan, field.range(1))) : Optional.empty();
        return new Choice(new MeshNodes(plan.mesh(), plan.settings().siteEdge(), broad), Optional.of(plan));
    }
}
