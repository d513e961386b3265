package org.posterra.layers;

import java.awt.Transparency;
import java.awt.color.ColorSpace;
import java.awt.image.BandedSampleModel;
import java.awt.image.BufferedImage;
import java.awt.image.ColorModel;
import java.awt.image.ComponentColorModel;
import java.awt.image.DataBuffer;
import java.awt.image.DataBufferFloat;
import java.awt.image.Raster;
import java.awt.image.WritableRaster;
import java.util.HashMap;
import java.util.Map;
import org.geotools.coverage.grid.GridCoverage2D;
import org.geotools.coverage.grid.GridCoverageFactory;
import org.geotools.coverage.util.CoverageUtilities;
import org.geotools.geometry.jts.ReferencedEnvelope;
import org.posterra.layers.frame.Frame;
import org.posterra.predict.Grid;

/** Wraps a predicted band as a coverage, with only JDK imaging classes, since GeoTools versions differ in the rest. */
public final class Coverages {
    /** GeoTIFF writers do not record NaN as the no-data value. */
    private static final float NO_DATA = -9999;

    private Coverages() {}

    /** Takes over the band, in which NaN becomes the no-data value. */
    public static GridCoverage2D wrap(float[] band, Grid grid, Frame frame, Style style) {
        ReferencedEnvelope extent = new ReferencedEnvelope(frame.toMap().envelope(grid.envelope()), frame.mapCrs());
        return wrap(band, grid.width(), grid.height(), extent, style);
    }

    /** The same for rows from the top left of an extent in any CRS. */
    public static GridCoverage2D wrap(float[] band, int width, int height, ReferencedEnvelope extent, Style style) {
        for (int i = 0; i < band.length; i++) {
            band[i] = Float.isNaN(band[i]) ? NO_DATA : band[i] == NO_DATA ? Math.nextUp(NO_DATA) : band[i];
        }
        WritableRaster raster = Raster.createWritableRaster(
                new BandedSampleModel(DataBuffer.TYPE_FLOAT, width, height, 1),
                new DataBufferFloat(band, band.length),
                null);
        ColorModel grey = new ComponentColorModel(
                ColorSpace.getInstance(ColorSpace.CS_GRAY), false, false, Transparency.OPAQUE, DataBuffer.TYPE_FLOAT);
        Map<String, Object> properties = new HashMap<>(style.hints());
        CoverageUtilities.setNoDataProperty(properties, (double) NO_DATA);
        return new GridCoverageFactory()
                .create(
                        style.attribute(),
                        new BufferedImage(grey, raster, false, null),
                        extent,
                        null,
                        null,
                        properties);
    }
}
