package org.posterra.predict;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.locationtech.jts.algorithm.locate.IndexedPointInAreaLocator;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Location;
import org.posterra.core.Lazy;
import org.posterra.core.Parallel;
import org.posterra.core.Progress;
import org.posterra.core.Words;
import org.posterra.model.Covariate;
import org.posterra.model.Design;
import org.posterra.model.EncodedRows;
import org.posterra.model.data.Periods;
import org.posterra.model.data.Table;
import org.posterra.model.term.Basis;
import org.posterra.numeric.sparse.SparsePattern;
import org.posterra.numeric.sparse.SymmetricMatrix;
import org.posterra.space.Sites;

/**
 * Predicts at the centres of a grid's cells, a tile at a time, so that only the finished rasters grow with the grid. A
 * covariate that the scenario does not give is held at its reference value; group effects and offsets that it does not
 * give are left at zero.
 */
public final class SurfacePredictor {
    /** The tally's reason for cells that were clipped. */
    public static final String OUTSIDE_BOUNDARY = "outside the boundary";

    private final Predictor predictor;
    private final Design design;
    private final Scenario scenario;
    private final Predicate<Basis> chosen;
    private final boolean withOffset;
    private final List<String> assumptions = new ArrayList<>();
    private final Optional<SparsePattern> likelyPairs;
    private final Lazy<Optional<SurfacePredictor>> presence;
    private Optional<SymmetricMatrix> covariance = Optional.empty();

    public SurfacePredictor(Predictor predictor, Scenario given, Progress progress) {
        this(predictor, given);
        covariance = likelyPairs.map(pairs -> predictor.fit().posterior().covariance(pairs, progress));
    }

    /** One for each scenario. They share the covariances, which take a factorisation of each of the posterior's components. */
    public static List<SurfacePredictor> forEach(Predictor predictor, List<Scenario> scenarios, Progress progress) {
        List<SurfacePredictor> all = scenarios.stream()
                .map(scenario -> new SurfacePredictor(predictor, scenario))
                .toList();
        if (all.stream().allMatch(one -> one.likelyPairs.isPresent())) {
            SparsePattern.Builder pairs =
                    new SparsePattern.Builder(predictor.fit().design().size());
            all.forEach(one -> pairs.add(one.likelyPairs.orElseThrow(), 0));
            SymmetricMatrix shared = predictor.fit().posterior().covariance(pairs.build(), progress);
            all.forEach(one -> one.covariance = Optional.of(shared));
        }
        return all;
    }

    private SurfacePredictor(Predictor predictor, Scenario given) {
        this.predictor = predictor;
        this.design = predictor.fit().design();
        this.chosen = basis -> predictor.quantity().includes(basis)
                && (!basis.isGrouping() || basis.attributes().stream().allMatch(given::gives));
        List<String> inOffsets = design.exposures();
        this.withOffset = inOffsets.stream().allMatch(given::gives);

        Map<String, String> held = new TreeMap<>(given.held());
        List<String> needed = predictor.attributes(chosen);
        Optional<String> time = design.periods().map(Periods::attribute);
        design.periods().ifPresent(periods -> {
            held.putIfAbsent(periods.attribute(), periods.label(periods.lastObserved()));
            assumptions.add(
                    "The map is of " + Words.quote(periods.attribute()) + " " + held.get(periods.attribute()) + ".");
        });
        for (Covariate covariate : design.covariates()) {
            if (needed.contains(covariate.name())
                    && !given.gives(covariate.name())
                    && !held.containsKey(covariate.name())) {
                held.put(covariate.name(), covariate.reference());
                assumptions.add(Words.quote(covariate.name()) + " has no raster and is held at " + covariate.reference()
                        + ", its " + (covariate.isCategorical() ? "most common category" : "median") + " in the data.");
            }
        }
        given.held().entrySet().stream()
                .filter(entry -> !time.equals(Optional.of(entry.getKey())))
                .forEach(entry -> assumptions.add(
                        Words.quote(entry.getKey()) + " is held at " + entry.getValue() + ", as asked."));
        if (predictor.quantity() != Quantity.SPATIAL) {
            design.bases().stream()
                    .filter(chosen.negate())
                    .forEach(basis -> assumptions.add(
                            "The effect " + basis.label() + " is left at zero: the map is for a typical group."));
            if (!withOffset) {
                assumptions.add("The offset is left at zero: the map is of the rate per unit of "
                        + Words.list(inOffsets) + ", not of a count.");
            }
        }
        this.scenario = new Scenario(given.layers(), held);
        this.likelyPairs = LikelyPairs.of(design, chosen, scenario);
        presence = new Lazy<>(
                () -> predictor.parts().map(parts -> new SurfacePredictor(parts.presence(), scenario, Progress.NONE)));
    }

