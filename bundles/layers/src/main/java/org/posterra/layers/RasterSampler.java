package org.posterra.layers;

import java.awt.geom.AffineTransform;
import java.awt.geom.NoninvertibleTransformException;
import java.awt.image.Raster;
import java.awt.image.RenderedImage;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.geotools.api.metadata.spatial.PixelOrientation;
import org.geotools.api.referencing.crs.CoordinateReferenceSystem;
import org.geotools.api.referencing.crs.GeographicCRS;
import org.geotools.coverage.grid.GridCoverage2D;
import org.locationtech.jts.geom.Coordinate;
import org.posterra.core.InputException;
import org.posterra.core.NoData;
import org.posterra.core.Words;
import org.posterra.crs.Axes;
import org.posterra.crs.Unusable;
import org.posterra.layers.frame.Conversion;
import org.posterra.layers.frame.Crs;
import org.posterra.layers.frame.Frame;
import org.posterra.numeric.Vectors;
import org.posterra.predict.Grid;
import org.posterra.space.Sites;

/**
 * The value of a raster's first band at places in the working frame: that of the cell each lies in. Nothing is
 * interpolated, so class codes stay codes and no-data does not bleed. Safe for several threads.
 */
public final class RasterSampler {
    private static final int SURVEY_ACROSS = 200;
    private static final int SURVEY_RUN = 10;
    private static final int LONG_SIDE = 5000;

    /** A raster's longitudes may run from 0 to 360, or across 180. */
    private static final int[] TURNS = {0, 1, -1};

    private final RenderedImage image;
    private final TileCache tiles;
    private final Conversion toRaster;
    private final AffineTransform toCell;
    private final NoData noData;

    /** A full turn of longitude in the raster's coordinates; zeros if they are projected. */
    private final double[] turn = new double[2];

    /** A raster with no CRS of its own is in the data's. */
    public RasterSampler(String name, GridCoverage2D coverage, Frame frame, Consumer<String> warn) {
        String what = "raster for " + Words.quote(name);
        CoordinateReferenceSystem own = coverage.getCoordinateReferenceSystem2D();
        frame.requirePlaces(what);
        Optional<String> unusable = Unusable.reason(own).filter(reason -> !Crs.isPlane(frame.dataCrs()));
        if (unusable.isPresent()) {
            throw new InputException(
                    "The " + what + " cannot be placed: " + unusable.get() + ". Reproject it to another CRS.");
        }
        CoordinateReferenceSystem crs = Crs.isPlane(own) || Crs.isPlane(frame.dataCrs()) ? frame.dataCrs() : own;
        toRaster = frame.to(crs, what, warn);
        if (crs instanceof GeographicCRS degrees) {
            turn[Axes.northingFirst(crs) ? 1 : 0] = Axes.inDegrees(degrees) ? 360 : 2 * Math.PI / Axes.unit(crs);
        }
        image = coverage.getRenderedImage();
        tiles = new TileCache(image, what);
        if (coverage.getNumSampleDimensions() > 1) {
            warn.accept("The " + what + " has " + coverage.getNumSampleDimensions() + " bands; the first is used.");
        }
        try {
            toCell = ((AffineTransform) coverage.getGridGeometry().getGridToCRS2D(PixelOrientation.UPPER_LEFT))
                    .createInverse();
        } catch (NoninvertibleTransformException | ClassCastException e) {
            throw new InputException("The " + what + " is not a regular grid. Resample it to one.", e);
        }
        noData = new NoData(
                DoubleStream.concat(
                                Arrays.stream(Objects.requireNonNullElse(
                                        coverage.getSampleDimension(0).getNoDataValues(), new double[0])),
                                declaredNoData(coverage).stream())
                        .toArray(),
                image.getSampleModel().getDataType());
    }

    /** Some cells from all over the raster, with NaN for no-data. */
    public double[] survey() {
        int rows = Math.min(image.getHeight(), SURVEY_ACROSS);
        int columns = Math.min(image.getWidth(), SURVEY_ACROSS);
        int[] all = IntStream.range(0, rows * columns).toArray();
        return read(
                all,
                Arrays.stream(all)
                        .map(k -> image.getMinX() + surveyed(k % columns, columns, image.getWidth()))
                        .toArray(),
                Arrays.stream(all)
                        .map(k -> image.getMinY() + surveyed(k / columns, rows, image.getHeight()))
                        .toArray());
    }

