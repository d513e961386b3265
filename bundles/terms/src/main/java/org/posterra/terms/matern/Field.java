package org.posterra.terms.matern;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.posterra.core.Words;
import org.posterra.core.json.JsonObject;
import org.posterra.model.prior.Hyperparameter;
import org.posterra.model.prior.Truth;
import org.posterra.model.term.Bounded;
import org.posterra.model.term.Reaching;
import org.posterra.model.term.Term;
import org.posterra.numeric.Vectors;
import org.posterra.space.covariance.Matern;
import org.posterra.space.meshing.MeshPlanner;

/** What the terms of {@code spde} share, whether or not they change with time: their parameters in space, on one choice of nodes. */
abstract class Field implements Bounded, Reaching {
    /** Below this range, in edges, a mesh knows only the product of sigma and range. */
    private static final double LEAST_RANGE = 0.1;

    /** Beyond this ratio a stretch only lines up sites that happen to lie in a row. */
    private static final double MOST_RATIO = 20;

    private static final int FEW_PLACES = 10;
    private static final int MANY_PLACES = 100;

    final FieldParameters parameters;
    final Representations representations;
    final Representations.Choice choice;
    final Layout layout;
    final Scope scope;

    Field(FieldParameters parameters, Representations representations, Representations.Choice choice) {
        this.parameters = parameters;
        this.representations = representations;
        this.choice = choice;
        layout = representations.layout();
        scope = new Scope(parameters.label(), layout::studyArea);
    }

    /** The same term on other nodes. */
    abstract Term on(Representations.Choice other);

    @Override
    public Optional<Term> adapt(double[] theta) {
        return representations.after(choice, parameters.field(theta)).map(this::on);
    }

    @Override
    public double logPriorCoupling(double[] theta) {
        return parameters.logPriorCoupling(theta);
    }

    @Override
    public Map<String, ToDoubleFunction<double[]>> combined() {
        return combined(
                parameters.list().stream().mapToDouble(Hyperparameter::start).toArray());
    }

    @Override
    public Map<String, ToDoubleFunction<double[]>> combined(double[] centre) {
        return parameters.combined(centre);
    }

    @Override
    public double[] internal(Truth truth) {
        return Vectors.join(
                parameters.internal(truth),
                hyperparameters().stream()
                        .skip(parameters.list().size())
                        .mapToDouble(truth::internal)
                        .toArray());
    }

    @Override
    public double reach(double[] theta) {
        Matern field = parameters.field(theta);
        return 1.4 * Math.max(field.range(0), field.range(field.scales() - 1));
    }

    @Override
    public double[] floors() {
        double[] floors = Vectors.filled(hyperparameters().size(), Double.NEGATIVE_INFINITY);
        if (choice.nodes() instanceof MeshNodes mesh) {
            floors[0] = Math.log(LEAST_RANGE * mesh.edge());
        }
        return floors;
    }

    @Override
    public double[] shortfall(double[] theta) {
        double[] shortfall = Bounded.super.shortfall(theta);
        double length = parameters.field(theta).stretch().logRatio();
        if (length > Math.log(MOST_RATIO)) {
            for (int j = 2 * parameters.scales(); j < parameters.list().size(); j++) {
                shortfall[j] = theta[j] * (Math.log(MOST_RATIO) / length - 1);
            }
        }
        return shortfall;
    }

    @Override
    public List<String> warnings(double[] theta) {
        Matern field = parameters.field(theta);
        double range = field.range(0);
        double extent = layout.sites().extent();
        List<String> warnings = new ArrayList<>();
        choice.plan()
                .flatMap(plan ->
                        plan.coarseness(range / Math.sqrt(field.stretch().ratio())))
                .ifPresent(warnings::add);
        if (layout.sites().size() >= MANY_PLACES
                && range < layout.sites().sideFor(layout.sites().size() / 2.0)) {
            warnings.add(
                    "The fitted range, " + Words.number(range)
                            + ", is no longer than the gaps between the data, so the field acts as each place's own noise. Specks at single places on"
                            + " the map are not a pattern. If the rows differ for reasons of their own, add those as covariates, or an iid() term on their ids.");
        }
        if (range > 2 * extent) {
            warnings.add("The fitted range, " + Words.number(range) + ", is far longer than the data's extent, "
                    + Words.number(extent) + ". The field acts as a trend, and its range and sigma rest on"
                    + " their priors.");
        }
        if (field.stretch().ratio() > MOST_RATIO) {
            warnings.add(
                    "The field reaches over " + Words.number(MOST_RATIO)
                            + " times as far along its direction as across it. That may only link sites which lie in a row, and streaks on the map are then no pattern. Compare it with a fit that has no direction.");
        }
        if (field.scales() > 1 && theta[2] < theta[0] + Math.log(2)) {
            warnings.add("The broad field's range, " + Words.number(Math.exp(theta[2]))
                    + ", is not clearly longer than the fine one's, " + Words.number(range)
                    + ", so the two cannot be told apart. The map holds, but spde() would give much the same.");
        }
        if (layout.sites().size() < FEW_PLACES) {
            warnings.add("The data lie at only " + layout.sites().size()
                    + " distinct places, too few to estimate a spatial field:"
                    + " the map between them rests on the priors.");
        }
        if (representations.request().barrier()) {
            layout.ashore().ifPresent(warnings::add);
        }
        return warnings;
    }

    String heldOn() {
        return choice.plan().isPresent() ? "mesh" : "sites";
    }

    /** The members {@code mesh} and {@code barrier} of a summary. */
    void describeNodes(JsonObject summary) {
        summary.put(
                "mesh",
                choice.plan()
                        .map(MeshPlanner.Plan::describe)
                        .orElseGet(() -> MeshPlanner.describeNone(layout.sites().size())));
        if (representations.request().barrier()) {
            summary.put(
                    Request.BARRIER,
                    layout.describeShore(choice.plan().orElseThrow().settings().siteEdge()));
        }
    }
}