    /** With the covariances that are known, or else with those that these rows need. */
    private Predictions summarise(Table table, Optional<SymmetricMatrix> known, Progress progress) {
        EncodedRows encoded = design.encode(table, chosen, false);
        return predictor.summarise(
                table,
                encoded,
                offsets(table),
                withOffset,
                known.orElseGet(() -> predictor.covariance(encoded.matrix(), progress)),
                presence.get().map(part -> part.summarise(table, part.covariance, progress)),
                0);
    }

    /** Whether the scenario gives the offset, so that the surface is of counts and not of rates. */
    public boolean hasOffset() {
        return withOffset;
    }

    /** The rasters that its surfaces have. */
    public List<Statistic> statistics() {
        return Statistic.MAPPED.stream()
                .filter(predictor.statistics()::contains)
                .toList();
    }

    public Predictor predictor() {
        return predictor;
    }

    /** In words, everything that is held fixed or left out. */
    public List<String> assumptions() {
        return List.copyOf(assumptions);
    }

    /** At any places, as a cell centred on each would be predicted. */
    public Predictions at(Sites places, Progress progress) {
        Table table = scenario.applyTo(Table.at(places));
        Predictions predictions = summarise(table, covariance, progress);
        for (int row = 0; row < table.rows(); row++) {
            if (predictor.studyArea().excludes(table, row)) {
                for (Statistic statistic : predictions.statistics()) {
                    predictions.get(statistic)[row] = Double.NaN;
                }
            }
        }
        return predictions;
    }

    private double[] offsets(Table table) {
        return withOffset ? predictor.offsets(table) : new double[table.rows()];
    }

    /** Takes a tile's values, from any thread. They fill a whole square, with NaN for no-data and beyond the grid. */
    public interface Sink {
        void accept(Statistic statistic, int tile, float[] values);
    }

    /** Cells whose centres are outside {@code clip} or the study area are no-data. */
    public Surface predict(Grid grid, Optional<Geometry> clip, Progress progress) {
        Map<Statistic, float[]> bands = new EnumMap<>(Statistic.class);
        statistics().forEach(statistic -> bands.put(statistic, new float[grid.cells()]));
        Surface made = stream(
                grid,
                clip,
                (statistic, tile, values) -> grid.paste(tile, values, Objects.requireNonNull(bands.get(statistic))),
                progress);
        predictor
                .joint()
                .ifPresent(seed ->
                        makeJoint(grid, Objects.requireNonNull(bands.get(Statistic.EXCEEDANCE)), seed, progress));
        return new Surface(grid, bands, made.tally(), made.held(), made.assumptions());
    }

    /** The same, keeping nothing: the result has no bands, and exceedance holds place by place. */
    public Surface stream(Grid grid, Optional<Geometry> clip, Sink sink, Progress progress) {
        Optional<IndexedPointInAreaLocator> locator = clip.map(IndexedPointInAreaLocator::new);
        int tiles = grid.tiles();
        SymmetricMatrix covariances = covariance.orElseGet(() -> {
            SparsePattern.Builder pairs = new SparsePattern.Builder(design.size());
            for (int tile = 0; tile < tiles; tile++) {
                progress.checkCancelled();
                pairs.addProducts(design.encode(tile(grid, tile, locator).table, chosen, false)
                        .matrix());
            }
            return predictor.fit().posterior().covariance(pairs.build(), progress);
        });
        presence.get();
        AtomicInteger done = new AtomicInteger();
        Tally total = new Tally();
        Parallel.forEach(tiles, number -> {
            progress.checkCancelled();
            Tile tile = tile(grid, number, locator);
            Predictions predictions = summarise(tile.table, Optional.of(covariances), Progress.NONE);
            predictor.extrapolation(chosen).note(tile.table, predictions);
            statistics().forEach(statistic -> sink.accept(statistic, number, tile.square(predictions.get(statistic))));
            synchronized (total) {
                total.addAll(tile.tally);
                total.addAll(predictions.tally());
            }
            progress.report((double) done.incrementAndGet() / tiles, "Predicting the surface");
        });
        return new Surface(grid, Map.of(), total, scenario.held(), assumptions());
    }

