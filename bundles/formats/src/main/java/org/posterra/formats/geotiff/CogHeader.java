package org.posterra.formats.geotiff;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** All of a cloud-optimised GeoTIFF that comes before its tiles. Its length does not depend on the fields' values. */
final class CogHeader {
    /** GDAL's way of saying how a file is laid out; see the documentation of its COG driver. */
    private static final String LAYOUT = "LAYOUT=IFDS_BEFORE_DATA\nBLOCK_ORDER=ROW_MAJOR\nBLOCK_LEADER=SIZE_AS_UINT4\n"
            + "BLOCK_TRAILER=LAST_4_BYTES_REPEATED\nKNOWN_INCOMPATIBLE_EDITION=NO\n ";

    private static final byte[] NOTICE = String.format(
                    Locale.ROOT, "GDAL_STRUCTURAL_METADATA_SIZE=%06d bytes\n%s", LAYOUT.length(), LAYOUT)
            .getBytes(StandardCharsets.US_ASCII);
    private static final byte[] CLASSIC = {'I', 'I', 42, 0};
    private static final byte[] BIG = {'I', 'I', 43, 0, 8, 0, 0, 0};

    private CogHeader() {}

    /** The directories follow one another, and their longer values follow them all. */
    static byte[] of(List<TiffTags> directories, boolean big) {
        int word = big ? Long.BYTES : Integer.BYTES;
        int first = even(2 * word + NOTICE.length);
        int free = first
                + directories.stream()
                        .mapToInt(tags -> (big ? Long.BYTES : Short.BYTES) + tags.fields.size() * (4 + 2 * word) + word)
                        .sum();
        int length = free
                + directories.stream()
                        .flatMap(tags -> tags.fields.values().stream())
                        .mapToInt(field -> field.bytes().length > word ? even(field.bytes().length) : 0)
                        .sum();
        return TiffTags.bytes(length, out -> {
            TiffTags.putWord(out.put(big ? BIG : CLASSIC), big, first);
            write(directories, big, out.put(NOTICE).position(first), free);
        });
    }

    private static void write(List<TiffTags> directories, boolean big, ByteBuffer out, int firstFree) {
        int word = big ? Long.BYTES : Integer.BYTES;
        int free = firstFree;
        for (int k = 0; k < directories.size(); k++) {
            Map<Integer, TiffTags.Field> fields = directories.get(k).fields;
            if (big) {
                out.putLong(fields.size());
            } else {
                out.putShort((short) fields.size());
            }
            for (Map.Entry<Integer, TiffTags.Field> entry : fields.entrySet()) {
                TiffTags.Field field = entry.getValue();
                TiffTags.putWord(
                        out.putShort(entry.getKey().shortValue()).putShort((short) field.type()), big, field.count());
                if (field.bytes().length > word) {
                    TiffTags.putWord(out.put(free, field.bytes()), big, free);
                    free += even(field.bytes().length);
                } else {
                    out.put(Arrays.copyOf(field.bytes(), word));
                }
            }
            TiffTags.putWord(out, big, k + 1 < directories.size() ? out.position() + word : 0);
        }
    }

    private static int even(int length) {
        return length + length % 2;
    }
}
