package org.posterra.process;

import java.util.List;
import java.util.Map;
import org.geotools.coverage.grid.GridCoverage2D;
import org.posterra.predict.Statistic;
import org.posterra.process.call.Call;
import org.posterra.process.call.Operation;
import org.posterra.process.call.Port;
import org.posterra.process.layer.Coverages;

/** {@code posterra:PredictSurface}. */
final class PredictSurfaceOperation implements Operation {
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
            "The probability that a new observation is above the threshold.");

    @Override
    public String name() {
        return "PredictSurface";
    }

    @Override
    public String title() {
        return "Map a fitted model as rasters";
    }

    @Override
    public String description() {
        return "Predicts at the centre of each cell of a grid: the mean, its standard deviation, its 95% interval and the"
                + " probability of exceeding a threshold. The obs_ rasters give the same for a new observation. A"
                + " covariate with no raster is held at a stated value. Cells outside the study area are no-data.";
    }

    @Override
    public List<Port<?>> inputs() {
        return Ports.join(List.of(Ports.MODEL), Mapping.INPUTS);
    }

    @Override
    public List<Port<?>> outputs() {
        return Ports.join(
                Statistic.MAPPED.stream()
                        .<Port<?>>map(PredictSurfaceOperation::raster)
                        .toList(),
                List.of(Mapping.DESCRIPTION));
    }

    private static Port<GridCoverage2D> raster(Statistic statistic) {
        String description = DESCRIPTIONS.getOrDefault(statistic, "");
        return Statistic.OF_OBSERVATION.contains(statistic)
                ? Port.optional(statistic.label(), GridCoverage2D.class, description)
                : Port.required(statistic.label(), GridCoverage2D.class, description);
    }

    @Override
    public void run(Call call) {
        FittedModel model = FittedModel.read(call.get(Ports.MODEL), call.catalogue());
        publish(call, model, new Mapping(call, model, call.progress()));
    }

    /** The coverages take over the surface's arrays, so it must not be read afterwards. */
    static void publish(Call call, FittedModel model, Mapping mapping) {
        mapping.describe();

        for (Statistic statistic : mapping.statistics()) {
            call.offer(
                    raster(statistic),
                    () -> Coverages.wrap(
                            mapping.surface().band(statistic),
                            mapping.surface().grid(),
                            model.frame(),
                            mapping.labels().style(statistic)));
        }
    }
}
