package org.posterra.process.prediction;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.locationtech.jts.geom.Geometry;
import org.posterra.layers.Layer;
import org.posterra.layers.RasterSampler;
import org.posterra.layers.frame.Frame;
import org.posterra.model.Fit;
import org.posterra.model.data.Support;
import org.posterra.model.data.Table;
import org.posterra.numeric.Vectors;
import org.posterra.predict.AreaPredictor;
import org.posterra.predict.Predictions;
import org.posterra.predict.Predictor;
import org.posterra.predict.Scenario;
import org.posterra.predict.Statistic;
import org.posterra.process.call.Call;
import org.posterra.process.cells.Weighing;
import org.posterra.process.inputs.Ports;

/**
 * The mean of a prediction over each of some polygons, and its total where that means something.
 *
 * @param more the columns that only polygons have
 */
record PolygonMeans(Predictions predictions, Map<String, double[]> more) {
    /** The table is the layer's, in the frame. */
    static PolygonMeans of(
            Call call,
            Predictor predictor,
            Scenario scenario,
            Layer layer,
            Table table,
            Frame frame,
            Optional<RasterSampler> weights) {
        List<Geometry> polygons = layer.polygons(frame);
        AreaPredictor.Result result = new AreaPredictor(
                        predictor,
                        scenario,
                        weights.map(raster -> new AreaPredictor.Weights(raster::sample, raster::cellSize)))
                .predict(table, polygons, call.get(Ports.SEED), call.progress());
        Map<String, double[]> more = new LinkedHashMap<>(Map.of("covered", result.covered()));
        Fit fit = predictor.fit();
        boolean adds = fit.overview()
                .ratePer()
                .map(unit -> unit.equals(Support.PEOPLE) == weights.isPresent())
                .orElse(fit.design().periods().isPresent() && weights.isEmpty());
        if (adds) {
            double[] sizes = Weighing.totals(polygons, frame, weights, call::warn);
            for (Statistic statistic : List.of(Statistic.MEAN, Statistic.Q025, Statistic.Q975)) {
                more.put(
                        statistic == Statistic.MEAN ? "total" : "total_" + statistic.label(),
                        Vectors.map(result.predictions().get(statistic), sizes, (mean, size) -> mean * size));
            }
        }
        return new PolygonMeans(result.predictions(), more);
    }
}
