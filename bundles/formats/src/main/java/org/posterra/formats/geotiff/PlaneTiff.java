package org.posterra.formats.geotiff;

import java.awt.image.RenderedImage;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Iterator;
import javax.imageio.IIOImage;
import javax.imageio.ImageIO;
import javax.imageio.ImageTypeSpecifier;
import javax.imageio.ImageWriteParam;
import javax.imageio.ImageWriter;
import javax.imageio.plugins.tiff.GeoTIFFTagSet;
import javax.imageio.plugins.tiff.TIFFDirectory;
import javax.imageio.plugins.tiff.TIFFField;
import javax.imageio.plugins.tiff.TIFFTag;
import javax.imageio.stream.FileImageOutputStream;
import javax.imageio.stream.ImageOutputStream;
import org.geotools.api.geometry.Bounds;
import org.geotools.coverage.grid.GridCoverage2D;
import org.geotools.coverage.util.CoverageUtilities;

/** Writes a north-up coverage on a plain plane, which GeoTools refuses: placed by its tags, with no CRS. */
final class PlaneTiff {
    private static final String JDK_METADATA = "javax_imageio_tiff_image_1.0";
    private static final TIFFTag NO_DATA = new TIFFTag("GDAL_NODATA", 42113, 1 << TIFFTag.TIFF_ASCII);

    private PlaneTiff() {}

    static void write(GridCoverage2D coverage, Path file) throws IOException {
        RenderedImage image = coverage.getRenderedImage();
        ImageWriter writer = jdkWriter();
        try (ImageOutputStream out = new FileImageOutputStream(file.toFile())) {
            ImageWriteParam layout = writer.getDefaultWriteParam();
            GeoTiff.tileAndCompress(layout);
            TIFFDirectory tags = TIFFDirectory.createFromMetadata(
                    writer.getDefaultImageMetadata(ImageTypeSpecifier.createFromRenderedImage(image), layout));
            Bounds extent = coverage.getEnvelope();
            double cellWidth = extent.getSpan(0) / image.getWidth();
            double cellHeight = extent.getSpan(1) / image.getHeight();
            double west = extent.getMinimum(0);
            double north = extent.getMaximum(1);
            tags.addTIFFField(doubles(GeoTIFFTagSet.TAG_MODEL_PIXEL_SCALE, cellWidth, cellHeight, 0));
            tags.addTIFFField(doubles(GeoTIFFTagSet.TAG_MODEL_TIE_POINT, 0, 0, 0, west, north, 0));
            double noData = CoverageUtilities.getBackgroundValues(coverage)[0];
            if (!Double.isNaN(noData)) {
                tags.addTIFFField(
                        new TIFFField(NO_DATA, TIFFTag.TIFF_ASCII, 1, new String[] {Double.toString(noData)}));
            }
            writer.setOutput(out);
            writer.write(null, new IIOImage(image, null, tags.getAsMetadata()), layout);
        } finally {
            writer.dispose();
        }
    }

    private static TIFFField doubles(int tag, double... values) {
        return new TIFFField(GeoTIFFTagSet.getInstance().getTag(tag), TIFFTag.TIFF_DOUBLE, values.length, values);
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
