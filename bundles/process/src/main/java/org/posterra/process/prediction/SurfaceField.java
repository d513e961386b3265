package org.posterra.process.prediction;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.locationtech.jts.geom.Geometry;
import org.posterra.core.InputException;
import org.posterra.core.Lazy;
import org.posterra.core.Progress;
import org.posterra.core.Words;
import org.posterra.layers.Style;
import org.posterra.layers.frame.Frame;
import org.posterra.model.Design;
import org.posterra.predict.LocalCoefficient;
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
    static final List<String> BANDS = Stream.concat(
                    Statistic.MAPPED.stream().map(Statistic::label),
                    LocalCoefficient.PARTS.stream().map(Map.Entry::getKey))
            .toList();

    private final Frame frame;
    private final Optional<Geometry> boundary;
    private final SurfacePredictor surface;
    private final Optional<LocalCoefficient> local;
    private final Lazy<SurfacePredictor> ofLocal;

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
        Scenario given = prediction.scenario(design, frame);
        if (design.exposures().stream().anyMatch(given::gives)) {
            throw new InputException(
                    "A tile shows a rate, not a count. Do not hold " + Words.list(design.exposures()) + " with at.");
        }
        surface = new SurfacePredictor(predictor, given, call.progress());
        surface.assumptions().forEach(call::warn);
        local = LocalCoefficient.of(model.fit(), prediction.slope());
        ofLocal = new Lazy<>(() -> new SurfacePredictor(local().predictor(), Scenario.NONE, Progress.NONE));
    }

    private LocalCoefficient local() {
        return local.orElseThrow(
                () -> new InputException(
                        "The model has no coefficient that varies over the map. Name one as the slope, or choose another band."));
    }

    private static Optional<Map.Entry<String, Statistic>> part(String band) {
        return LocalCoefficient.PARTS.stream()
                .filter(part -> part.getKey().equals(band))
                .findFirst();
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
        return part(band)
                .map(part -> Labels.style(local(), part))
                .orElseGet(() -> new Labels(surface.predictor()).style(statistic(band)));
    }

    @Override
    public double[] at(Sites places, String band, Progress progress) {
        if (part(band).isPresent()) {
            return ofLocal.get()
                    .at(places, progress)
                    .get(part(band).orElseThrow().getValue());
        }
        if (!surface.statistics().contains(statistic(band))) {
            throw new InputException("The band " + band
                    + " is for new observations, and this model or quantity has none. Choose another.");
        }
        return surface.at(places, progress).get(statistic(band));
    }

    private static Statistic statistic(String band) {
        return Statistic.MAPPED.get(BANDS.indexOf(band));
    }
}