    /** Along a long side they come in runs, so that few tiles are read. */
    private static int surveyed(int k, int count, int length) {
        int step = length > LONG_SIDE ? k % SURVEY_RUN : 0;
        return (int) ((long) (k - step) * length / count) + step * SURVEY_RUN;
    }

    /** By reflection, because the class of this property is in another package from GeoTools 34 on. */
    private static OptionalDouble declaredNoData(GridCoverage2D coverage) {
        try {
            Object property = coverage.getProperty("GC_NODATA");
            Object value = property instanceof Number
                    ? property
                    : property.getClass().getMethod("getAsSingleValue").invoke(property);
            return OptionalDouble.of(((Number) value).doubleValue());
        } catch (ReflectiveOperationException absent) {
            return OptionalDouble.empty();
        }
    }

    /** NaN outside the raster and on no-data cells. */
    public double[] sample(Sites sites) {
        Sites places = toRaster.apply(sites);
        int[] columns = new int[sites.size()];
        int[] rows = new int[sites.size()];
        double[] cell = new double[2];
        IntStream.Builder inside = IntStream.builder();
        for (int i = 0; i < rows.length; i++) {
            if (findCell(places.x()[i], places.y()[i], cell)) {
                columns[i] = (int) cell[0];
                rows[i] = (int) cell[1];
                inside.add(i);
            }
        }
        return read(inside.build().toArray(), columns, rows);
    }

    /** The chosen cells are visited tile by tile, so that each is read once. The others are NaN. */
    private double[] read(int[] chosen, int[] columns, int[] rows) {
        double[] values = Vectors.filled(rows.length, Double.NaN);
        long[] order = Arrays.stream(chosen)
                .mapToLong(i -> (long) tiles.tileOf(columns[i], rows[i]) << Integer.SIZE | i)
                .toArray();
        Arrays.sort(order);
        for (int k = 0; k < order.length; ) {
            long number = order[k] >> Integer.SIZE;
            Raster tile = tiles.get((int) number);
            for (; k < order.length && order[k] >> Integer.SIZE == number; k++) {
                int i = (int) order[k];
                values[i] = valid(tile.getSampleDouble(columns[i], rows[i], 0));
            }
        }
        return values;
    }

    /** Sets the column and row of a place, and returns whether the raster has them. */
    private boolean findCell(double x, double y, double[] cell) {
        for (int turns : TURNS) {
            cell[0] = x + turns * turn[0];
            cell[1] = y + turns * turn[1];
            toCell.transform(cell, 0, cell, 0, 1);
            // The nudge keeps a place on a cell's edge on the same side whatever the rounding.
            cell[0] = Math.floor(cell[0] + 1e-9);
            cell[1] = Math.floor(cell[1] + 1e-9);
            if (cell[0] >= image.getMinX()
                    && cell[0] < image.getMinX() + image.getWidth()
                    && cell[1] >= image.getMinY()
                    && cell[1] < image.getMinY() + image.getHeight()) {
                return true;
            }
        }
        return false;
    }

    private double valid(double value) {
        return noData.covers(value) ? Double.NaN : value;
    }

    /** About how long a cell's side is in the working frame, near a place; NaN if the place has no image. */
    public double cellSize(double x, double y) {
        Sites steps = toRaster.apply(new Sites(new double[] {x, x + 1, x}, new double[] {y, y, y + 1}));
        double area = (steps.x()[1] - steps.x()[0]) * (steps.y()[2] - steps.y()[0])
                - (steps.x()[2] - steps.x()[0]) * (steps.y()[1] - steps.y()[0]);
        return 1 / Math.sqrt(Math.abs(area * toCell.getDeterminant()));
    }

    /**
     * The raster's own cells, as a grid of any extent, if they are squares along the frame's axes. Otherwise squares of half
     * their side near a place, which follow them well enough.
     */
    public Grid lattice(Coordinate near) {
        double cell = cellSize(near.x, near.y);
        double far = 1000 * cell;
        Sites places =
                toRaster.apply(new Sites(new double[] {near.x, near.x + far}, new double[] {near.y, near.y - far / 2}));
        double[] at = {places.x()[0], places.y()[0], places.x()[1], places.y()[1]};
        toCell.transform(at, 0, at, 0, 2);
        double across = at[2] - at[0];
        boolean aligned = Math.abs(across - 1000) < 1e-3 && Math.abs(at[3] - at[1] - across / 2) < 1e-6;
        return aligned
                ? new Grid(near.x - at[0] * far / across, near.y + at[1] * far / across, far / across, 1, 1)
                : new Grid(near.x, near.y, cell / 2, 1, 1);
    }
}
