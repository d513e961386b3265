package org.posterra.formats.geotiff;

import java.awt.image.RenderedImage;
import java.io.IOException;
import java.util.List;
import org.geotools.api.referencing.crs.CoordinateReferenceSystem;
import org.geotools.coverage.grid.GridCoverage2D;
import org.geotools.gce.geotiff.GeoTiffReader;
import org.geotools.util.factory.Hints;
import org.posterra.core.InputException;
import org.posterra.formats.support.Source;

/** Reads a GeoTIFF as a coverage whose tiles are loaded on demand. With no CRS of its own it is on a plain plane. */
public final class GeoTiffInput {
    private static final List<String> EXTENSIONS = List.of("tif", "tiff");
    private static final long MOST_CELLS = 100_000_000_000L;

    /** A raster of more cells is read only where it is used. */
    private static final long MOST_TRIED = 25_000_000;

    private GeoTiffInput() {}

    public static GridCoverage2D read(Source source) {
        if (!EXTENSIONS.contains(source.extension())) {
            throw source.error("this version reads rasters only from GeoTIFF files (.tif) and ASCII grids (.asc).");
        }
        try {
            CoordinateReferenceSystem crs = RasterCrs.of(source, TiffStructure.check(source));
            // Left to itself, GeoTools lets any .prj of the same name overrule the file.
            GeoTiffReader reader = new GeoTiffReader(
                    source.file().toFile(), new Hints(Hints.DEFAULT_COORDINATE_REFERENCE_SYSTEM, crs));
            try {
                return checked(source, reader);
            } finally {
                reader.dispose();
            }
        } catch (InputException e) {
            throw e;
        } catch (IOException | RuntimeException e) {
            // The imaging libraries report a damaged file with exceptions of many kinds.
            InputException refusal =
                    source.error("this is not a complete GeoTIFF with a position on the map. Export the"
                            + " raster again as a GeoTIFF, uncompressed or with Deflate or LZW.");
            refusal.addSuppressed(e);
            throw refusal;
        }
    }

    private static GridCoverage2D checked(Source source, GeoTiffReader reader) throws IOException {
        long cells = (long) reader.getOriginalGridRange().getSpan(0)
                * reader.getOriginalGridRange().getSpan(1);
        if (cells > MOST_CELLS) {
            throw source.error("the raster passes the limit of " + MOST_CELLS + " cells. Clip it to the study area.");
        }
        if (!reader.getMetadata().hasNoData() && RasterCrs.auxiliaryText(source).contains("<NoDataValue")) {
            throw source.error("the no-data value is only in the .aux.xml file beside the raster, which is not read."
                    + " Export the raster again, as gdal_translate does, to put the value inside it.");
        }
        GridCoverage2D coverage = reader.read(null);
        // Decoding every tile now makes a damaged file the input's fault, before any work is done.
        RenderedImage image = coverage.getRenderedImage();
        for (int row = 0; row < image.getNumYTiles() && cells <= MOST_TRIED; row++) {
            for (int column = 0; column < image.getNumXTiles(); column++) {
                if (image.getTile(image.getMinTileX() + column, image.getMinTileY() + row) == null) {
                    throw new IOException("A tile could not be decoded");
                }
            }
        }
        return coverage;
    }
}
