package org.posterra.process.cells;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.locationtech.jts.algorithm.ConvexHull;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.posterra.core.InputException;
import org.posterra.core.Words;
import org.posterra.fitting.building.ModelBuilder;
import org.posterra.layers.RasterSampler;
import org.posterra.layers.frame.Frame;
import org.posterra.model.data.Column;
import org.posterra.model.data.Support;
import org.posterra.model.data.Table;
import org.posterra.numeric.Vectors;
import org.posterra.process.call.Call;
import org.posterra.process.call.Port;
import org.posterra.space.ShapeLocator;
import org.posterra.space.Sites;

/**
 * Turns events and the area searched into a table of cells with their numbers of events. The cells are those of a quadtree that is
 * split where events are dense, so their number does not grow with the events'. A cell's own events decide whether it is split,
 * before anything within it is looked at, so the likelihood stays that of the points.
 */
public final class EventCells {
    /** The attribute that holds a cell's number of events. */
    public static final String COUNT = "events";

    public static final Port<String> REPEATS = Port.optional(
                    "repeats",
                    String.class,
                    "For events at exactly one place: spread them over their surroundings, as suits geocoded addresses, or keep them there.")
            .options(List.of("spread", "keep"))
            .defaultText("spread");

    private static final int FEWEST_EVENTS = 5;

    /** The area has at least about so many blocks, up to four times as many if it has many events, and about so many more where they are dense. */
    private static final double EVEN_BLOCKS = 700;

    private static final double DENSE_BLOCKS = 2000;
    private static final int FEWEST_TO_SPLIT = 2;
    private static final int MOST_HALVINGS = 8;

    /** How much further out Gauss's points lie than the quarters' centres. */
    private static final double GAUSS = 2 / Math.sqrt(3);

    private final Call call;
    private final Table events;
    private final Weighing weighing;
    private final double widest;
    private final double crowd;
    private final Sites places;
    private final List<List<Piece>> blocks = new ArrayList<>();
    private final List<int[]> members = new ArrayList<>();
    private final Cells cells;

    /** With no field there is no range for repeated places to spoil, and they are kept. */
    public EventCells(
            Call call, Frame frame, Table all, Geometry window, Map<String, RasterSampler> rasters, boolean field) {
        this.call = call;
        ShapeLocator searched = new ShapeLocator(List.of(window));
        events = inside(all, searched);
        Repeats repeats = new Repeats(events.sites());
        boolean keep = !field || call.find(REPEATS).filter("keep"::equals).isPresent();
        repeats.describe(events)
                .ifPresent(
                        words -> call.warn(
                                words
                                        + (!field
                                                ? ""
                                                : keep
                                                        ? " They were kept there, which can make the range far too short."
                                                        : " They were spread over their surroundings, lest each stack be drawn as a spike. If the places are exact, use --repeats keep.")));
        places = keep ? events.sites() : repeats.spread(searched);
        weighing = new Weighing(
                window, frame, rasters.values(), Weighing.population(call, Weighing.POPULATION, frame), call::warn);
        widest = Math.sqrt(
                2 * window.getArea() / Math.max(EVEN_BLOCKS, Math.min(4 * EVEN_BLOCKS, events.rows() / 10.0)));
        crowd = Math.max(FEWEST_TO_SPLIT, events.rows() / DENSE_BLOCKS);
        int[] each = IntStream.range(0, events.rows()).toArray();
        split(weighing.root(window), each, each);
        cells = Cells.of(blocks, weighing, rasters, call.progress());
    }

    /** The convex hull, for a call with no boundary. */
    public static Geometry hull(Table events, Consumer<String> warn) {
        Sites places = events.sites();
        Geometry hull = new ConvexHull(
                        IntStream.range(0, places.size())
                                .mapToObj(k -> new Coordinate(places.x()[k], places.y()[k]))
                                .toArray(Coordinate[]::new),
                        new GeometryFactory())
                .getConvexHull();
        if (!(hull.getArea() > 1e-9 * Math.pow(places.extent(), 2))) {
            throw new InputException(
                    "The events lie at one place or along one line, so they enclose no area. Give the area that was searched with --boundary.");
        }
        warn.accept(
                "No --boundary was given, so the area searched is taken to be the events' convex hull. That assumes that every event within it was recorded and that one could"
                        + " occur anywhere in it. Lakes or unsearched land then look empty, and the rim is overstated.");
        return hull.buffer(1e-6 * places.extent(), 1);
    }

    private Table inside(Table all, ShapeLocator searched) {
        Map<Boolean, List<Integer>> rows = IntStream.range(0, all.rows())
                .boxed()
                .collect(Collectors.partitioningBy(
                        row -> searched.locate(all.sites().x()[row], all.sites().y()[row]) >= 0));
        int[] within =
                rows.getOrDefault(true, List.of()).stream().mapToInt(row -> row).toArray();
        note(
                all,
                rows.getOrDefault(false, List.of()).stream()
                        .mapToInt(row -> row)
                        .toArray(),
                "of lying outside the --boundary");
        if (within.length < FEWEST_EVENTS) {
            throw new InputException(
                    "An intensity needs at least " + FEWEST_EVENTS + " events in the area searched, and there are "
                            + within.length + ". Check the CRS of both layers.");
        }
        return all.select(within);
    }

