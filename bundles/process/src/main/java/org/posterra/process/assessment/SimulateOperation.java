package org.posterra.process.assessment;

import java.util.List;
import org.geotools.data.simple.SimpleFeatureCollection;
import org.osgi.service.component.annotations.Component;
import org.posterra.assess.Simulation;
import org.posterra.core.InputException;
import org.posterra.core.style.Ramp;
import org.posterra.layers.Layer;
import org.posterra.layers.Style;
import org.posterra.model.Catalogue;
import org.posterra.model.prior.Truth;
import org.posterra.process.areas.Study;
import org.posterra.process.call.Call;
import org.posterra.process.call.Operation;
import org.posterra.process.call.Port;
import org.posterra.process.fit.DependsOnPlugins;
import org.posterra.process.fit.FitInputs;
import org.posterra.process.fit.FitRequest;
import org.posterra.process.inputs.Ports;
import org.posterra.process.modelfile.FittedModel;
import org.posterra.process.modelfile.Targets;

/** {@code posterra:Simulate}. */
@Component(service = Operation.class)
public final class SimulateOperation implements DependsOnPlugins {
    private static final Port<String> FORMULA =
            Port.optional("formula", String.class, "The model to draw from. Its left names the new attribute.");
    private static final Port<String> PARAMETER = Port.optional(
                    "parameter",
                    String.class,
                    "NAME=VALUE for every parameter of the formula, as summary.json names them.")
            .repeatable();
    private static final Port<String> MODEL = Port.optional(
                    "model", String.class, "Instead of a formula, a fit to draw from.")
            .file("posterra", Ports.JSON)
            .example("out/model.posterra");
    private static final Port<Double> FOLLOW_UP = Port.optional(
                    "followUp", Double.class, "For survival: each time is censored at a uniform time up to this.")
            .defaultText("no censoring");
    private static final Port<SimpleFeatureCollection> SIMULATED = Port.required(
            "simulated",
            SimpleFeatureCollection.class,
            "The data with the drawn response, and the true_eta and true_mean behind it.");

    @Override
    public String name() {
        return "Simulate";
    }

    @Override
    public String title() {
        return "Draw responses from a model";
    }

    @Override
    public String description() {
        return "Adds a simulated response to a layer of places and covariates: from a formula with given parameters, whose random effects are drawn afresh,"
                + " or from one posterior draw of a fit. Use it to try a design before collecting data, or to see whether a fit could have produced yours.";
    }

    @Override
    public List<Port<?>> inputs(Catalogue installed) {
        return Ports.join(
                List.of(
                        Ports.DATA,
                        FORMULA.common(),
                        PARAMETER.common(),
                        FitInputs.family(installed)
                                .defaultText("none; a formula needs one")
                                .common(),
                        FitInputs.LINK,
                        FitInputs.TRIALS.withoutExample().common(),
                        MODEL.common(),
                        FOLLOW_UP,
                        Ports.CRS_NAME.common(),
                        Ports.SEED.common()),
                Ports.under("Areas", Study.INPUTS));
    }

    @Override
    public List<Port<?>> outputs() {
        return List.of(SIMULATED);
    }

    @Override
    public void run(Call call) {
        boolean fromFormula = Ports.join(
                        List.of(FORMULA, PARAMETER, FitInputs.FAMILY, FitInputs.LINK, FitInputs.TRIALS), Study.INPUTS)
                .stream()
                .anyMatch(call::has);
        if (call.has(MODEL) ? fromFormula : !call.has(FORMULA)) {
            throw new InputException(
                    "Give either --formula with its --family and every --parameter, or --model alone.");
        }
        Layer layer;
        Simulation simulation;
        if (fromFormula) {
            FitRequest request = new FitRequest(call);
            if (request.fitted().support().isPresent()) {
                throw new InputException(
                        "Events cannot be simulated: simulate draws a value at each given place. Name a response, and a family for it.");
            }
            layer = request.study().layer();
            simulation = Simulation.of(
                    request.model(),
                    request.table(),
                    new Truth(call.all(PARAMETER)),
                    call.positive(FOLLOW_UP),
                    call.catalogue(),
                    call.progress());
        } else {
            FittedModel model = FittedModel.read(call.get(MODEL), call.catalogue());
            layer = Targets.read(call, call.get(Ports.DATA), "data", model);
            simulation = Simulation.of(
                    model.fit(),
                    layer.table(model.frame()),
                    call.positive(FOLLOW_UP),
                    call.get(Ports.SEED),
                    call.catalogue(),
                    call.progress());
        }
        simulation.warnings().forEach(call::warn);
        String response = simulation.columns().keySet().iterator().next();
        call.put(
                SIMULATED,
                layer.with(
                        SIMULATED.name(),
                        simulation.columns(),
                        new Style(response, Ramp.LEVEL, "Simulated " + response)));
    }
}
