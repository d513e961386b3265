package org.posterra.process.prediction;

import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.geotools.data.simple.SimpleFeatureCollection;
import org.locationtech.jts.algorithm.locate.IndexedPointInAreaLocator;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Location;
import org.locationtech.jts.geom.MultiPolygon;
import org.locationtech.jts.geom.Polygon;
import org.osgi.service.component.annotations.Component;
import org.posterra.core.InputException;
import org.posterra.core.Words;
import org.posterra.core.style.ColourScale;
import org.posterra.core.style.Ramp;
import org.posterra.layers.NewLayer;
import org.posterra.layers.Style;
import org.posterra.layers.frame.Frame;
import org.posterra.predict.Contours;
import org.posterra.predict.Grid;
import org.posterra.predict.Statistic;
import org.posterra.process.call.Call;
import org.posterra.process.call.Operation;
import org.posterra.process.call.Port;
import org.posterra.process.inputs.PeriodRequest;
import org.posterra.process.inputs.Ports;
import org.posterra.process.inputs.SurfaceRequest;
import org.posterra.process.maps.PredictedSurface;
import org.posterra.process.modelfile.FittedModel;

/** {@code posterra:Hotspots}. */
@Component(service = Operation.class)
public final class HotspotsOperation implements Operation {
    private static final int MOST_LEVELS = 100;
    private static final Port<Double> PROBABILITY = Port.optional(
                    "probability", Double.class, "How sure it must be that a place is above the threshold.")
            .defaultingTo(0.9)
            .example("0.9");
    private static final Port<Double> LEVEL = Port.optional(
                    "level", Double.class, "A value of the mean at which contour bands meet.")
            .occurring(0, MOST_LEVELS)
            .defaultText("about eight round values");
    private static final Port<SimpleFeatureCollection> HOTSPOTS = Port.required(
            "hotspots",
            SimpleFeatureCollection.class,
            "The regions where the exceedance probability reaches the given one, largest first.");
    private static final Port<SimpleFeatureCollection> CONTOURS = Port.required(
            "contours",
            SimpleFeatureCollection.class,
            "Bands of the posterior mean, each with its lower and upper value.");

    @Override
    public String name() {
        return "Hotspots";
    }

    @Override
    public String title() {
        return "Outline where a threshold is very probably exceeded";
    }

    @Override
    public String description() {
        return "Returns polygons in which each place is above the threshold with at least the given probability, and"
                + " contour bands of the mean. The probability holds place by place; with --joint, for all the polygons at once."
                + " A place outside the hotspots is not thereby known to be low.";
    }

    @Override
    public List<Port<?>> inputs() {
        return Ports.join(
                List.of(Ports.MODEL, Ports.THRESHOLD.example("0.5"), PROBABILITY, LEVEL),
                Ports.without(SurfaceRequest.INPUTS, PeriodRequest.FORECAST),
                List.of(Ports.SEED));
    }

    @Override
    public List<Port<?>> outputs() {
        return List.of(HOTSPOTS, CONTOURS);
    }

    @Override
    public void run(Call call) {
        double probability = call.get(PROBABILITY);
        if (!(probability > 0 && probability < 1)) {
            throw new InputException("--probability is " + Words.number(probability)
                    + "; it must lie between 0 and 1: write 90% as 0.9.");
        }
        FittedModel model = FittedModel.read(call.get(Ports.MODEL), call.catalogue());
        PredictedSurface surface = new PredictedSurface(
                model,
                SurfaceRequest.of(call, model.frame()),
                false,
                call::warn,
                call.progress().part(0, 0.7));
        call.progress().report(0.7, "Tracing the outlines");
        call.put(HOTSPOTS, hotspots(call, model.frame(), surface, probability));
        call.put(CONTOURS, contours(call, model.frame(), surface));
    }

