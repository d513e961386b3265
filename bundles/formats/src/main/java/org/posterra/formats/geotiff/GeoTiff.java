package org.posterra.formats.geotiff;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import javax.imageio.ImageWriteParam;
import org.geotools.api.parameter.GeneralParameterValue;
import org.geotools.api.parameter.ParameterValue;
import org.geotools.api.referencing.crs.EngineeringCRS;
import org.geotools.coverage.grid.GridCoverage2D;
import org.geotools.coverage.grid.io.AbstractGridFormat;
import org.geotools.coverage.grid.io.imageio.GeoToolsWriteParams;
import org.geotools.gce.geotiff.GeoTiffWriteParams;
import org.geotools.gce.geotiff.GeoTiffWriter;

/** Writes coverages as tiled, Deflate-compressed GeoTIFF. */
public final class GeoTiff {
    private static final int TILE = 256;

    private GeoTiff() {}

    public static void write(GridCoverage2D coverage, Path file) throws IOException {
        // Neither writer truncates, so the tail of a longer file would stay.
        Files.deleteIfExists(file);
        if (coverage.getCoordinateReferenceSystem2D() instanceof EngineeringCRS) {
            PlaneTiff.write(coverage, file);
            return;
        }
        GeoTiffWriteParams layout = new GeoTiffWriteParams();
        tileAndCompress(layout);
        // GeoTools passes on only the tile size given to this overload.
        layout.setTiling(TILE, TILE);
        ParameterValue<GeoToolsWriteParams> settings = AbstractGridFormat.GEOTOOLS_WRITE_PARAMS.createValue();
        settings.setValue(layout);

        GeoTiffWriter writer = new GeoTiffWriter(file.toFile());
        try {
            writer.write(coverage, new GeneralParameterValue[] {settings});
        } finally {
            writer.dispose();
        }
    }

    static void tileAndCompress(ImageWriteParam layout) {
        layout.setCompressionMode(ImageWriteParam.MODE_EXPLICIT);
        // "ZLib" is Deflate under its standard tag, 8; "Deflate" would write the obsolete 32946.
        layout.setCompressionType("ZLib");
        // The fastest level: the low bits of a float do not compress at any.
        layout.setCompressionQuality(0);
        layout.setTilingMode(ImageWriteParam.MODE_EXPLICIT);
        layout.setTiling(TILE, TILE, 0, 0);
    }
}
