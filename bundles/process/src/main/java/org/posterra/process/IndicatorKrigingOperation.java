package org.posterra.process;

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
import org.posterra.core.InputException;
import org.posterra.core.Words;
import org.posterra.core.json.JsonObject;
import org.posterra.model.LeftOut;
import org.posterra.numeric.Vectors;
import org.posterra.predict.Grid;
import org.posterra.process.call.Call;
import org.posterra.process.call.Port;
import org.posterra.process.crs.Crs;
import org.posterra.process.crs.Frame;
import org.posterra.process.layer.Coverages;
import org.posterra.process.layer.Layer;
import org.posterra.process.layer.Style;
import org.posterra.process.tiles.Field;
import org.posterra.process.tiles.Shared;
import org.posterra.process.tiles.Tiled;
import org.posterra.report.BriefReport;
import org.posterra.report.MapFigure;
import org.posterra.space.Sites;

/** {@code posterra:IndicatorKriging}. */
final class IndicatorKrigingOperation implements Tiled {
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
            Ports.summary("The variograms, the leave-one-out error and the corrections that were made.");
    private static final Port<String> MODEL = Port.required(
                    "model", String.class, "The leave-one-out errors for the first threshold, for compare.")
            .file("posterra", Ports.JSON);

    private static final List<Port<GridCoverage2D>> RASTERS = IntStream.range(0, 2 * MOST_THRESHOLDS)
            .mapToObj(k -> Port.optional(
                    (k % 2 == 0 ? "mean" : "sd") + Samples.suffix(k / 2),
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
        return List.of(
                Samples.DATA,
                Samples.ATTRIBUTE,
                THRESHOLD,
                Samples.SIDE,
                Ports.CRS_NAME,
                Samples.VARIOGRAM,
                Samples.CUTOFF,
                Samples.WIDTH,
                NEIGHBOURS,
                TARGETS,
                Mapping.CELL_SIZE,
                Mapping.BBOX,
                Ports.BOUNDARY.defaultText("the data's bounding box"),
                Ports.SEED,
                Reports.COMMAND);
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
        Kriged kriged = kriged(call);
        Envelope box = kriged.samples.sites.envelope();
        return kriged.field(boundary(call, kriged)
                .or(() -> Optional.of(new GeometryFactory().toGeometry(box)).filter(area -> area.getArea() > 0)));
    }

    private static Kriged kriged(Call call) {
        return new Kriged(call, call.all(THRESHOLD), places -> neighbours(call, places));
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
                && Stream.<Port<?>>of(Mapping.CELL_SIZE, Mapping.BBOX, Ports.BOUNDARY)
                        .anyMatch(call::has)) {
            throw new InputException("Give either --targets, or a grid by --cell-size, --bbox and --boundary.");
        }
        Kriged kriged = kriged(call);
        List<MapFigure> maps = call.has(TARGETS) ? atTargets(call, kriged) : onGrid(call, kriged);
        List<LeftOut> errors = IntStream.range(0, kriged.analyses.size())
                .mapToObj(k -> kriged.leftOut(k, call.progress()))
                .toList();
        JsonObject criteria = new JsonObject();
        IntStream.range(0, errors.size())
                .forEach(k -> criteria.put(
                        "looRmse" + Samples.suffix(k), errors.get(k).rmse()));
        Samples.Analysis first = kriged.analyses.get(0);
        double flat = Math.sqrt(StatUtils.variance(Vectors.select(first.values(), kriged.samples.rows)));
        JsonObject summary = kriged.samples
                .summary(kriged.analyses)
                .put("criteria", criteria)
                .put("neighbours", kriged.neighbours)
                .put("corrections", kriged.corrections(call::warn))
                .put(
                        "verdict",
                        "Left out, the indicator of " + first.title() + " is typically missed by "
                                + Words.number(errors.get(0).rmse()) + " (RMSE); its mean alone would miss by "
                                + Words.number(flat) + ".");
        call.put(SUMMARY, Ports.finish(summary, call, started));
        call.put(MODEL, FittedModel.writeKriging(first.best().text(), errors.get(0), call.warnings()));
        call.offer(
                Reports.REPORT,
                () -> BriefReport.html(
                        "Indicator kriging of " + kriged.samples.name(),
                        summary,
                        maps,
                        kriged.analyses.stream().map(Samples.Analysis::plot).toList(),
                        Reports.command(call)));
    }

    private static List<MapFigure> atTargets(Call call, Kriged kriged) {
        Frame frame = kriged.samples.frame;
        Layer layer =
                Layer.read(call.get(TARGETS), "targets", Optional.empty(), Optional.of(frame.dataCrs()), call::warn);
        layer.noteShapes();
        Sites places = layer.table(frame).sites();
        Envelope near = kriged.samples.sites.envelope();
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
        double[][] results = kriged.at(places, call.progress());
        Map<String, double[]> columns = new LinkedHashMap<>();
        IntStream.range(0, results.length)
                .forEach(k -> columns.put(kriged.style(k).attribute(), results[k]));
        call.put(PREDICTIONS, layer.with(PREDICTIONS.name(), columns, kriged.style(0)));
        return IntStream.range(0, results.length)
                .mapToObj(k -> Reports.Painter.of(places)
                        .paint(
                                kriged.style(k).title(),
                                "",
                                results[k],
                                kriged.style(k).ramp()))
                .toList();
    }

    private static Optional<Geometry> boundary(Call call, Kriged kriged) {
        Optional<Geometry> boundary = Boundaries.read(call, kriged.samples.frame);
        if (boundary.filter(area -> !area.getEnvelopeInternal().intersects(kriged.samples.sites.envelope()))
                .isPresent()) {
            throw new InputException("The --boundary is nowhere near the data. Check the CRS of both layers.");
        }
        return boundary;
    }

    private static List<MapFigure> onGrid(Call call, Kriged kriged) {
        Frame frame = kriged.samples.frame;
        Optional<Geometry> boundary = boundary(call, kriged);
        Grid grid = Grids.choose(
                call, frame, boundary.map(Geometry::getEnvelopeInternal).orElseGet(kriged.samples.sites::envelope));
        float[][] bands = kriged.on(grid, boundary, call.progress());
        List<MapFigure> maps = new ArrayList<>();
        for (int k = 0; k < bands.length; k++) {
            Style style = kriged.style(k);
            maps.add(new MapFigure(style.title(), "", grid.envelope())
                    .raster(grid, bands[k], style.ramp())
                    .dots(kriged.samples.sites));
            call.put(RASTERS.get(k), Coverages.wrap(bands[k], grid, frame, style));
        }
        return maps;
    }
}
