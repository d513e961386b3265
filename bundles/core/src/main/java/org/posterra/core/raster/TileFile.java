package org.posterra.core.raster;

import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicIntegerArray;

/**
 * Tiles of floats in a temporary file, for any thread. A blank tile takes no space. The system removes the file when this is closed
 * or collected, or the JVM ends in any way.
 */
public final class TileFile implements Closeable {
    /** The key, among a coverage's properties, of the file that holds its cells. */
    public static final String KEY = "posterra.tiles";

    private final FileChannel file;
    private final int length;
    private final float blank;
    /** Where each tile is in the file, counted from 1; 0 if it is blank. */
    private final AtomicIntegerArray slots;

    private final AtomicInteger used = new AtomicInteger();

    /** Each tile has {@code length} values. */
    public TileFile(Path folder, int tiles, int length, float blank) {
        slots = new AtomicIntegerArray(tiles);
        this.length = length;
        this.blank = blank;
        try {
            file = FileChannel.open(
                    Files.createTempFile(folder, "posterra-", ".tiles"),
                    StandardOpenOption.READ,
                    StandardOpenOption.WRITE,
                    StandardOpenOption.DELETE_ON_CLOSE);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public void put(int tile, float[] values) {
        if (isBlank(values)) {
            return;
        }
        ByteBuffer bytes = buffer();
        bytes.asFloatBuffer().put(values);
        int slot = used.incrementAndGet();
        try {
            while (bytes.hasRemaining()) {
                file.write(bytes, (slot - 1L) * bytes.capacity() + bytes.position());
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        slots.set(tile, slot);
    }

    public float[] get(int tile) {
        float[] values = new float[length];
        int slot = slots.get(tile);
        if (slot == 0) {
            Arrays.fill(values, blank);
            return values;
        }
        ByteBuffer bytes = buffer();
        try {
            while (bytes.hasRemaining()) {
                if (file.read(bytes, (slot - 1L) * bytes.capacity() + bytes.position()) < 0) {
                    throw new EOFException();
                }
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        bytes.flip().asFloatBuffer().get(values);
        return values;
    }

    private boolean isBlank(float[] values) {
        for (float value : values) {
            if (Float.compare(value, blank) != 0) {
                return false;
            }
        }
        return true;
    }

    private ByteBuffer buffer() {
        return ByteBuffer.allocate(Float.BYTES * length).order(ByteOrder.nativeOrder());
    }

    @Override
    public void close() {
        try {
            file.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