    private static SimpleFeatureCollection hotspots(
            Call call, Frame frame, PredictedSurface surface, double probability) {

        MultiPolygon regions =
                surface.clip(new Contours(surface.grid(), surface.band(Statistic.EXCEEDANCE)).atLeast(probability));
        NewLayer layer = new NewLayer("hotspots", Polygon.class, frame)
                .attribute("rank", Integer.class)
                .attribute("area", Double.class)
                .attribute("mean", Double.class)
                .attribute("exceedance", Double.class)
                .attribute("threshold", Double.class);
        List<Geometry> parts = IntStream.range(0, regions.getNumGeometries())
                .mapToObj(regions::getGeometryN)
                .sorted(Comparator.comparingDouble(frame::area).reversed())
                .toList();
        for (int k = 0; k < parts.size(); k++) {
            int[] cells = cellsOf(parts.get(k), surface.grid());
            IntToDoubleFunction areas = cell -> frame.shrinkage(
                    surface.grid().y(Math.floorDiv(cell, surface.grid().width())));
            layer.add(
                    parts.get(k),
                    k + 1,
                    frame.area(parts.get(k)),
                    average(surface.band(Statistic.MEAN), cells, areas),
                    average(surface.band(Statistic.EXCEEDANCE), cells, areas),
                    surface.threshold());
        }
        if (parts.isEmpty()) {
            call.warn("There are no hotspots: nowhere is the probability of exceeding "
                    + Words.number(surface.threshold()) + " as high as " + Words.number(probability) + ".");
        }
        return layer.features(surface.labels().style(Statistic.EXCEEDANCE));
    }

    /** The cells whose centres lie in a polygon; for a sliver that holds none, the cell that it lies in. */
    private static int[] cellsOf(Geometry polygon, Grid grid) {
        IndexedPointInAreaLocator locator = new IndexedPointInAreaLocator(polygon);
        Envelope box = polygon.getEnvelopeInternal();
        int[] cells = IntStream.rangeClosed(grid.row(box.getMaxY()), grid.row(box.getMinY()))
                .flatMap(row -> IntStream.rangeClosed(grid.column(box.getMinX()), grid.column(box.getMaxX()))
                        .filter(column ->
                                locator.locate(new Coordinate(grid.x(column), grid.y(row))) != Location.EXTERIOR)
                        .map(column -> row * grid.width() + column))
                .toArray();
        return cells.length > 0
                ? cells
                : new int[] {grid.row(box.centre().y) * grid.width() + grid.column(box.centre().x)};
    }

    private static double average(float[] band, int[] cells, IntToDoubleFunction areas) {
        int[] known =
                Arrays.stream(cells).filter(cell -> Float.isFinite(band[cell])).toArray();
        return Arrays.stream(known)
                        .mapToDouble(cell -> band[cell] * areas.applyAsDouble(cell))
                        .sum()
                / Arrays.stream(known).mapToDouble(areas).sum();
    }

    private static SimpleFeatureCollection contours(Call call, Frame frame, PredictedSurface surface) {
        float[] mean = surface.band(Statistic.MEAN);
        DoubleSummaryStatistics range = IntStream.range(0, mean.length)
                .mapToDouble(cell -> mean[cell])
                .filter(Double::isFinite)
                .summaryStatistics();
        DoubleStream wanted = call.all(LEVEL).isEmpty()
                ? Arrays.stream(ColourScale.fit(Ramp.LEVEL, mean.length, cell -> mean[cell])
                        .breaks())
                : call.all(LEVEL).stream().mapToDouble(Double::doubleValue);
        double[] levels = wanted.filter(level -> level > range.getMin() && level <= range.getMax())
                .sorted()
                .distinct()
                .toArray();
        List<MultiPolygon> bands = new Contours(surface.grid(), mean).bands(levels, call.progress());
        NewLayer layer = new NewLayer("contours", MultiPolygon.class, frame)
                .attribute("lower", Double.class)
                .attribute("upper", Double.class);
        for (int k = 0; k < bands.size(); k++) {
            MultiPolygon band = surface.clip(bands.get(k));
            if (!band.isEmpty()) {
                layer.add(
                        band, k == 0 ? range.getMin() : levels[k - 1], k == levels.length ? range.getMax() : levels[k]);
            }
        }
        return layer.features(new Style(
                "lower", surface.labels().ramp(Statistic.MEAN), surface.labels().title(Statistic.MEAN)));
    }
}
