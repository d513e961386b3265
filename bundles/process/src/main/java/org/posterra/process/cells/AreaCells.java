package org.posterra.process.cells;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.locationtech.jts.geom.Geometry;
import org.posterra.core.Parallel;
import org.posterra.core.Words;
import org.posterra.layers.RasterSampler;
import org.posterra.layers.frame.Frame;
import org.posterra.model.data.Column;
import org.posterra.model.data.Support;
import org.posterra.model.data.Table;
import org.posterra.numeric.Vectors;
import org.posterra.process.call.Call;
import org.posterra.process.call.Port;

/** Gives each polygon of a layer the cells over which its count is a sum. */
public final class AreaCells {
    public static final Port<String> SUPPORT = Port.optional(
                    "support",
                    String.class,
                    "With 'area', each polygon's count is the sum of a finer rate over it, and that rate is mapped.")
            .options(List.of("point", "area"))
            .defaultText("point: one value for each feature");

    /** A field gets about so many places in all, within these limits for each polygon. */
    private static final double PLACES = 1500;

    private static final double FEWEST_EACH = 3;
    private static final double MOST_EACH = 24;

    private final Call call;
    private final Table areas;
    private final Weighing weighing;
    private final Cells cells;
    private final int[] owner;

    /** The polygons are those of the table's rows, and {@code all} is their union. */
    public AreaCells(
            Call call,
            Frame frame,
            Table areas,
            List<Geometry> polygons,
            Geometry all,
            Map<String, RasterSampler> rasters) {
        this.call = call;
        this.areas = areas;
        weighing = new Weighing(
                all, frame, rasters.values(), Weighing.population(call, Weighing.POPULATION, frame), call::warn);
        double each = Math.max(FEWEST_EACH, Math.min(MOST_EACH, PLACES / polygons.size()));
        List<List<List<Piece>>> blocks = Parallel.map(
                polygons.size(),
                row -> weighing
                        .root(polygons.get(row))
                        .cut(Math.sqrt(2 * polygons.get(row).getArea() / each))
                        .stream()
                        .map(weighing::rows)
                        .toList());
        owner = IntStream.range(0, blocks.size())
                .flatMap(row -> blocks.get(row).stream().flatMap(List::stream).mapToInt(piece -> row))
                .toArray();
        cells = Cells.of(blocks.stream().flatMap(List::stream).toList(), weighing, rasters, call.progress());
    }

    public static boolean isAskedFor(Call call) {
        return call.find(SUPPORT).filter("area"::equals).isPresent();
    }

    private double[] sums(IntToDoubleFunction ofCell) {
        double[] sums = new double[areas.rows()];
        IntStream.range(0, owner.length).forEach(cell -> sums[owner[cell]] += ofCell.applyAsDouble(cell));
        return sums;
    }

    /**
     * The areas over their cells, with each raster's weighted mean as an attribute. Where a raster has no value, an area's other
     * cells stand for the whole.
     *
     * @param shares whether the formula has an exposure of its own, which the weights then only share out
     */
    public Table table(double[] counts, boolean shares) {
        double[] totals = sums(cell -> cells.weights()[cell]);
        double[] usable = sums(cell -> cells.isUsable(cell) ? cells.weights()[cell] : 0);
        areas.refuse(
                row -> totals[row] == 0 && counts[row] > 0,
                row -> "There are cases, " + Column.label(counts[row]) + ", but the population raster has nobody",
                "check its CRS, extent and year, or merge those areas with their neighbours.");
        int[] partial = IntStream.range(0, totals.length)
                .filter(row -> usable[row] > 0 && usable[row] < 0.99 * totals[row])
                .toArray();
        if (partial.length > 0) {
            call.warn("A covariate raster has no value in part of " + Words.count(partial.length, "area") + " ("
                    + areas.features(partial) + "). That part is taken to be like the rest of its area.");
        }
        int[] kept = IntStream.range(0, owner.length).filter(cells::isUsable).toArray();
        int[] starts = new int[totals.length + 1];
        Arrays.stream(kept).forEach(cell -> starts[owner[cell] + 1]++);
        Arrays.parallelPrefix(starts, Integer::sum);
        Table table = areas;
        for (Map.Entry<String, double[]> covariate : cells.covariates().entrySet()) {
            double[] sums = sums(cell ->
                    cells.isUsable(cell) ? cells.weights()[cell] * covariate.getValue()[cell] : 0);
            table = table.with(covariate.getKey(), Column.of(Vectors.map(sums, usable, (sum, weight) -> sum / weight)));
        }
        call.warn(
                "The counts say nothing of how the rate varies within an area. Detail below the areas' size comes from the covariates and the prior, and the map need not add up to each observed count.");
        return table.over(new Support(
                cells.onto(
                        areas.select(
                                Arrays.stream(kept).map(cell -> owner[cell]).toArray()),
                        kept),
                starts,
                Arrays.stream(kept)
                        .mapToDouble(cell ->
                                cells.weights()[cell] / usable[owner[cell]] * (shares ? 1 : totals[owner[cell]]))
                        .toArray(),
                shares ? "" : weighing.unit()));
    }
}
