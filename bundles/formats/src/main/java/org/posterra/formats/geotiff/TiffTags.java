package org.posterra.formats.geotiff;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.SortedMap;
import javax.imageio.metadata.IIOMetadataNode;
import javax.imageio.stream.ImageOutputStream;
import org.w3c.dom.Node;

/** The tags of GeoTIFF and GDAL, and how to add them to the metadata of the JDK's TIFF writer. */
final class TiffTags {
    static final int PIXEL_SCALE = 33550;
    static final int TIE_POINT = 33922;
    static final int KEY_DIRECTORY = 34735;
    static final int KEY_DOUBLES = 34736;
    static final int KEY_TEXTS = 34737;
    static final int GDAL_NO_DATA = 42113;

    private static final int PHOTOMETRIC = 262;
    private static final int BLACK_IS_ZERO = 1;
    private static final int EXTRA_SAMPLES = 338;

    /** The JDK's writer drops ExtraSamples, so it is written under this unassigned number, which sorts to the same place. */
    private static final int EXTRA_SAMPLES_STAND_IN = 335;

    private static final int ENTRY_BYTES = 12;

    private final Node tree;

    /** Through the metadata tree, since Karaf does not export the JDK's classes for TIFF fields. */
    TiffTags(Node tree) {
        this.tree = tree;
    }

    void add(int tag, String type, List<?> values) {
        IIOMetadataNode field = new IIOMetadataNode("TIFFField");
        field.setAttribute("number", Integer.toString(tag));
        Node list = field.appendChild(new IIOMetadataNode(type + "s"));
        for (Object value : values) {
            IIOMetadataNode item = new IIOMetadataNode(type);
            item.setAttribute("value", value.toString());
            list.appendChild(item);
        }
        tree.getFirstChild().appendChild(field);
    }

    /** Says that the bands after the first are data, not colours. The file then needs {@link #restoreExtraSamples}. */
    void declareBands(int bands) {
        if (bands > 1) {
            add(PHOTOMETRIC, "TIFFShort", List.of(BLACK_IS_ZERO));
            add(EXTRA_SAMPLES_STAND_IN, "TIFFShort", Collections.nCopies(bands - 1, 0));
        }
    }

    static void restoreExtraSamples(ImageOutputStream written) throws IOException {
        written.seek(Integer.BYTES);
        written.seek(written.readUnsignedInt());
        int entries = written.readUnsignedShort();
        long first = written.getStreamPosition();
        for (long at = first; at < first + (long) entries * ENTRY_BYTES; at += ENTRY_BYTES) {
            written.seek(at);
            if (written.readUnsignedShort() == EXTRA_SAMPLES_STAND_IN) {
                written.seek(at);
                written.writeShort(EXTRA_SAMPLES);
            }
        }
    }

    /** Each entry of the directory is a key, the tag that holds its values, their count, and the first's place or value. */
    void addKeys(SortedMap<Integer, Object> keys) {
        List<Integer> directory = new ArrayList<>(List.of(1, 1, 0, keys.size()));
        List<Double> doubles = new ArrayList<>();
        StringBuilder texts = new StringBuilder();
        keys.forEach((key, value) -> {
            if (value instanceof double[] numbers) {
                directory.addAll(List.of(key, KEY_DOUBLES, numbers.length, doubles.size()));
                Arrays.stream(numbers).forEach(doubles::add);
            } else if (value instanceof String text) {
                String ascii = text.replaceAll("[^ -~]", "?") + "|";
                directory.addAll(List.of(key, KEY_TEXTS, ascii.length(), texts.length()));
                texts.append(ascii);
            } else {
                directory.addAll(List.of(key, 0, 1, (Integer) value));
            }
        });
        add(KEY_DIRECTORY, "TIFFShort", directory);
        if (!doubles.isEmpty()) {
            add(KEY_DOUBLES, "TIFFDouble", doubles);
        }
        add(KEY_TEXTS, "TIFFAscii", List.of(texts));
    }
}
