package org.posterra.process.cells;

import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.geotools.coverage.grid.GridCoverage2D;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.posterra.core.InputException;
import org.posterra.core.Parallel;
import org.posterra.core.Words;
import org.posterra.layers.RasterSampler;
import org.posterra.layers.frame.Frame;
import org.posterra.model.data.Support;
import org.posterra.predict.Grid;
import org.posterra.process.call.Call;
import org.posterra.process.call.Port;
import org.posterra.process.inputs.MissingCodeWarnings;

/** How finely an area is cut, given the rasters over it, and what each piece weighs: its true area, or its population. */
public final class Weighing {
    public static final Port<GridCoverage2D> POPULATION = Port.optional(
                    "population",
                    GridCoverage2D.class,
                    "For events, or for --support area: a raster of the population in each cell, which makes the map one of risk.")
            .defaultText("none: the map is per square metre");

    /** So many cells at most have covariates of their own, and so many are read for their population. */
    private static final double MOST_ROWS = 120_000;

    private static final double MOST_WEIGHED = 4_000_000;

    private final Frame frame;
    private final Optional<RasterSampler> population;
    private final Grid lattice;
    private final double rowSide;
    private final double weighedSide;

    Weighing(
            Geometry area,
            Frame frame,
            Collection<RasterSampler> covariates,
            Optional<RasterSampler> population,
            Consumer<String> warn) {
        this.frame = frame;
        this.population = population;
        Envelope box = area.getEnvelopeInternal();
        List<Grid> grids = Stream.concat(covariates.stream(), population.stream())
                .map(raster -> raster.lattice(box.centre()))
                .filter(grid -> grid.cell() > 0)
                .toList();
        // Of the rasters that are about as fine as any, the first.
        lattice = grids.stream()
                .filter(grid -> grids.stream().allMatch(other -> grid.cell() < 1.01 * other.cell()))
                .findFirst()
                .orElseGet(() -> new Grid(box.getMinX(), box.getMaxY(), box.maxExtent() / 1000, 1, 1));
        rowSide = covariates.isEmpty() ? Double.POSITIVE_INFINITY : side(area, MOST_ROWS);
        weighedSide = side(area, MOST_WEIGHED);
        if (covariates.stream().anyMatch(raster -> raster.cellSize(box.centre().x, box.centre().y) < rowSide / 1.5)) {
            warn.accept("The covariate rasters have too many cells here, and were read at the centres of cells of side "
                    + Words.number(rowSide)
                    + ". The effect of one that varies within those is understated; average it to that size first.");
        }
        if (population
                .filter(raster -> raster.cellSize(box.centre().x, box.centre().y) < weighedSide / 1.5)
                .isPresent()) {
            warn.accept("The population raster has too many cells here, and was read at intervals of "
                    + Words.number(weighedSide) + ". Sum it to that size first, for exact totals.");
        }
    }

    /** The population raster of a call. */
    public static Optional<RasterSampler> population(Call call, Port<GridCoverage2D> port, Frame frame) {
        return call.find(port).map(raster -> {
            RasterSampler sampler = new RasterSampler(port.name(), raster, frame, call::warn);
            MissingCodeWarnings.give(port.name(), sampler.survey(), call::warn);
            return sampler;
        });
    }

    /** The population of each polygon, or with no raster its area. */
    public static double[] totals(
            List<Geometry> polygons, Frame frame, Optional<RasterSampler> population, Consumer<String> warn) {
        if (population.isEmpty()) {
            return polygons.stream().mapToDouble(frame::area).toArray();
        }
        Weighing weighing =
                new Weighing(new GeometryFactory().buildGeometry(polygons), frame, List.of(), population, warn);
        return Parallel.map(polygons.size(), k -> weighing.weight(weighing.root(polygons.get(k)))).stream()
                .mapToDouble(total -> total)
                .toArray();
    }

    private double side(Geometry area, double most) {
        double cells = area.getArea() / (lattice.cell() * lattice.cell());
        return Math.scalb(lattice.cell(), (int) Math.max(0, Math.ceil(Math.log(cells / most) / Math.log(4))));
    }

    Piece root(Geometry polygons) {
        return Piece.of(polygons, lattice);
    }

    /** The parts of a piece in each of which the covariates are constant. */
    List<Piece> rows(Piece block) {
        return block.cut(rowSide);
    }

    boolean isRow(Piece piece) {
        return !piece.isWiderThan(rowSide);
    }

    String unit() {
        return population.isPresent() ? Support.PEOPLE : Support.AREA;
    }

    /** A cell that the piece shares in gives that share of its population. No-data counts as none. */
    double weight(Piece piece) {
        if (population.isEmpty()) {
            return piece.area() * frame.shrinkage(piece.y());
        }
        if (piece.isWiderThan(256 * weighedSide)) {
            return piece.quarters().stream().mapToDouble(this::weight).sum();
        }
        List<Piece> parts = piece.cut(weighedSide);
        double[] people = population.get().sample(Piece.centroids(parts));
        double sum = 0;
        for (int k = 0; k < people.length; k++) {
            if (people[k] < 0) {
                throw new InputException("The population raster has the value " + Words.number(people[k])
                        + ", and cannot be negative. If that is its no-data code, declare it in the file.");
            }
            sum += people[k] > 0 ? people[k] * parts.get(k).area() : 0;
        }
        return sum == 0 ? 0 : sum / Math.pow(population.get().cellSize(piece.x(), piece.y()), 2);
    }
}
