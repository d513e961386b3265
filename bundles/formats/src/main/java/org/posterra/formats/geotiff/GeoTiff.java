package org.posterra.formats.geotiff;

import java.awt.image.RenderedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import javax.imageio.IIOImage;
import javax.imageio.ImageIO;
import javax.imageio.ImageTypeSpecifier;
import javax.imageio.ImageWriteParam;
import javax.imageio.ImageWriter;
import javax.imageio.metadata.IIOMetadata;
import javax.imageio.stream.FileImageOutputStream;
import javax.imageio.stream.ImageOutputStream;
import org.geotools.api.geometry.Bounds;
import org.geotools.api.referencing.crs.CoordinateReferenceSystem;
import org.geotools.api.referencing.crs.EngineeringCRS;
import org.geotools.coverage.grid.GridCoverage2D;
import org.geotools.coverage.util.CoverageUtilities;
import org.posterra.crs.Axes;
import org.posterra.crs.GeoKeyWriter;
import org.w3c.dom.Node;

/** Writes north-up coverages as tiled, Deflate-compressed GeoTIFF. One on a plain plane is placed, but has no CRS. */
public final class GeoTiff {
    private static final int TILE = 256;
    private static final String JDK_METADATA = "javax_imageio_tiff_image_1.0";

    private GeoTiff() {}

    public static void write(GridCoverage2D coverage, Path file) throws IOException {
        // The stream does not truncate, so the tail of a longer file would stay.
        Files.deleteIfExists(file);
        RenderedImage image = coverage.getRenderedImage();
        ImageWriter writer = jdkWriter();
        try (ImageOutputStream out = new FileImageOutputStream(file.toFile())) {
            ImageWriteParam layout = writer.getDefaultWriteParam();
            tileAndCompress(layout);
            IIOMetadata metadata =
                    writer.getDefaultImageMetadata(ImageTypeSpecifier.createFromRenderedImage(image), layout);
            Node tree = metadata.getAsTree(JDK_METADATA);
            describe(coverage, new TiffTags(tree));
            metadata.setFromTree(JDK_METADATA, tree);
            writer.setOutput(out);
            writer.write(null, new IIOImage(image, null, metadata), layout);
            TiffTags.restoreExtraSamples(out);
        } finally {
            writer.dispose();
        }
    }

    private static void describe(GridCoverage2D coverage, TiffTags tags) {
        CoordinateReferenceSystem crs = coverage.getCoordinateReferenceSystem2D();
        RenderedImage image = coverage.getRenderedImage();
        Bounds extent = coverage.getEnvelope();
        int east = Axes.northingFirst(crs) ? 1 : 0;
        int north = 1 - east;
        tags.add(
                TiffTags.PIXEL_SCALE,
                "TIFFDouble",
                List.of(extent.getSpan(east) / image.getWidth(), extent.getSpan(north) / image.getHeight(), 0));
        tags.add(
                TiffTags.TIE_POINT,
                "TIFFDouble",
                List.of(0, 0, 0, extent.getMinimum(east), extent.getMaximum(north), 0));
        if (!(crs instanceof EngineeringCRS)) {
            tags.addKeys(GeoKeyWriter.keys(crs));
        }
        tags.declareBands(image.getSampleModel().getNumBands());
        double noData = CoverageUtilities.getBackgroundValues(coverage)[0];
        if (!Double.isNaN(noData)) {
            tags.add(TiffTags.GDAL_NO_DATA, "TIFFAscii", List.of(noData));
        }
    }

    private static void tileAndCompress(ImageWriteParam layout) {
        layout.setCompressionMode(ImageWriteParam.MODE_EXPLICIT);
        // "ZLib" is Deflate under its standard tag, 8; "Deflate" would write the obsolete 32946.
        layout.setCompressionType("ZLib");
        // The fastest level: the low bits of a float do not compress at any.
        layout.setCompressionQuality(0);
        layout.setTilingMode(ImageWriteParam.MODE_EXPLICIT);
        layout.setTiling(TILE, TILE, 0, 0);
    }

    /** GeoTools registers TIFF writers of its own, which do not take the JDK's tags. */
    private static ImageWriter jdkWriter() {
        Iterator<ImageWriter> writers = ImageIO.getImageWritersByFormatName("tiff");
        while (writers.hasNext()) {
            ImageWriter writer = writers.next();
            if (JDK_METADATA.equals(writer.getOriginatingProvider().getNativeImageMetadataFormatName())) {
                return writer;
            }
        }
        throw new IllegalStateException("The JDK's TIFF writer is not registered");
    }
}
