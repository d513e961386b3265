package org.posterra.process.kriging;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.geotools.coverage.grid.GridCoverage2D;
import org.geotools.data.simple.SimpleFeatureCollection;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.osgi.service.component.annotations.Component;
import org.posterra.core.InputException;
import org.posterra.core.Words;
import org.posterra.core.json.JsonObject;
import org.posterra.layers.Coverages;
import org.posterra.layers.Layer;
import org.posterra.layers.Style;
import org.posterra.layers.frame.Crs;
import org.posterra.layers.frame.Frame;
import org.posterra.model.LeftOut;
import org.posterra.numeric.Vectors;
import org.posterra.predict.Grid;
import org.posterra.process.call.Call;
import org.posterra.process.call.Operation;
import org.posterra.process.call.Port;
import org.posterra.process.inputs.Boundaries;
import org.posterra.process.inputs.GridRequest;
import org.posterra.process.inputs.Ports;
import org.posterra.process.inputs.Storage;
import org.posterra.process.maps.Painter;
import org.posterra.process.modelfile.FittedModel;
import org.posterra.process.outputs.Reports;
import org.posterra.process.outputs.Summaries;
import org.posterra.process.tiles.Field;
import org.posterra.process.tiles.Shared;
import org.posterra.process.tiles.Tiled;
import org.posterra.report.BriefReport;
import org.posterra.report.MapFigure;
import org.posterra.space.Sites;

/** {@code posterra:IndicatorKriging}. */
@Component(service = Operation.class)
public final class IndicatorKrigingOperation implements Tiled {
    private static final int MOST_THRESHOLDS = 9;
    private static final int MOST_GLOBAL = 300;
    private static final int DEFAULT_NEIGHBOURS = 32;
    private static final int MOST_NEIGHBOURS = 2000;
    private static final int MOST_LOCAL = 200;

    private static final Port<Double> THRESHOLD = Port.optional(
                    "threshold",
                    Double.class,
                    "The level whose probability is wanted. Results for a second end in _2, and so on.")
            .occurring(0, MOST_THRESHOLDS)
            .defaultText("none, for an attribute of yes and no")
            .example("0");
    private static final Port<Integer> NEIGHBOURS = Port.optional(
                    "neighbours", Integer.class, "From how many nearest points each place is predicted.")
            .defaultText("all, or " + DEFAULT_NEIGHBOURS + " if there are more than " + MOST_GLOBAL);
    private static final Port<SimpleFeatureCollection> TARGETS =
            Port.optional("targets", SimpleFeatureCollection.class, "Where to predict, instead of on a grid.");
    private static final Port<SimpleFeatureCollection> PREDICTIONS = Port.optional(
            "predictions",
            SimpleFeatureCollection.class,
            "The targets with their probabilities and kriging standard deviations.");
    private static final Port<String> SUMMARY =
            Summaries.port("The variograms, the leave-one-out error and the corrections that were made.");
    private static final Port<String> MODEL = Port.required(
                    "model", String.class, "The leave-one-out errors for the first threshold, for compare.")
            .file("posterra", Ports.JSON);

    private static final List<Port<GridCoverage2D>> RASTERS = IntStream.range(0, 2 * MOST_THRESHOLDS)
            .mapToObj(k -> Port.optional(
                    (k % 2 == 0 ? "mean" : "sd") + VariogramRequest.suffix(k / 2),
                    GridCoverage2D.class,
                    (k % 2 == 0 ? "The probability" : "The kriging standard deviation")
                            + (k < 2 ? "." : " for threshold " + (k / 2 + 1) + ".")))
            .toList();

    @Override
    public String name() {
        return "IndicatorKriging";
    }

    @Override
    public String title() {
        return "Map the probability of passing a threshold, by kriging";
    }

    @Override
    public String description() {
        return "Turns a measured attribute into yes and no at each threshold, and kriges that from its variogram. It takes no covariates and honours"
                + " the data exactly. Its standard deviation is that of a new yes or no, and depends only on where the points are.";
    }

    @Override
    public List<Port<?>> inputs() {
        return Ports.join(
                List.of(
                        VariogramRequest.DATA,
                        VariogramRequest.ATTRIBUTE,
                        THRESHOLD.common(),
                        VariogramRequest.SIDE.common(),
                        Ports.CRS_NAME.common()),
                Ports.under(
                        "Variogram",
                        List.of(
                                VariogramRequest.VARIOGRAM,
                                VariogramRequest.CUTOFF,
                                VariogramRequest.WIDTH,
                                NEIGHBOURS,
                                Ports.SEED,
                                Reports.COMMAND)),
                Ports.under(
                        "Map",
                        List.of(
                                TARGETS.common(),
                                GridRequest.CELL_SIZE.common(),
                                GridRequest.BBOX,
                                Ports.BOUNDARY
                                        .defaultText("the data's bounding box")
                                        .common())));
    }

    @Override
    public List<Port<?>> outputs() {
        return Ports.join(List.copyOf(RASTERS), List.of(PREDICTIONS, SUMMARY, MODEL, Reports.REPORT));
    }

    @Override
    public List<String> bands() {
        return RASTERS.stream().map(Port::name).toList();
    }

    @Override
    public Field field(Call call, Shared shared) {
        IndicatorPredictor predictor = kriged(call);
        Envelope box = predictor.request.sites.envelope();
        return predictor.field(boundary(call, predictor)
                .or(() -> Optional.of(new GeometryFactory().toGeometry(box)).filter(area -> area.getArea() > 0)));
    }

    private static IndicatorPredictor kriged(Call call) {
        return new IndicatorPredictor(call, call.all(THRESHOLD), places -> neighbours(call, places));
    }

