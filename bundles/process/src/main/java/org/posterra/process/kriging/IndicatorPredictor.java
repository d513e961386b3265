package org.posterra.process.kriging;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.locationtech.jts.algorithm.locate.IndexedPointInAreaLocator;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Location;
import org.posterra.core.InputException;
import org.posterra.core.Memory;
import org.posterra.core.Parallel;
import org.posterra.core.Progress;
import org.posterra.core.Words;
import org.posterra.core.json.JsonObject;
import org.posterra.core.style.Ramp;
import org.posterra.kriging.Indicator;
import org.posterra.kriging.Probabilities;
import org.posterra.layers.Style;
import org.posterra.model.LeftOut;
import org.posterra.numeric.NotPositiveDefiniteException;
import org.posterra.numeric.Vectors;
import org.posterra.predict.Grid;
import org.posterra.process.call.Call;
import org.posterra.space.Sites;

/** The indicators of a call, ready to be kriged anywhere. It counts the corrections that it makes. */
final class IndicatorPredictor {
    private static final int CHUNK = 4096;

    final VariogramRequest request;
    final List<VariogramRequest.Analysis> analyses;
    final int neighbours;

    private final List<Indicator> indicators;
    private final int[] rising;
    private Probabilities.Corrections clipped = Probabilities.Corrections.NONE;
    private Probabilities.Corrections reordered = Probabilities.Corrections.NONE;

    /** Receives the probabilities at a run of places, from any thread. */
    interface Sink {
        void accept(int[] indices, Probabilities probabilities);
    }

    IndicatorPredictor(Call call, List<Double> thresholds, IntUnaryOperator neighboursOfPlaces) {
        request = new VariogramRequest(call);
        if (thresholds.isEmpty()) {
            request.requireIndicator();
        }
        analyses = thresholds.isEmpty()
                ? List.of(request.analyse(OptionalDouble.empty(), 1))
                : thresholds.stream()
                        .map(level -> request.analyse(OptionalDouble.of(level), 1))
                        .toList();
        rising = IntStream.range(0, analyses.size())
                .boxed()
                .sorted(Comparator.comparingDouble(k -> request.isBelow() ? thresholds.get(k) : -thresholds.get(k)))
                .mapToInt(k -> k)
                .toArray();
        Sites.Distinct distinct = request.sites.distinct();
        int repeats = request.rows.length - distinct.places().size();
        if (repeats > 0) {
            call.warn(
                    Words.count(repeats, "feature")
                            + " repeat the place of another. Each such place counts once, with the mean of its indicators and a smaller nugget.");
        }
        neighbours = Math.min(
                distinct.places().size(),
                neighboursOfPlaces.applyAsInt(distinct.places().size()));
        indicators = solvable(() -> analyses.stream()
                .map(analysis -> new Indicator(
                        distinct, Vectors.select(analysis.values(), request.rows), analysis.best(), neighbours))
                .toList());
    }

    private static <T> T solvable(Supplier<T> work) {
        try {
            return work.get();
        } catch (NotPositiveDefiniteException e) {
            throw new InputException(
                    "The kriging system is singular: some points are too close for a variogram with no nugget. Give the --variogram a small nugget.",
                    e);
        }
    }

    LeftOut leftOut(int index, Progress progress) {
        return LeftOut.of(
                analyses.get(index).values(),
                request.rows,
                solvable(() -> indicators.get(index).leftOutErrors(progress)));
    }

    /** Kriges so many places, those that {@code kept} accepts of each run, and returns the two counts of corrections. */
    private List<Probabilities.Corrections> run(
            int count, Function<int[], Sites> places, UnaryOperator<int[]> kept, Sink sink, Progress progress) {
        int chunks = (count + CHUNK - 1) / CHUNK;
        return solvable(() -> Parallel.map(chunks, chunk -> {
                    progress.report((double) chunk / chunks, "Kriging");
                    int[] indices = kept.apply(IntStream.range(chunk * CHUNK, Math.min(count, (chunk + 1) * CHUNK))
                            .toArray());
                    Probabilities probabilities = Probabilities.at(indicators, rising, places.apply(indices));
                    sink.accept(indices, probabilities);
                    return List.of(probabilities.clipped(), probabilities.reordered());
                }))
                .stream()
                .reduce((a, b) -> List.of(a.get(0).plus(b.get(0)), a.get(1).plus(b.get(1))))
                .orElseThrow();
    }

