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
import javax.imageio.metadata.IIOMetadata;
import javax.imageio.metadata.IIOMetadataNode;
import javax.imageio.stream.FileImageOutputStream;
import javax.imageio.stream.ImageOutputStream;
import org.geotools.api.geometry.Bounds;
import org.geotools.coverage.grid.GridCoverage2D;
import org.geotools.coverage.util.CoverageUtilities;
import org.w3c.dom.Node;

/** Writes a north-up coverage on a plain plane, which GeoTools refuses: placed by its tags, with no CRS. */
final class PlaneTiff {
    private static final String JDK_METADATA = "javax_imageio_tiff_image_1.0";
    private static final int PIXEL_SCALE = 33550;
    private static final int TIE_POINT = 33922;
    private static final int GDAL_NO_DATA = 42113;

    private PlaneTiff() {}

    static void write(GridCoverage2D coverage, Path file) throws IOException {
        RenderedImage image = coverage.getRenderedImage();
        ImageWriter writer = jdkWriter();
        try (ImageOutputStream out = new FileImageOutputStream(file.toFile())) {
            ImageWriteParam layout = writer.getDefaultWriteParam();
            GeoTiff.tileAndCompress(layout);
            IIOMetadata tags =
                    writer.getDefaultImageMetadata(ImageTypeSpecifier.createFromRenderedImage(image), layout);
            Node tree = tags.getAsTree(JDK_METADATA);
            Bounds extent = coverage.getEnvelope();
            double cellWidth = extent.getSpan(0) / image.getWidth();
            double cellHeight = extent.getSpan(1) / image.getHeight();
            double west = extent.getMinimum(0);
            double north = extent.getMaximum(1);
            addField(tree, PIXEL_SCALE, "TIFFDouble", cellWidth, cellHeight, 0);
            addField(tree, TIE_POINT, "TIFFDouble", 0, 0, 0, west, north, 0);
            double noData = CoverageUtilities.getBackgroundValues(coverage)[0];
            if (!Double.isNaN(noData)) {
                addField(tree, GDAL_NO_DATA, "TIFFAscii", noData);
            }
            tags.setFromTree(JDK_METADATA, tree);
            writer.setOutput(out);
            writer.write(null, new IIOImage(image, null, tags), layout);
        } finally {
            writer.dispose();
        }
    }

    /** Through the metadata tree, since Karaf does not export the JDK's classes for TIFF fields. */
    private static void addField(Node tree, int tag, String type, double... values) {
        IIOMetadataNode field = new IIOMetadataNode("TIFFField");
        field.setAttribute("number", Integer.toString(tag));
        Node list = field.appendChild(new IIOMetadataNode(type + "s"));
        for (double value : values) {
            IIOMetadataNode item = new IIOMetadataNode(type);
            item.setAttribute("value", Double.toString(value));
            list.appendChild(item);
        }
        tree.getFirstChild().appendChild(field);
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