    private static int neighbours(Call call, int places) {
        int count = call.has(NEIGHBOURS)
                ? call.within(NEIGHBOURS, 2, MOST_NEIGHBOURS)
                : places <= MOST_GLOBAL ? places : DEFAULT_NEIGHBOURS;
        if (count > MOST_LOCAL && count < places) {
            throw new InputException("--neighbours is " + count + "; a local neighbourhood has at most " + MOST_LOCAL
                    + " points. Use fewer, or all " + places + " if that is at most " + MOST_NEIGHBOURS + ".");
        }
        return count;
    }

    @Override
    public void run(Call call) {
        long started = System.nanoTime();
        if (call.has(TARGETS)
                && Stream.<Port<?>>of(GridRequest.CELL_SIZE, GridRequest.BBOX, Ports.BOUNDARY)
                        .anyMatch(call::has)) {
            throw new InputException("Give either --targets, or a grid by --cell-size, --bbox and --boundary.");
        }
        IndicatorPredictor predictor = kriged(call);
        List<MapFigure> maps = call.has(TARGETS) ? atTargets(call, predictor) : onGrid(call, predictor);
        List<LeftOut> errors = IntStream.range(0, predictor.analyses.size())
                .mapToObj(k -> predictor.leftOut(k, call.progress()))
                .toList();
        JsonObject criteria = new JsonObject();
        IntStream.range(0, errors.size())
                .forEach(k -> criteria.put(
                        "looRmse" + VariogramRequest.suffix(k), errors.get(k).rmse()));
        VariogramRequest.Analysis first = predictor.analyses.get(0);
        double flat = Math.sqrt(StatUtils.variance(Vectors.select(first.values(), predictor.request.rows)));
        String verdict = "Left out, the indicator of " + first.title() + " is typically missed by "
                + Words.number(errors.get(0).rmse()) + " (RMSE); its mean alone would miss by " + Words.number(flat)
                + ".";
        JsonObject summary = predictor
                .request
                .summary(predictor.analyses)
                .put("criteria", criteria)
                .put("neighbours", predictor.neighbours)
                .put("corrections", predictor.corrections(call::warn))
                .put("verdict", verdict);
        call.put(SUMMARY, Summaries.finish(summary, call, started));
        call.put(MODEL, FittedModel.writeKriging(first.best().text(), errors.get(0), call.warnings()));
        call.offer(
                Reports.REPORT,
                () -> BriefReport.html(
                        "Indicator kriging of " + predictor.request.name(),
                        verdict,
                        predictor.request.rows.length,
                        maps,
                        predictor.analyses.stream()
                                .map(VariogramRequest.Analysis::plot)
                                .toList(),
                        Reports.circumstances(call, predictor.request.frame)));
    }

    private static List<MapFigure> atTargets(Call call, IndicatorPredictor predictor) {
        Frame frame = predictor.request.frame;
        Layer layer =
                Layer.read(call.get(TARGETS), "targets", Optional.empty(), Optional.of(frame.dataCrs()), call::warn);
        layer.noteShapes();
        Sites places = layer.table(frame).sites();
        Envelope near = predictor.request.sites.envelope();
        near.expandBy(near.getDiameter() / 2);
        long far = IntStream.range(0, places.size())
                .filter(i -> !near.covers(places.x()[i], places.y()[i]))
                .count();
        if (far == places.size()) {
            throw new InputException("None of the targets is near the data. They were read in " + Crs.name(layer.crs())
                    + "; check that.");
        }
        if (far > 0) {
            call.warn("Far from all the data, " + Words.count(far, "target") + " get little more than a mean.");
        }
        double[][] results = predictor.at(places, call.progress());
        Map<String, double[]> columns = new LinkedHashMap<>();
        IntStream.range(0, results.length)
                .forEach(k -> columns.put(predictor.style(k).attribute(), results[k]));
        call.put(PREDICTIONS, layer.with(PREDICTIONS.name(), columns, predictor.style(0)));
        return IntStream.range(0, results.length)
                .mapToObj(k -> Painter.of(places)
                        .paint(
                                predictor.style(k).title(),
                                "",
                                results[k],
                                predictor.style(k).ramp()))
                .toList();
    }

    private static Optional<Geometry> boundary(Call call, IndicatorPredictor predictor) {
        Optional<Geometry> boundary = Boundaries.read(call, predictor.request.frame);
        if (boundary.filter(area -> !area.getEnvelopeInternal().intersects(predictor.request.sites.envelope()))
                .isPresent()) {
            throw new InputException("The --boundary is nowhere near the data. Check the CRS of both layers.");
        }
        return boundary;
    }

    private static List<MapFigure> onGrid(Call call, IndicatorPredictor predictor) {
        Frame frame = predictor.request.frame;
        Optional<Geometry> boundary = boundary(call, predictor);
        Grid grid = GridRequest.of(call)
                .choose(
                        frame,
                        boundary.map(Geometry::getEnvelopeInternal).orElseGet(predictor.request.sites::envelope),
                        1,
                        call::warn);
        Storage.requireHeap(grid, 1);
        float[][] bands = predictor.on(grid, boundary, call.progress());
        List<MapFigure> maps = new ArrayList<>();
        for (int k = 0; k < bands.length; k++) {
            Style style = predictor.style(k);
            maps.add(new MapFigure(style.title(), "", grid.envelope())
                    .raster(grid, bands[k], style.ramp())
                    .dots(predictor.request.sites));
            call.put(RASTERS.get(k), Coverages.wrap(bands[k], grid, frame, style));
        }
        return maps;
    }
}
