package org.posterra.process.prediction;

import java.util.List;
import java.util.Map;
import org.geotools.coverage.grid.GridCoverage2D;
import org.posterra.core.Lazy;
import org.posterra.core.json.Json;
import org.posterra.layers.Coverages;
import org.posterra.layers.frame.Frame;
import org.posterra.predict.Change;
import org.posterra.predict.Grid;
import org.posterra.predict.LocalCoefficient;
import org.posterra.predict.Statistic;
import org.posterra.process.call.Call;
import org.posterra.process.call.Port;
import org.posterra.process.inputs.PeriodRequest;
import org.posterra.process.inputs.Ports;
import org.posterra.process.inputs.PredictionRequest;
import org.posterra.process.maps.Labels;
import org.posterra.process.maps.PredictedSurface;
import org.posterra.process.maps.Rasters;
import org.posterra.process.maps.SurfaceSeries;
import org.posterra.process.modelfile.FittedModel;

/** Gives a call the rasters of a surface, and their description. */
final class SurfaceOutputs {
    private static final Map<Statistic, String> DESCRIPTIONS = Map.of(
            Statistic.MEAN,
            "The posterior mean.",
            Statistic.SD,
            "The posterior standard deviation.",
            Statistic.Q025,
            "The lower limit of the 95% credible interval of the mean.",
            Statistic.Q975,
            "The upper limit of the 95% credible interval of the mean.",
            Statistic.EXCEEDANCE,
            "The probability that the mean is above the threshold.",
            Statistic.OBS_Q025,
            "The lower limit of the 95% interval of a new observation.",
            Statistic.OBS_Q975,
            "The upper limit of the 95% interval of a new observation.",
            Statistic.OBS_EXC,
            "The probability that a new observation is above the threshold.",
            Statistic.PRESENCE,
            "For a family with a part for zeros: the probability that a new observation is above zero.");
    private static final Port<String> DESCRIPTION = Port.required(
                    "surface",
                    String.class,
                    "What the surface shows: its grid, threshold, held covariates and no-data counts.")
            .file("json", Ports.JSON);

    static final List<Port<?>> PORTS = Ports.join(
            Statistic.MAPPED.stream().map(SurfaceOutputs::raster).toList(),
            List.of(DESCRIPTION),
            SurfaceSeries.STATISTICS.stream().map(SurfaceOutputs::series).toList(),
            Change.BANDS.stream().map(SurfaceOutputs::change).toList(),
            LocalCoefficient.PARTS.stream().map(SurfaceOutputs::slope).toList());

    private SurfaceOutputs() {}

    private static Port<GridCoverage2D> raster(Statistic statistic) {
        String description = DESCRIPTIONS.getOrDefault(statistic, "");
        return !Statistic.OF_QUANTITY.contains(statistic)
                ? Port.optional(statistic.label(), GridCoverage2D.class, description)
                : Port.required(statistic.label(), GridCoverage2D.class, description);
    }

    private static Port<GridCoverage2D> series(Statistic statistic) {
        return Port.optional(
                        statistic.label() + "_series",
                        GridCoverage2D.class,
                        "For a field through time: " + statistic.label()
                                + " with a band for each period, or on the command line a file for each.")
                .with("series", "true");
    }

    private static Port<GridCoverage2D> change(Change.Part part) {
        return Port.optional(
                part.label(),
                GridCoverage2D.class,
                "For a field through time: "
                        + switch (part) {
                            case CHANGE -> "the mean at the main period less that at the first.";
                            case CHANGE_SD -> "the standard deviation of that change.";
                            case RISE -> "the probability that the change is above zero.";
                        });
    }

    private static Port<GridCoverage2D> slope(Map.Entry<String, Statistic> part) {
        return Port.optional(
                part.getKey(),
                GridCoverage2D.class,
                "For a coefficient that varies over the map: "
                        + switch (part.getValue()) {
                            case SD -> "its standard deviation.";
                            case EXCEEDANCE -> "the probability that it is positive.";
                            default -> "its posterior mean.";
                        });
    }

    private static void publish(Call call, SurfaceSeries made, Grid grid, Frame frame, Labels labels) {
        PeriodRequest.Chosen chosen = made.chosen();
        for (Statistic statistic : SurfaceSeries.STATISTICS) {
            call.offer(
                    series(statistic),
                    () -> Coverages.series(
                            made.bands(statistic),
                            chosen.periods(),
                            chosen.all(),
                            grid,
                            frame,
                            labels.style(statistic)));
        }
        for (Change.Part part : made.hasChange() ? Change.BANDS : List.<Change.Part>of()) {
            call.offer(
                    change(part),
                    () -> Coverages.wrap(made.band(part), grid, frame, labels.style(part, chosen.span())));
        }
    }

    /** The coverages take over the surface's arrays, so it must not be read afterwards. */
    static void publish(Call call, FittedModel model, PredictedSurface surface) {
        call.put(DESCRIPTION, Json.write(surface.describe(call.warnings())));

        surface.series().ifPresent(made -> publish(call, made, surface.grid(), model.frame(), surface.labels()));
        LocalCoefficient.of(model.fit(), call.find(PredictionRequest.SLOPE)).ifPresent(local -> {
            Lazy<Rasters> made =
                    new Lazy<>(() -> surface.rasters(local, call.progress().part(1, 1)));
            LocalCoefficient.PARTS.forEach(part -> call.offer(
                    slope(part), () -> made.get().coverage(part.getValue(), model.frame(), Labels.style(local, part))));
        });
        for (Statistic statistic : surface.statistics()) {
            call.offer(
                    raster(statistic),
                    () -> surface.rasters()
                            .coverage(statistic, model.frame(), surface.labels().style(statistic)));
        }
    }
}
