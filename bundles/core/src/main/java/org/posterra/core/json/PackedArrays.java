package org.posterra.core.json;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Base64;
import java.util.zip.CRC32;
import org.posterra.core.InputException;
import org.posterra.core.Words;

/**
 * Long arrays as text: Base64 of the little-endian values followed by their CRC-32. Without the checksum one changed
 * character would give a different, still plausible, number.
 */
final class PackedArrays {
    /** Marks numbers in single precision. Base64 has no such character. */
    private static final String SINGLE = "~";

    private PackedArrays() {}

    static String encodeSingle(double[] values) {
        int[] bits = new int[values.length];
        Arrays.setAll(bits, k -> Float.floatToIntBits((float) values[k]));
        return SINGLE + encode(bits);
    }

    static String encode(double[] values) {
        ByteBuffer bytes = allocate(Math.multiplyExact(values.length, Double.BYTES));
        bytes.asDoubleBuffer().put(values);
        return seal(bytes);
    }

    static String encode(int[] values) {
        ByteBuffer bytes = allocate(Math.multiplyExact(values.length, Integer.BYTES));
        bytes.asIntBuffer().put(values);
        return seal(bytes);
    }

    static String encode(byte[] values) {
        return seal(allocate(values.length).put(values));
    }

    static byte[] decodeBytes(String text, String name) {
        ByteBuffer bytes = open(text, name);
        byte[] values = new byte[bytes.limit()];
        bytes.get(values);
        return values;
    }

    static double[] decodeDoubles(String text, String name) {
        if (text.startsWith(SINGLE)) {
            return Arrays.stream(decodeInts(text.substring(1), name))
                    .mapToDouble(Float::intBitsToFloat)
                    .toArray();
        }
        ByteBuffer bytes = open(text, name);
        double[] values = new double[bytes.limit() / Double.BYTES];
        bytes.asDoubleBuffer().get(values);
        return values;
    }

    static int[] decodeInts(String text, String name) {
        ByteBuffer bytes = open(text, name);
        int[] values = new int[bytes.limit() / Integer.BYTES];
        bytes.asIntBuffer().get(values);
        return values;
    }

    private static ByteBuffer allocate(int payload) {
        return ByteBuffer.allocate(payload + Integer.BYTES).order(ByteOrder.LITTLE_ENDIAN);
    }

    @SuppressWarnings("ByteBufferBackingArray") // allocate() made the buffer, so its array is the whole content
    private static String seal(ByteBuffer bytes) {
        int payload = bytes.capacity() - Integer.BYTES;
        bytes.putInt(payload, checksum(bytes.array(), payload));
        return Base64.getEncoder().encodeToString(bytes.array());
    }

    private static ByteBuffer open(String text, String name) {
        byte[] raw;
        try {
            raw = Base64.getDecoder().decode(text);
        } catch (IllegalArgumentException e) {
            throw new InputException("member " + Words.quote(name) + " is not Base64", e);
        }
        int payload = raw.length - Integer.BYTES;
        ByteBuffer bytes = ByteBuffer.wrap(raw).order(ByteOrder.LITTLE_ENDIAN);
        if (payload < 0 || bytes.getInt(payload) != checksum(raw, payload)) {
            throw new InputException("member " + Words.quote(name) + " fails its checksum");
        }
        return bytes.limit(payload);
    }

    private static int checksum(byte[] bytes, int length) {
        CRC32 crc = new CRC32();
        crc.update(bytes, 0, length);
        return (int) crc.getValue();
    }
}