    private void note(Table table, int[] dropped, String reason) {
        if (dropped.length > 0) {
            call.warn(Words.count(dropped.length, "event") + ModelBuilder.LEFT_OUT + reason + ": "
                    + table.features(dropped) + ".");
        }
    }

    /** A square is split too if those around it are crowded, so that sizes change gradually. */
    private void split(Piece piece, int[] own, int[] near) {
        call.progress().checkCancelled();
        int[] around = Arrays.stream(near)
                .filter(event -> piece.distance(places.x()[event], places.y()[event]) < piece.side() / 2)
                .toArray();
        boolean crowded = (own.length > crowd || around.length > 4 * crowd)
                && piece.isWiderThan(Math.scalb(widest, -MOST_HALVINGS));
        if (crowded || piece.isWiderThan(widest)) {
            descend(piece, own, (quarter, its) -> split(quarter, its, around));
        } else {
            blocks.add(new ArrayList<>());
            addRows(piece, own);
        }
    }

    private void addRows(Piece piece, int[] own) {
        if (weighing.isRow(piece)) {
            blocks.get(blocks.size() - 1).add(piece);
            members.add(own);
        } else {
            descend(piece, own, this::addRows);
        }
    }

    /** An event on the very edge of the area goes to the nearest quarter that has any of it. */
    private void descend(Piece piece, int[] own, BiConsumer<Piece, int[]> visit) {
        List<Piece> quarters = piece.quarters();
        int[] nearest = Arrays.stream(own)
                .map(event -> {
                    int best = 0;
                    for (int k = 1; k < quarters.size(); k++) {
                        best = quarters.get(k).distance(places.x()[event], places.y()[event])
                                        < quarters.get(best).distance(places.x()[event], places.y()[event])
                                ? k
                                : best;
                    }
                    return best;
                })
                .toArray();
        IntStream.range(0, quarters.size())
                .forEach(k -> visit.accept(
                        quarters.get(k),
                        IntStream.range(0, own.length)
                                .filter(e -> nearest[e] == k)
                                .map(e -> own[e])
                                .toArray()));
    }

    private int[] eventsIn(IntPredicate cell) {
        return IntStream.range(0, members.size())
                .filter(cell)
                .flatMap(k -> Arrays.stream(members.get(k)))
                .sorted()
                .toArray();
    }

    /** Where a covariate has no value is taken as not searched. */
    public Table table() {
        int[] unpeopled = eventsIn(cell -> cells.weights()[cell] == 0);
        events.refuse(
                row -> Arrays.binarySearch(unpeopled, row) >= 0,
                row -> "There is an event where the population raster has nobody,",
                "check its CRS and extent, sum it to larger cells, or remove those events.");
        note(events, eventsIn(cell -> !cells.hasCovariates(cell)), "a covariate raster has no value there");
        long blank = IntStream.range(0, members.size())
                .filter(cell -> !cells.hasCovariates(cell))
                .count();
        if (blank > 0) {
            call.warn("A covariate raster has no value in " + Words.count(blank, "cell")
                    + " of the area searched, which are left out of it.");
        }
        int[] kept = IntStream.range(0, members.size()).filter(cells::isUsable).toArray();
        Table bare = Table.at(cells.places().select(kept))
                .with(
                        COUNT,
                        Column.of(Arrays.stream(kept)
                                .mapToDouble(cell -> members.get(cell).length)
                                .toArray()));
        Table rows = cells.onto(events.isOnGlobe() ? bare.onGlobe() : bare, kept);
        return rows.over(new Support(
                rows,
                IntStream.rangeClosed(0, kept.length).toArray(),
                Vectors.select(cells.weights(), kept),
                weighing.unit(),
                Optional.of(finer(rows, kept))));
    }

    /** A cell that is a whole block gets Gauss's four points, and any other its own centroid. */
    private Support finer(Table rows, int[] kept) {
        boolean[] alone = new boolean[members.size()];
        for (int b = 0, cell = 0; b < blocks.size(); cell += blocks.get(b++).size()) {
            Arrays.fill(alone, cell, cell + blocks.get(b).size(), blocks.get(b).size() == 1);
        }
        List<List<Piece>> parts = Arrays.stream(kept)
                .mapToObj(cell -> alone[cell]
                        ? cells.pieces().get(cell).quarters()
                        : List.of(cells.pieces().get(cell)))
                .toList();
        int[] owner = IntStream.range(0, kept.length)
                .flatMap(row -> parts.get(row).stream().mapToInt(part -> row))
                .toArray();
        List<Piece> all = parts.stream().flatMap(List::stream).toList();
        Sites points = Piece.centroids(all);
        int[] starts = new int[kept.length + 1];
        for (int k = 0; k < owner.length; k++) {
            Piece whole = cells.pieces().get(kept[owner[k]]);
            points.x()[k] = whole.x() + GAUSS * (points.x()[k] - whole.x());
            points.y()[k] = whole.y() + GAUSS * (points.y()[k] - whole.y());
            starts[owner[k] + 1] = k + 1;
        }
        return new Support(
                rows.select(owner).movedTo(points),
                starts,
                all.stream().mapToDouble(Piece::area).toArray(),
                Support.AREA);
    }
}
