package org.posterra.layers;

import java.awt.image.DataBuffer;
import java.awt.image.Raster;
import java.awt.image.RenderedImage;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import org.posterra.core.InputException;

/** Reads an image's tiles for any thread, and keeps those last used, within a share of the heap. */
final class TileCache {
    private static final long MOST_BYTES = Math.min(Runtime.getRuntime().maxMemory() / 16, 1L << 28);

    private final RenderedImage image;
    private final String what;
    private final double capacity;
    private final Map<Integer, Raster> kept = new LinkedHashMap<>(16, 0.75f, true);

    TileCache(RenderedImage image, String what) {
        this.image = image;
        this.what = what;
        double bits = (double) image.getSampleModel().getNumBands()
                * DataBuffer.getDataTypeSize(image.getSampleModel().getDataType());
        capacity = Math.max(1, MOST_BYTES / (bits / Byte.SIZE * image.getTileWidth() * image.getTileHeight()));
    }

    /** The number of the tile that holds a cell. */
    int tileOf(int column, int row) {
        return (Math.floorDiv(row - image.getTileGridYOffset(), image.getTileHeight()) - image.getMinTileY())
                        * image.getNumXTiles()
                + Math.floorDiv(column - image.getTileGridXOffset(), image.getTileWidth())
                - image.getMinTileX();
    }

    /** Image readers are not safe for several threads. */
    synchronized Raster get(int number) {
        Raster tile = kept.computeIfAbsent(number, this::read);
        if (kept.size() > capacity) {
            kept.remove(kept.keySet().iterator().next());
        }
        return tile;
    }

    private Raster read(int number) {
        try {
            return Objects.requireNonNull(image.getTile(
                    image.getMinTileX() + number % image.getNumXTiles(),
                    image.getMinTileY() + number / image.getNumXTiles()));
        } catch (RuntimeException e) {
            // The imaging libraries report a damaged file with exceptions of many kinds.
            throw new InputException("Part of the " + what + " cannot be read. Export the raster again.", e);
        }
    }
}
