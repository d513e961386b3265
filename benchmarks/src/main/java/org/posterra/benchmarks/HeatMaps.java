package org.posterra.benchmarks;

import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.geotools.coverage.grid.GridCoverage2D;
import org.geotools.process.vector.HeatmapSurface;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.posterra.core.Parallel;
import org.posterra.core.Progress;
import org.posterra.numeric.Vectors;

/**
 * {@code intensity} with no settings against GeoTools' heat map, on simulated patterns. The heat map is scaled to the number of
 * events, and its radius is chosen by five-fold cross-validation of the squared error. The argument is the number of patterns of each kind.
 */
public final class HeatMaps {
    private static final int FOLDS = 5;
    private static final int[] RADII = {3, 4, 6, 8, 11, 15, 20, 27, 36, 48, 64, 85};

    private HeatMaps() {}

    public static void main(String[] arguments) {
        Map<String, Function<RandomGenerator, Square>> kinds = new LinkedHashMap<>();
        kinds.put(
                "a smooth field, 300 events",
                random -> Square.expecting(300, Vectors.map(Square.field(4000, 1, random), Math::exp)));
        kinds.put(
                "a rough field, 2,000 events",
                random -> Square.expecting(2000, Vectors.map(Square.field(1200, 1.2, random), Math::exp)));
        kinds.put(
                "a trend, 500 events",
                random -> Square.expecting(500, Square.cells((x, y) -> 0.2 + Math.pow((x + y) / Square.SIDE, 2))));
        kinds.put("towns of several sizes, 1,500 events", random -> {
            double[] towns = random.doubles(3 * 8).toArray();
            return Square.expecting(
                    1500,
                    Square.cells((x, y) -> 0.15
                            + IntStream.range(0, 8)
                                    .mapToDouble(k -> {
                                        double size = 150 * Math.pow(6, towns[3 * k + 2]);
                                        return 3000
                                                / size
                                                * Math.exp(-0.5
                                                        * (Math.pow(x - Square.SIDE * towns[3 * k], 2)
                                                                + Math.pow(y - Square.SIDE * towns[3 * k + 1], 2))
                                                        / (size * size));
                                    })
                                    .sum()));
        });
        Command.heading(
                "Pattern", "Squared error over the heat map's", "Worst", "Integral over the events, least", "Most");
        kinds.forEach((name, kind) -> {
            List<double[]> results = Parallel.seeded(
                    Study.count(arguments, 10), 1, Progress.NONE, (k, random) -> trial(kind.apply(random), random));
            DoubleSummaryStatistics integrals =
                    results.stream().mapToDouble(one -> one[1]).summaryStatistics();
            Command.row(
                    name,
                    Math.exp(Study.mean(results, one -> Math.log(one[0]))),
                    results.stream().mapToDouble(one -> one[0]).max().orElseThrow(),
                    String.format(Locale.ROOT, "%.4f", integrals.getMin()),
                    String.format(Locale.ROOT, "%.4f", integrals.getMax()));
        });
    }

    private static double[] trial(Square truth, RandomGenerator random) {
        List<Coordinate> events = truth.events(random);
        GridCoverage2D mean = (GridCoverage2D) Square.run(
                "Intensity",
                Map.of(
                        "data",
                        Square.layer(events.stream().map(Square.SHAPES::createPoint)),
                        "boundary",
                        Square.window(),
                        "cellSize",
                        Square.CELL),
                "mean");
        double[] ours = mean.getRenderedImage()
                .getData()
                .getSamples(0, 0, Square.ACROSS, Square.ACROSS, 0, new double[Square.GRID.cells()]);
        int[] fold = random.ints(events.size(), 0, FOLDS).toArray();
        int radius = Arrays.stream(RADII)
                .boxed()
                .min(Comparator.comparingDouble(own -> score(events, fold, own)))
                .orElseThrow();
        return new double[] {
            error(ours, truth) / error(heat(events, radius, events.size()), truth),
            StatUtils.sum(ours) * Square.CELL * Square.CELL / events.size()
        };
    }

    private static double error(double[] map, Square truth) {
        return StatUtils.sumSq(Vectors.plus(map, -1, truth.intensity()));
    }

    /** The squared error of the density, less what does not depend on the radius. */
    private static double score(List<Coordinate> events, int[] fold, int radius) {
        return IntStream.range(0, FOLDS)
                .mapToDouble(held -> {
                    double[] density = heat(
                            IntStream.range(0, fold.length)
                                    .filter(k -> fold[k] != held)
                                    .mapToObj(events::get)
                                    .toList(),
                            radius,
                            1);
                    return StatUtils.sumSq(density) * Square.CELL * Square.CELL
                            - 2
                                    * IntStream.range(0, fold.length)
                                            .filter(k -> fold[k] == held)
                                            .mapToDouble(k -> density[
                                                    Square.GRID.row(events.get(k).y) * Square.ACROSS
                                                            + Square.GRID.column(events.get(k).x)])
                                            .average()
                                            .orElse(0);
                })
                .sum();
    }

    private static double[] heat(List<Coordinate> events, int radius, double total) {
        // Its grid's points lie on the envelope's edges, and it rounds an event down to one.
        HeatmapSurface surface = new HeatmapSurface(
                radius,
                new Envelope(0, Square.SIDE - Square.CELL, 0, Square.SIDE - Square.CELL),
                Square.ACROSS,
                Square.ACROSS);
        events.forEach(event -> surface.addPoint(event.x, event.y, 1));
        float[][] values = surface.computeSurface();
        return Square.expecting(total, Square.cells((x, y) -> values[(int) (x / Square.CELL)][(int) (y / Square.CELL)]))
                .intensity();
    }
}
