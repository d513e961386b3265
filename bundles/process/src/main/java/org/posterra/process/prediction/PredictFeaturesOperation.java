package org.posterra.process.prediction;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.geotools.coverage.grid.GridCoverage2D;
import org.geotools.data.simple.SimpleFeatureCollection;
import org.osgi.service.component.annotations.Component;
import org.posterra.core.InputException;
import org.posterra.core.Memory;
import org.posterra.core.Words;
import org.posterra.layers.Layer;
import org.posterra.layers.frame.Crs;
import org.posterra.layers.frame.Frame;
import org.posterra.model.Design;
import org.posterra.model.data.Table;
import org.posterra.predict.Predictions;
import org.posterra.predict.Predictor;
import org.posterra.predict.Scenario;
import org.posterra.predict.Statistic;
import org.posterra.process.call.Call;
import org.posterra.process.call.Operation;
import org.posterra.process.call.Port;
import org.posterra.process.cells.Weighing;
import org.posterra.process.inputs.Covariates;
import org.posterra.process.inputs.MissingCodeWarnings;
import org.posterra.process.inputs.PeriodRequest;
import org.posterra.process.inputs.Ports;
import org.posterra.process.inputs.PredictionRequest;
import org.posterra.process.maps.Labels;
import org.posterra.process.modelfile.FittedModel;
import org.posterra.process.modelfile.Targets;

/** {@code posterra:PredictFeatures}. */
@Component(service = Operation.class)
public final class PredictFeaturesOperation implements Operation {
    private static final int MOST_USUAL_PERIODS = 60;

    private static final Port<SimpleFeatureCollection> TARGETS = Port.required(
                    "targets",
                    SimpleFeatureCollection.class,
                    "Where to predict, with the model's covariates as attributes. With no CRS of its own it is in the data's.")
            .example("examples/junctions.geojson");
    private static final Port<GridCoverage2D> WEIGHTS = Port.optional(
                    "weights",
                    GridCoverage2D.class,
                    "A population raster by which to weight the mean over each polygon.")
            .defaultText("by area");
    private static final Port<SimpleFeatureCollection> PREDICTIONS = Port.required(
            "predictions",
            SimpleFeatureCollection.class,
            "The targets with their predicted means, intervals and exceedance probabilities.");

    @Override
    public String name() {
        return "PredictFeatures";
    }

    @Override
    public String title() {
        return "Predict from a fitted model at the features of a layer";
    }

    @Override
    public String description() {
        return "Adds to each target the mean response, its standard deviation, its 95% interval and the probability of"
                + " exceeding a threshold. Targets outside the study area are predicted and counted; those with a missing"
                + " covariate are left empty and counted. A polygon gets the mean over its area, with an interval from joint posterior draws.";
    }

    @Override
    public List<Port<?>> inputs() {
        return List.of(
                Ports.MODEL,
                TARGETS,
                Ports.THRESHOLD,
                PredictionRequest.JOINT,
                Ports.TIME,
                WEIGHTS,
                Ports.CRS_NAME,
                Ports.COVARIATE,
                Ports.COVARIATE_NAME,
                Ports.AT,
                PeriodRequest.PERIOD,
                PeriodRequest.FORECAST,
                Ports.SEED);
    }

    @Override
    public List<Port<?>> outputs() {
        return List.of(PREDICTIONS);
    }

    @Override
    public int rank() {
        return 1;
    }

    @Override
    public void run(Call call) {
        FittedModel model = FittedModel.read(call.get(Ports.MODEL), call.catalogue());
        Frame frame = model.frame();
        PredictionRequest request = PredictionRequest.of(call);
        Predictor predictor = request.predictor(model.fit());
        Scenario scenario = request.covariates().scenario(model.fit().design(), frame);
        Layer layer = throughTime(
                Targets.read(call, call.get(TARGETS), "targets", model),
                request,
                model.fit().design(),
                scenario,
                call);
        Table table = layer.table(frame);
        Covariates.require(model.fit().design().covariates(), table, scenario);
        model.fit()
                .design()
                .covariates()
                .forEach(covariate -> MissingCodeWarnings.give(covariate.name(), table, call::warn));
        call.progress().report(0.1, "Predicting");
        Predictions predictions;
        Map<String, double[]> more = new LinkedHashMap<>();
        if (layer.isPolygons()) {
            PolygonMeans means = PolygonMeans.of(
                    call, predictor, scenario, layer, table, frame, Weighing.population(call, WEIGHTS, frame));
            predictions = means.predictions();
            more.putAll(means.more());
        } else if (call.find(WEIGHTS).isPresent()) {
            throw new InputException("--weights is for averaging over polygons, and not every target is a polygon.");
        } else {
            layer.noteShapes();
            predictions = predictor.predict(scenario.applyTo(table), call.progress());
        }
        if (predictions.tally().totalMissing() == table.rows()) {
            throw new InputException("None of the targets can be predicted: "
                    + String.join("; ", predictions.tally().missing().keySet()) + ". They were read in "
                    + Crs.name(layer.crs()) + "; check that, or fit with a --boundary that covers them.");
        }
        if (predictions.tally().remote() == table.rows()) {
            call.warn(
                    "None of the targets lies in the study area, so they get little but the overall level. They were read in "
                            + Crs.name(layer.crs()) + "; check that.");
        }
        predictions.tally().featureWarnings().forEach(call::warn);
        Map<String, double[]> columns = Layer.columnsOf(predictions);
        columns.putAll(more);
        call.put(PREDICTIONS, layer.with("predictions", columns, new Labels(predictor, true).style(Statistic.MEAN)));
    }

    /** Targets that have no time of their own, or for which periods are named, get a row for each period. */
    private static Layer throughTime(
            Layer targets, PredictionRequest request, Design design, Scenario scenario, Call call) {
        return request.periods()
                .choose(design, Scenario.NONE, MOST_USUAL_PERIODS)
                .filter(chosen -> request.periods().isGiven()
                        || !(scenario.gives(chosen.periods().attribute())
                                || targets.attributes()
                                        .has(List.of(chosen.periods().attribute()))))
                .map(chosen -> {
                    if (scenario.gives(chosen.periods().attribute())) {
                        throw new InputException(
                                "The time is given both with --at and with --period or --forecast. Leave out --at.");
                    }
                    Memory.require(
                            1000.0 * chosen.all().size() * targets.attributes().rows(),
                            "A row for each target and period",
                            "name fewer with --period");
                    call.warn("Each target has a row for each of "
                            + Words.count(chosen.all().size(), "period") + " of "
                            + Words.quote(chosen.periods().attribute()) + ".");
                    return targets.repeatedFor(chosen.periods().attribute(), chosen.labels());
                })
                .orElse(targets);
    }
}
