package org.posterra.predict;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.locationtech.jts.algorithm.locate.IndexedPointInAreaLocator;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Location;
import org.posterra.core.InputException;
import org.posterra.core.Words;
import org.posterra.space.Globe;
import org.posterra.space.Sites;

/**
 * Weighted points that stand for a polygon in an average. A fine grid is laid over each part and weighted by area or by
 * population; if that gives more points than are wanted, they are grouped along the Z-order curve into runs of equal weight, and the point nearest each run's centre of weight stands for the run.
 *
 * @param weights summing to one; none if the polygon has no weight at all
 * @param unweighted the share of the polygon where the weights were no-data
 */
record AreaSample(Sites sites, double[] weights, double unweighted) {
    private static final double MOST_CELLS_A_PART = 4e6;
    private static final int OVERSAMPLING = 9;

    static AreaSample of(Geometry polygon, int wanted, Optional<AreaPredictor.Weights> population) {
        return of(polygon, wanted, population, false);
    }

    /** On the globe, areas are true, and a population raster holds a count for each of its cells. */
    static AreaSample of(Geometry polygon, int wanted, Optional<AreaPredictor.Weights> population, boolean onGlobe) {
        double spacing = Math.sqrt(polygon.getArea() / (population.isPresent() ? OVERSAMPLING * wanted : wanted));
        Coordinate middle = polygon.getEnvelopeInternal().centre();
        double cell = population
                .map(weights -> weights.cellSize().applyAsDouble(middle.x, middle.y))
                .orElse(Double.NaN);
        DoubleStream.Builder[] columns = {DoubleStream.builder(), DoubleStream.builder(), DoubleStream.builder()};
        for (int part = 0; part < polygon.getNumGeometries(); part++) {
            cover(polygon.getGeometryN(part), cell / 2 < spacing ? cell / 2 : spacing, columns);
        }
        Sites sites = new Sites(columns[0].build().toArray(), columns[1].build().toArray());
        double[] weights = columns[2].build().toArray();
        double unweighted = 0;
        if (population.isPresent()) {
            double[] density = population.get().density().apply(sites);
            for (int i = 0; i < weights.length; i++) {
                if (density[i] < 0) {
                    throw new InputException(
                            "The --weights raster has the value " + Words.number(density[i]) + "; weights cannot be"
                                    + " negative. If that is its no-data code, declare it in the file.");
                }
                unweighted += Double.isNaN(density[i]) ? weights[i] / polygon.getArea() : 0;
                weights[i] *= Double.isNaN(density[i]) ? 0 : density[i];
            }
        }
        for (int i = 0; onGlobe && i < weights.length; i++) {
            weights[i] *= population.isPresent() && weights[i] > 0
                    ? Math.pow(population.get().cellSize().applyAsDouble(sites.x()[i], sites.y()[i]), -2)
                    : Globe.shrinkage(sites.y()[i]);
        }
        return thin(sites, weights, wanted, unweighted);
    }

    /** Appends the x, y and area of the grid points in one polygon; one too thin for the grid gets a single point. */
    private static void cover(Geometry part, double wantedSpacing, DoubleStream.Builder[] columns) {
        Envelope box = part.getEnvelopeInternal();
        double spacing = Math.max(
                wantedSpacing,
                Math.max(Math.sqrt(box.getArea() / MOST_CELLS_A_PART), box.maxExtent() / MOST_CELLS_A_PART));
        int across = (int) Math.ceil(box.getWidth() / spacing);
        int up = (int) Math.ceil(box.getHeight() / spacing);
        IndexedPointInAreaLocator locator = new IndexedPointInAreaLocator(part);
        List<Coordinate> points = new ArrayList<>();
        visit(0, 0, 2 * Integer.highestOneBit(Math.max(across, up)), across, up, (column, row) -> {
            Coordinate point = new Coordinate(
                    box.getMinX() + (column + 0.5) * box.getWidth() / across,
                    box.getMinY() + (row + 0.5) * box.getHeight() / up);
            if (locator.locate(point) != Location.EXTERIOR) {
                points.add(point);
            }
        });
        if (points.isEmpty() && !part.isEmpty()) {
            points.add(part.getInteriorPoint().getCoordinate());
        }
        double area = part.getArea() / points.size();
        for (Coordinate point : points) {
            columns[0].add(point.x);
            columns[1].add(point.y);
            columns[2].add(area);
        }
    }

    /** Visits the cells of a square block in Z order, skipping those beyond the grid. */
    private static void visit(int column, int row, int side, int across, int up, BiConsumer<Integer, Integer> action) {
        if (column >= across || row >= up) {
            return;
        }
        if (side == 1) {
            action.accept(column, row);
            return;
        }
        for (int quarter = 0; quarter < 4; quarter++) {
            visit(column + quarter % 2 * side / 2, row + quarter / 2 * side / 2, side / 2, across, up, action);
        }
    }

    private static AreaSample thin(Sites sites, double[] weights, int wanted, double unweighted) {
        double total = Arrays.stream(weights).sum();
        int[] weighted =
                IntStream.range(0, weights.length).filter(i -> weights[i] > 0).toArray();
        double quota = weighted.length <= 2 * wanted ? 0 : total / wanted;
        IntStream.Builder kept = IntStream.builder();
        DoubleStream.Builder shares = DoubleStream.builder();
        int first = 0;
        double run = 0;
        for (int k = 0; k < weighted.length; k++) {
            run += weights[weighted[k]];
            if (run >= quota || k == weighted.length - 1) {
                kept.add(middle(Arrays.copyOfRange(weighted, first, k + 1), sites, weights, run));
                shares.add(run / total);
                first = k + 1;
                run = 0;
            }
        }
        return new AreaSample(
                sites.select(kept.build().toArray()), shares.build().toArray(), unweighted);
    }

    /** The centre of weight itself might lie outside the polygon, or on no-data. */
    private static int middle(int[] run, Sites sites, double[] weights, double total) {
        double x =
                Arrays.stream(run).mapToDouble(i -> weights[i] * sites.x()[i]).sum() / total;
        double y =
                Arrays.stream(run).mapToDouble(i -> weights[i] * sites.y()[i]).sum() / total;
        IntToDoubleFunction distance = i -> Math.pow(sites.x()[i] - x, 2) + Math.pow(sites.y()[i] - y, 2);
        return Arrays.stream(run)
                .reduce((a, b) -> distance.applyAsDouble(b) < distance.applyAsDouble(a) ? b : a)
                .orElseThrow();
    }
}
