package org.posterra.formats.geotiff;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;

/** The fields of one directory of a little-endian TIFF file, with the tags of GeoTIFF and GDAL. */
final class TiffTags {
    static final int PIXEL_SCALE = 33550;
    static final int TIE_POINT = 33922;
    static final int KEY_DIRECTORY = 34735;
    static final int KEY_DOUBLES = 34736;
    static final int KEY_TEXTS = 34737;
    static final int GDAL_NO_DATA = 42113;

    private static final int ASCII = 2;
    private static final int SHORT = 3;
    private static final int LONG = 4;
    private static final int DOUBLE = 12;
    private static final int LONG8 = 16;

    /** By tag. */
    final SortedMap<Integer, Field> fields = new TreeMap<>();

    record Field(int type, int count, byte[] bytes) {}

    /** So many bytes, as a writer of little-endian numbers leaves them. */
    static byte[] bytes(int count, Consumer<ByteBuffer> writer) {
        byte[] bytes = new byte[count];
        writer.accept(ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN));
        return bytes;
    }

    TiffTags shorts(int tag, int... values) {
        return put(
                tag,
                SHORT,
                values.length,
                bytes(
                        Short.BYTES * values.length,
                        out -> Arrays.stream(values).forEach(value -> out.putShort((short) value))));
    }

    /** Of eight bytes each if {@code wide}, which only BigTIFF allows, and else of four. */
    TiffTags longs(int tag, boolean wide, long... values) {
        return put(
                tag,
                wide ? LONG8 : LONG,
                values.length,
                bytes(
                        (wide ? Long.BYTES : Integer.BYTES) * values.length,
                        out -> Arrays.stream(values).forEach(value -> putWord(out, wide, value))));
    }

    static void putWord(ByteBuffer bytes, boolean wide, long value) {
        if (wide) {
            bytes.putLong(value);
        } else {
            bytes.putInt((int) value);
        }
    }

    TiffTags doubles(int tag, double... values) {
        return put(
                tag,
                DOUBLE,
                values.length,
                bytes(Double.BYTES * values.length, out -> out.asDoubleBuffer().put(values)));
    }

    TiffTags text(int tag, String text) {
        return put(tag, ASCII, text.length() + 1, (text + '\0').getBytes(StandardCharsets.US_ASCII));
    }

    private TiffTags put(int tag, int type, int count, byte[] bytes) {
        fields.put(tag, new Field(type, count, bytes));
        return this;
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
        shorts(KEY_DIRECTORY, directory.stream().mapToInt(item -> item).toArray());
        if (!doubles.isEmpty()) {
            doubles(KEY_DOUBLES, doubles.stream().mapToDouble(item -> item).toArray());
        }
        text(KEY_TEXTS, texts.toString());
    }
}
