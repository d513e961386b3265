package org.posterra.process.prediction;

import java.util.List;
import java.util.Optional;
import org.locationtech.jts.geom.Geometry;
import org.posterra.core.InputException;
import org.posterra.core.Progress;
import org.posterra.core.Words;
import org.posterra.layers.Style;
import org.posterra.layers.frame.Frame;
import org.posterra.model.Design;
import org.posterra.predict.Predictor;
import org.posterra.predict.Scenario;
import org.posterra.predict.Statistic;
import org.posterra.predict.SurfacePredictor;
import org.posterra.process.call.Call;
import org.posterra.process.fit.FitInputs;
import org.posterra.process.fit.FitRequest;
import org.posterra.process.inputs.Ports;
import org.posterra.process.inputs.PredictionRequest;
import org.posterra.process.maps.Labels;
import org.posterra.process.maps.PredictedSurface;
import org.posterra.process.modelfile.FittedModel;
import org.posterra.process.tiles.Field;
import org.posterra.process.tiles.Shared;
import org.posterra.space.Sites;

/** The values of {@link PredictedSurface}'s rasters at any place, for the tiles of a map server. */
final class SurfaceField implements Field {
    static final List<String> BANDS =
            Statistic.MAPPED.stream().map(Statistic::label).toList();

    private final Frame frame;
    private final Optional<Geometry> boundary;
    private final SurfacePredictor surface;

    SurfaceField(Call call, Shared shared) {
        PredictionRequest prediction = PredictionRequest.of(call);
        FittedModel model = shared.once(
                FittedModel.class,
                Ports.without(FitInputs.of(call.catalogue(), List.of()), Ports.THRESHOLD),
                () -> new FitRequest(call, prediction).fit(prediction::check, call.progress()));
        frame = model.frame();
        boundary = model.boundary();
        Predictor predictor = prediction.predictor(model.fit());
        Design design = predictor.fit().design();
        Scenario given = prediction.covariates().scenario(design, frame);
        if (design.exposures().stream().anyMatch(given::gives)) {
            throw new InputException(
                    "A tile shows a rate, not a count. Do not hold " + Words.list(design.exposures()) + " with at.");
        }
        surface = new SurfacePredictor(predictor, given, call.progress());
        surface.assumptions().forEach(call::warn);
    }

    @Override
    public Frame frame() {
        return frame;
    }

    @Override
    public Optional<Geometry> boundary() {
        return boundary;
    }

    @Override
    public Style style(String band) {
        return new Labels(surface.predictor()).style(statistic(band));
    }

    @Override
    public double[] at(Sites places, String band, Progress progress) {
        if (!surface.statistics().contains(statistic(band))) {
            throw new InputException("The band " + band
                    + " is for the response of a model that is not of survival times. Choose another.");
        }
        return surface.at(places, progress).get(statistic(band));
    }

    private static Statistic statistic(String band) {
        return Statistic.MAPPED.get(BANDS.indexOf(band));
    }
}
