package org.posterra.report;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.zip.CRC32;
import java.util.zip.DeflaterOutputStream;
import org.posterra.core.style.Ramp;

/** A palette PNG as a data URL. ImageIO would do it, but scanning for its plug-ins takes longer than a small fit. */
final class Png {
    /** Pixel value 0 is transparent; 1 to this run along the ramp. */
    static final int SHADES = 255;

    private static final long SIGNATURE = 0x89504e470d0a1a0aL;

    private Png() {}

    static String dataUrl(int width, int height, byte[] pixels, Ramp ramp) {
        ByteBuffer palette = ByteBuffer.wrap(new byte[3 * (SHADES + 1)]);
        for (int shade = 0; shade <= SHADES; shade++) {
            int rgb = ramp.colour((shade - 1.0) / (SHADES - 1));
            palette.put((byte) (rgb >> 16)).putShort((short) rgb);
        }
        ByteArrayOutputStream rows = new ByteArrayOutputStream();
        try (OutputStream deflater = new DeflaterOutputStream(rows)) {
            for (int row = 0; row < height; row++) {
                deflater.write(0);
                deflater.write(pixels, row * width, width);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        ByteBuffer file = ByteBuffer.allocate(rows.size() + 1024).putLong(SIGNATURE);
        chunk(
                file,
                "IHDR",
                ByteBuffer.allocate(13)
                        .putInt(width)
                        .putInt(height)
                        .put(new byte[] {8, 3, 0, 0, 0})
                        .flip());
        chunk(file, "PLTE", palette.flip());
        chunk(file, "tRNS", ByteBuffer.allocate(1));
        chunk(file, "IDAT", ByteBuffer.wrap(rows.toByteArray()));
        chunk(file, "IEND", ByteBuffer.allocate(0));
        return "data:image/png;base64,"
                + StandardCharsets.US_ASCII.decode(Base64.getEncoder().encode(file.flip()));
    }

    private static void chunk(ByteBuffer file, String type, ByteBuffer data) {
        int start = file.putInt(data.remaining()).position();
        file.put(type.getBytes(StandardCharsets.US_ASCII)).put(data);
        CRC32 crc = new CRC32();
        crc.update(file.duplicate().flip().position(start));
        file.putInt((int) crc.getValue());
    }
}
