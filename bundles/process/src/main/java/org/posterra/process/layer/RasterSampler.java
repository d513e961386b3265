package org.posterra.process.layer;

import java.awt.geom.AffineTransform;
import java.awt.geom.NoninvertibleTransformException;
import java.awt.image.Raster;
import java.awt.image.RenderedImage;
import java.util.Arrays;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import org.geotools.api.metadata.spatial.PixelOrientation;
import org.geotools.api.referencing.crs.CoordinateReferenceSystem;
import org.geotools.coverage.grid.GridCoverage2D;
import org.posterra.core.InputException;
import org.posterra.core.Words;
import org.posterra.process.crs.Conversion;
import org.posterra.process.crs.Crs;
import org.posterra.process.crs.Frame;
import org.posterra.space.Sites;

/**
 * The value of a raster's first band at places in the working frame: that of the cell each lies in. Nothing is
 * interpolated, so class codes stay codes and no-data does not bleed. Safe for several threads.
 */
public final class RasterSampler {
    private final RenderedImage image;
    private final Conversion toRaster;
    private final AffineTransform toCell;
    private final double[] noData;

    /** A raster with no CRS of its own is in the data's. */
    public RasterSampler(String name, GridCoverage2D coverage, Frame frame, Consumer<String> warn) {
        String what = "raster for " + Words.quote(name);
        CoordinateReferenceSystem own = coverage.getCoordinateReferenceSystem2D();
        toRaster = frame.to(Crs.isPlane(own) || Crs.isPlane(frame.dataCrs()) ? frame.dataCrs() : own, what, warn);
        image = coverage.getRenderedImage();
        if (coverage.getNumSampleDimensions() > 1) {
            warn.accept("The " + what + " has " + coverage.getNumSampleDimensions() + " bands; the first is used.");
        }
        try {
            toCell = ((AffineTransform) coverage.getGridGeometry().getGridToCRS2D(PixelOrientation.UPPER_LEFT))
                    .createInverse();
        } catch (NoninvertibleTransformException | ClassCastException e) {
            throw new InputException("The " + what + " is not a regular grid. Resample it to one.", e);
        }
        noData = DoubleStream.concat(
                        Arrays.stream(Objects.requireNonNullElse(
                                coverage.getSampleDimension(0).getNoDataValues(), new double[0])),
                        declaredNoData(coverage).stream())
                .toArray();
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
        double[] values = new double[sites.size()];
        double[] cell = new double[2];
        Raster tile = null;
        for (int i = 0; i < values.length; i++) {
            cell[0] = places.x()[i];
            cell[1] = places.y()[i];
            toCell.transform(cell, 0, cell, 0, 1);
            // The nudge keeps a place on a cell's edge on the same side whatever the rounding.
            double column = Math.floor(cell[0] + 1e-9);
            double row = Math.floor(cell[1] + 1e-9);
            values[i] = Double.NaN;
            if (column >= image.getMinX()
                    && column < image.getMinX() + image.getWidth()
                    && row >= image.getMinY()
                    && row < image.getMinY() + image.getHeight()) {
                if (tile == null || !covers(tile, column, row)) {
                    tile = tileAt((int) column, (int) row);
                }
                values[i] = valid(tile.getSampleDouble((int) column, (int) row, 0));
            }
        }
        return values;
    }

    private static boolean covers(Raster tile, double column, double row) {
        return column >= tile.getMinX()
                && column < tile.getMinX() + tile.getWidth()
                && row >= tile.getMinY()
                && row < tile.getMinY() + tile.getHeight();
    }

    /** Image readers are not safe for several threads. */
    private synchronized Raster tileAt(int column, int row) {
        return image.getTile(
                Math.floorDiv(column - image.getTileGridXOffset(), image.getTileWidth()),
                Math.floorDiv(row - image.getTileGridYOffset(), image.getTileHeight()));
    }

    /** A no-data value is compared in single precision, as a Float32 band holds it. */
    private double valid(double value) {
        for (double code : noData) {
            if (value == code || value == (float) code) {
                return Double.NaN;
            }
        }
        return Double.isFinite(value) ? value : Double.NaN;
    }

    /** About how long a cell's side is in the working frame, near a place; NaN if the place has no image. */
    public double cellSize(double x, double y) {
        Sites steps = toRaster.apply(new Sites(new double[] {x, x + 1, x}, new double[] {y, y, y + 1}));
        double area = (steps.x()[1] - steps.x()[0]) * (steps.y()[2] - steps.y()[0])
                - (steps.x()[2] - steps.x()[0]) * (steps.y()[1] - steps.y()[0]);
        return 1 / Math.sqrt(Math.abs(area * toCell.getDeterminant()));
    }
}
