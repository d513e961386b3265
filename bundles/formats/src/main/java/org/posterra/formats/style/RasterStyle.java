package org.posterra.formats.style;

import org.geotools.coverage.grid.GridCoverage2D;
import org.posterra.core.style.ColourScale;
import org.posterra.core.style.Ramp;
import org.posterra.core.style.Values;

/**
 * A continuous ramp for a raster, following the hints that it carries under the keys of {@link Ramp}.
 *
 * @param least the lowest value of any cell, which may lie below the scale
 */
public record RasterStyle(String title, ColourScale scale, double least) {
    public static RasterStyle of(GridCoverage2D coverage) {
        Values values = Values.thinned(coverage.getRenderedImage());
        // A method reference would name the JAI class that declares the method.
        ColourScale scale = ColourScale.hinted(key -> coverage.getProperty(key), values);
        return new RasterStyle(
                coverage.getProperty(Ramp.TITLE_KEY) instanceof String title
                        ? title
                        : coverage.getName().toString(),
                scale,
                values.present().min().orElse(scale.breaks()[0]));
    }
}
