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
import java.awt.image.RenderedImage;
import java.awt.image.WritableRaster;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.geotools.coverage.grid.GridCoverage2D;
import org.geotools.coverage.grid.GridCoverageFactory;
import org.geotools.coverage.util.CoverageUtilities;
import org.geotools.geometry.jts.ReferencedEnvelope;
import org.posterra.core.raster.TileFile;
import org.posterra.core.style.ColourScale;
import org.posterra.core.style.Ramp;
import org.posterra.core.style.Values;
import org.posterra.layers.frame.Frame;
import org.posterra.model.data.Periods;
import org.posterra.predict.Grid;

/** Wraps a predicted band as a coverage, with only JDK imaging classes, since GeoTools versions differ in the rest. */
public final class Coverages {
    /** GeoTIFF writers do not record NaN as the no-data value. */
    private static final float NO_DATA = -9999;

    private Coverages() {}

    /** Takes over the band, in which NaN becomes the no-data value. */
    public static GridCoverage2D wrap(float[] band, Grid grid, Frame frame, Style style) {
        return wrap(band, grid.width(), grid.height(), extent(grid, frame), style);
    }

    /** A file for the tiles of a grid, each of which must be {@link #marked}. */
    public static TileFile tileFile(Path folder, Grid grid) {
        return new TileFile(folder, grid.tiles(), Grid.TILE * Grid.TILE, NO_DATA);
    }

    /** A coverage that reads its cells from such a file. */
    public static GridCoverage2D wrap(TileFile file, Grid grid, Frame frame, Style style) {
        Map<String, Object> hints = new HashMap<>(style.hints());
        hints.put(TileFile.KEY, file);
        return coverage(new TileImage(file, grid, colours(1)), extent(grid, frame), style.attribute(), hints);
    }

    private static ReferencedEnvelope extent(Grid grid, Frame frame) {
        return new ReferencedEnvelope(frame.toMap().envelope(grid.envelope()), frame.mapCrs());
    }

    /** Takes over a band whose rows start at the top left of an extent in any CRS. */
    public static GridCoverage2D wrap(float[] band, int width, int height, ReferencedEnvelope extent, Style style) {
        return wrap(List.of(marked(band)), width, height, extent, style.attribute(), style.hints());
    }

    /** One band for each period, all on one colour scale. It carries each band as a raster too, under {@link Ramp#FRAMES_KEY}. */
    public static GridCoverage2D series(
            List<float[]> bands, Periods periods, List<Integer> chosen, Grid grid, Frame frame, Style style) {
        ReferencedEnvelope extent = extent(grid, frame);
        Map<String, Object> hints = new HashMap<>(style.hints());
        hints.put(
                Ramp.SCALE_KEY,
                ColourScale.fit(
                        style.ramp(),
                        bands.stream()
                                .map(band -> new Values(band.length, cell -> band[cell]))
                                .toList()));
        List<GridCoverage2D> frames = new ArrayList<>();
        for (int k = 0; k < bands.size(); k++) {
            Map<String, Object> own = new HashMap<>(hints);
            own.put(Ramp.PERIOD_KEY, periods.label(chosen.get(k)));
            frames.add(wrap(
                    List.of(marked(bands.get(k))),
                    grid.width(),
                    grid.height(),
                    extent,
                    periods.stamp(chosen.get(k)),
                    own));
        }
        hints.put(Ramp.FRAMES_KEY, List.copyOf(frames));
        return wrap(bands, grid.width(), grid.height(), extent, style.attribute(), hints);
    }

    private static GridCoverage2D wrap(
            List<float[]> bands,
            int width,
            int height,
            ReferencedEnvelope extent,
            String name,
            Map<String, Object> hints) {
        WritableRaster raster = Raster.createWritableRaster(
                new BandedSampleModel(DataBuffer.TYPE_FLOAT, width, height, bands.size()),
                new DataBufferFloat(bands.toArray(float[][]::new), width * height),
                null);
        return coverage(new BufferedImage(colours(bands.size()), raster, false, null), extent, name, hints);
    }

    private static ColorModel colours(int bands) {
        return new ComponentColorModel(
                bands == 1 ? ColorSpace.getInstance(ColorSpace.CS_GRAY) : new Bands(bands),
                false,
                false,
                Transparency.OPAQUE,
                DataBuffer.TYPE_FLOAT);
    }

    private static GridCoverage2D coverage(
            RenderedImage image, ReferencedEnvelope extent, String name, Map<String, Object> hints) {
        Map<String, Object> properties = new HashMap<>(hints);
        CoverageUtilities.setNoDataProperty(properties, (double) NO_DATA);
        return new GridCoverageFactory().create(name, image, extent, null, null, properties);
    }

    /** Puts the no-data value in place of NaN. */
    public static float[] marked(float[] band) {
        for (int i = 0; i < band.length; i++) {
            band[i] = Float.isNaN(band[i]) ? NO_DATA : band[i] == NO_DATA ? Math.nextUp(NO_DATA) : band[i];
        }
        return band;
    }

    /** An image needs a colour space with as many components as it has bands. This one shows the first in grey. */
    private static final class Bands extends ColorSpace {
        private static final long serialVersionUID = 1L;

        Bands(int count) {
            super(TYPE_GRAY, count);
        }

        @Override
        public float[] toRGB(float[] values) {
            return new float[] {values[0], values[0], values[0]};
        }

        @Override
        public float[] fromRGB(float[] rgb) {
            return Arrays.copyOf(rgb, getNumComponents());
        }

        @Override
        public float[] toCIEXYZ(float[] values) {
            return toRGB(values);
        }

        @Override
        public float[] fromCIEXYZ(float[] xyz) {
            return fromRGB(xyz);
        }
    }
}