    private void makeJoint(Grid grid, float[] band, long seed, Progress progress) {
        double[] joint = Excursion.of(
                predictor,
                IntStream.range(0, band.length).mapToDouble(cell -> band[cell]).toArray(),
                cells -> scenario.applyTo(Table.at(new Sites(
                        Arrays.stream(cells)
                                .mapToDouble(cell -> grid.x(cell % grid.width()))
                                .toArray(),
                        Arrays.stream(cells)
                                .mapToDouble(cell -> grid.y(Math.floorDiv(cell, grid.width())))
                                .toArray()))),
                chosen,
                Optional.<Function<Table, double[]>>of(predictor::offsets).filter(any -> withOffset),
                seed,
                progress);
        IntStream.range(0, band.length).forEach(cell -> band[cell] = (float) joint[cell]);
    }

    /** From an earlier period's surface to this one's, on the cells that both predict: the bands of a {@link Change}. */
    public List<float[]> changeSince(SurfacePredictor earlier, Grid grid, Optional<Geometry> clip, Progress progress) {
        Optional<IndexedPointInAreaLocator> locator = clip.map(IndexedPointInAreaLocator::new);
        List<Tile> tiles = Parallel.map(grid.tiles(), number -> tile(grid, number, locator));
        List<Change> changes = Change.of(
                predictor,
                chosen,
                this::offsets,
                tiles.stream()
                        .map(tile -> earlier.scenario.applyTo(Table.at(tile.table.sites())))
                        .toList(),
                tiles.stream().map(Tile::table).toList(),
                progress);
        return Change.BANDS.stream()
                .map(part -> {
                    float[] band = new float[grid.cells()];
                    for (int t = 0; t < tiles.size(); t++) {
                        grid.paste(t, tiles.get(t).square(part.of(changes.get(t))), band);
                    }
                    return band;
                })
                .toList();
    }

    /** The cells of one tile that are not clipped, with their attributes, and a tally of those that are. */
    private record Tile(int[] cells, Table table, Tally tally) {
        float[] square(double[] values) {
            float[] square = new float[Grid.TILE * Grid.TILE];
            Arrays.fill(square, Float.NaN);
            for (int k = 0; k < values.length; k++) {
                square[cells[k]] = (float) values[k];
            }
            return square;
        }
    }

    private Tile tile(Grid grid, int number, Optional<IndexedPointInAreaLocator> clip) {
        int left = number % grid.tilesAcross() * Grid.TILE;
        int top = number / grid.tilesAcross() * Grid.TILE;
        int width = Math.min(Grid.TILE, grid.width() - left);
        int count = width * Math.min(Grid.TILE, grid.height() - top);
        double[] x = new double[count];
        double[] y = new double[count];
        int[] cells = new int[count];
        for (int k = 0; k < count; k++) {
            int row = top + k / width;
            int column = left + k % width;
            x[k] = grid.x(column);
            y[k] = grid.y(row);
            cells[k] = (row - top) * Grid.TILE + column - left;
        }
        Table whole = Table.at(new Sites(x, y));
        Tally tally = new Tally();
        IntStream.Builder kept = IntStream.builder();
        for (int k = 0; k < count; k++) {
            if (clip.isPresent() && clip.get().locate(new Coordinate(x[k], y[k])) == Location.EXTERIOR) {
                tally.addMissing(OUTSIDE_BOUNDARY, whole, k);
            } else if (predictor.studyArea().excludes(whole, k)) {
                tally.addMissing(Basis.OUTSIDE, whole, k);
            } else {
                kept.add(k);
            }
        }
        int[] inside = kept.build().toArray();
        return new Tile(
                Arrays.stream(inside).map(k -> cells[k]).toArray(), scenario.applyTo(whole.select(inside)), tally);
    }
}