    private void count(List<Probabilities.Corrections> corrections) {
        clipped = corrections.get(0);
        reordered = corrections.get(1);
    }

    /** The mean and the standard deviation of each indicator in turn. */
    double[][] at(Sites places, Progress progress) {
        double[][] columns = new double[2 * indicators.size()][places.size()];
        count(run(
                places.size(),
                places::select,
                indices -> indices,
                (indices, found) -> IntStream.range(0, columns.length)
                        .forEach(k -> System.arraycopy(band(found, k), 0, columns[k], indices[0], indices.length)),
                progress));
        return columns;
    }

    /** The same as bands, with NaN outside the clip. */
    float[][] on(Grid grid, Optional<Geometry> clip, Progress progress) {
        Memory.require(10.0 * indicators.size() * grid.cells(), "This surface", "use a larger --cell-size");
        float[][] bands = new float[2 * indicators.size()][grid.cells()];
        Arrays.stream(bands).forEach(band -> Arrays.fill(band, Float.NaN));
        IntToDoubleFunction x = cell -> grid.x(cell % grid.width());
        IntToDoubleFunction y = cell -> grid.y(Math.floorDiv(cell, grid.width()));
        Optional<IndexedPointInAreaLocator> locator = clip.map(IndexedPointInAreaLocator::new);
        count(run(
                grid.cells(),
                cells -> new Sites(
                        Arrays.stream(cells).mapToDouble(x).toArray(),
                        Arrays.stream(cells).mapToDouble(y).toArray()),
                cells -> locator.map(inside -> Arrays.stream(cells)
                                .filter(cell ->
                                        inside.locate(new Coordinate(x.applyAsDouble(cell), y.applyAsDouble(cell)))
                                                != Location.EXTERIOR)
                                .toArray())
                        .orElse(cells),
                (cells, found) -> {
                    for (int k = 0; k < bands.length; k++) {
                        double[] values = band(found, k);
                        for (int i = 0; i < cells.length; i++) {
                            bands[k][cells[i]] = (float) values[i];
                        }
                    }
                },
                progress));
        return bands;
    }

    static double[] band(Probabilities probabilities, int index) {
        return (index % 2 == 0 ? probabilities.mean() : probabilities.sd())[index / 2];
    }

    /** It outlives the call, so it keeps only what kriging needs. */
    IndicatorField field(Optional<Geometry> clip) {
        List<Indicator> kept = indicators;
        int[] order = rising;
        return new IndicatorField(
                request.frame,
                clip,
                IntStream.range(0, 2 * kept.size()).mapToObj(this::style).toList(),
                places -> solvable(() -> Probabilities.at(kept, order, places)));
    }

    /** Of the last prediction. */
    JsonObject corrections(Consumer<String> warn) {
        if (clipped.count() > 0) {
            warn.accept("Clipped " + Words.count(clipped.count(), "estimate") + " to the range 0 to 1, by up to "
                    + Words.number(clipped.largest()) + ".");
        }
        if (reordered.count() > 0) {
            warn.accept("Changed " + Words.count(reordered.count(), "estimate") + ", by up to "
                    + Words.number(reordered.largest()) + ", to keep the thresholds' probabilities in order.");
        }
        return new JsonObject().put("clipped", clipped.toJson()).put("reordered", reordered.toJson());
    }

    /** The style of a column or band, in the order of {@link #at}. */
    Style style(int index) {
        String of = analyses.get(index / 2).title();
        return index % 2 == 0
                ? new Style("mean" + VariogramRequest.suffix(index / 2), Ramp.PROBABILITY, "Probability of " + of)
                : new Style(
                        "sd" + VariogramRequest.suffix(index / 2),
                        Ramp.UNCERTAINTY,
                        "Kriging standard deviation of the indicator of " + of);
    }
}
