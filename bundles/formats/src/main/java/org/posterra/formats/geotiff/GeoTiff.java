package org.posterra.formats.geotiff;

import java.awt.image.RenderedImage;
import java.io.IOException;
import java.nio.file.Path;
import org.geotools.api.geometry.Bounds;
import org.geotools.api.referencing.crs.CoordinateReferenceSystem;
import org.geotools.api.referencing.crs.EngineeringCRS;
import org.geotools.coverage.grid.GridCoverage2D;
import org.geotools.coverage.util.CoverageUtilities;
import org.posterra.core.Progress;
import org.posterra.crs.Axes;
import org.posterra.crs.GeoKeyWriter;

/** Writes north-up coverages as cloud-optimised GeoTIFFs with Deflate. One on a plain plane is placed, but has no CRS. */
public final class GeoTiff {
    private GeoTiff() {}

    /** It is a BigTIFF if it could pass 4 GiB, or if {@code alwaysBig}. */
    public static void write(GridCoverage2D coverage, Path file, boolean alwaysBig, Progress progress)
            throws IOException {
        RenderedImage image = coverage.getRenderedImage();
        new CogWriter(
                        Level.of(image, CoverageUtilities.getBackgroundValues(coverage)[0]),
                        image.getSampleModel().getDataType(),
                        placement(coverage))
                .write(file, alwaysBig, progress);
    }

    private static TiffTags placement(GridCoverage2D coverage) {
        CoordinateReferenceSystem crs = coverage.getCoordinateReferenceSystem2D();
        RenderedImage image = coverage.getRenderedImage();
        Bounds extent = coverage.getEnvelope();
        int east = Axes.northingFirst(crs) ? 1 : 0;
        int north = 1 - east;
        TiffTags tags = new TiffTags()
                .doubles(
                        TiffTags.PIXEL_SCALE,
                        extent.getSpan(east) / image.getWidth(),
                        extent.getSpan(north) / image.getHeight(),
                        0)
                .doubles(TiffTags.TIE_POINT, 0, 0, 0, extent.getMinimum(east), extent.getMaximum(north), 0);
        if (!(crs instanceof EngineeringCRS)) {
            tags.addKeys(GeoKeyWriter.keys(crs));
        }
        return tags;
    }
}
