package org.posterra.formats.geotiff;

import java.awt.image.DataBuffer;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;
import javax.imageio.plugins.tiff.BaselineTIFFTagSet;
import org.posterra.core.Parallel;
import org.posterra.core.Progress;
import org.posterra.core.raster.TileFile;

/**
 * Writes a cloud-optimised GeoTIFF (OGC 21-026) a few tiles at a time, compressing them on all cores. Neither the JDK's writer nor
 * GeoTools' can put the directories first and the overviews before the cells.
 *
 * @param type of {@link DataBuffer}. Only floats get overviews, since other numbers may be codes
 * @param placement the tags of the first directory that say where the raster is
 */
record CogWriter(Level full, int type, TiffTags placement) {
    /** A little below 4 GiB, since a tile that does not compress grows. */
    private static final double MOST_CLASSIC_BYTES = 4.2e9;

    private static final int TILES_FOR_A_THREAD = 16;

    void write(Path file, boolean alwaysBig, Progress progress) throws IOException {
        List<TileFile> overviews = new ArrayList<>();
        try (RandomAccessFile out = new RandomAccessFile(file.toFile(), "rw")) {
            out.setLength(0);
            List<Level> levels = new ArrayList<>(List.of(full));
            for (Level last = full; type == DataBuffer.TYPE_FLOAT && last.tiles() > 1; levels.add(last)) {
                overviews.add(new TileFile(
                        file.toAbsolutePath().resolveSibling("."),
                        last.tiles(),
                        Level.SIDE * Level.SIDE * full.bands(),
                        (float) full.noData()));
                last = last.halved(overviews.get(overviews.size() - 1), progress);
            }
            double tiles = levels.stream().mapToInt(Level::tiles).sum();
            boolean big = alwaysBig || tiles * tileBytes() > MOST_CLASSIC_BYTES;
            List<TiffTags> directories =
                    levels.stream().map(level -> describe(level, big)).toList();
            directories.get(0).fields.putAll(placement.fields);
            out.seek(CogHeader.of(directories, big).length);
            for (int k = levels.size() - 1; k >= 0; k--) {
                writeTiles(
                        levels.get(k), out, directories.get(k), big, progress.part(k == 0 ? 0.25 : 0, k == 0 ? 1 : 0));
            }
            out.seek(0);
            out.write(CogHeader.of(directories, big));
        } catch (UncheckedIOException e) {
            throw e.getCause();
        } finally {
            overviews.forEach(TileFile::close);
        }
    }

    private int tileBytes() {
        return Level.SIDE * Level.SIDE * full.bands() * (DataBuffer.getDataTypeSize(type) / Byte.SIZE);
    }

    private TiffTags describe(Level level, boolean big) {
        int format =
                switch (type) {
                    case DataBuffer.TYPE_FLOAT, DataBuffer.TYPE_DOUBLE ->
                        BaselineTIFFTagSet.SAMPLE_FORMAT_FLOATING_POINT;
                    case DataBuffer.TYPE_SHORT, DataBuffer.TYPE_INT -> BaselineTIFFTagSet.SAMPLE_FORMAT_SIGNED_INTEGER;
                    default -> BaselineTIFFTagSet.SAMPLE_FORMAT_UNSIGNED_INTEGER;
                };
        TiffTags tags = new TiffTags()
                .longs(BaselineTIFFTagSet.TAG_NEW_SUBFILE_TYPE, false, level.equals(full) ? 0 : 1)
                .longs(BaselineTIFFTagSet.TAG_IMAGE_WIDTH, false, level.width())
                .longs(BaselineTIFFTagSet.TAG_IMAGE_LENGTH, false, level.height())
                .shorts(BaselineTIFFTagSet.TAG_BITS_PER_SAMPLE, forEachBand(DataBuffer.getDataTypeSize(type)))
                .shorts(BaselineTIFFTagSet.TAG_SAMPLE_FORMAT, forEachBand(format))
                .shorts(BaselineTIFFTagSet.TAG_SAMPLES_PER_PIXEL, level.bands())
                .shorts(BaselineTIFFTagSet.TAG_COMPRESSION, BaselineTIFFTagSet.COMPRESSION_ZLIB)
                .shorts(
                        BaselineTIFFTagSet.TAG_PHOTOMETRIC_INTERPRETATION,
                        BaselineTIFFTagSet.PHOTOMETRIC_INTERPRETATION_BLACK_IS_ZERO)
                .shorts(BaselineTIFFTagSet.TAG_PLANAR_CONFIGURATION, BaselineTIFFTagSet.PLANAR_CONFIGURATION_CHUNKY)
                .shorts(BaselineTIFFTagSet.TAG_TILE_WIDTH, Level.SIDE)
                .shorts(BaselineTIFFTagSet.TAG_TILE_LENGTH, Level.SIDE)
                .longs(BaselineTIFFTagSet.TAG_TILE_OFFSETS, big, new long[level.tiles()])
                .longs(BaselineTIFFTagSet.TAG_TILE_BYTE_COUNTS, false, new long[level.tiles()]);
        if (level.bands() > 1) {
            // They are data, not colours.
            tags.shorts(BaselineTIFFTagSet.TAG_EXTRA_SAMPLES, new int[level.bands() - 1]);
        }
        return Double.isNaN(level.noData()) ? tags : tags.text(TiffTags.GDAL_NO_DATA, Double.toString(level.noData()));
    }

    private int[] forEachBand(int value) {
        return IntStream.range(0, full.bands()).map(band -> value).toArray();
    }

    /** Each tile has its length before it, and its last four bytes again after it, as {@link CogHeader} promises. */
    private void writeTiles(Level level, RandomAccessFile out, TiffTags tags, boolean big, Progress progress)
            throws IOException {
        long[] offsets = new long[level.tiles()];
        long[] lengths = new long[level.tiles()];
        int batch = Parallel.threads() * Math.max(1, TILES_FOR_A_THREAD / level.bands());
        for (int done = 0; done < offsets.length; ) {
            progress.report((double) done / offsets.length, "Writing a raster");
            int first = done;
            for (byte[] tile : Parallel.map(
                    Math.min(batch, offsets.length - first),
                    k -> compress(level.tile().apply(first + k)))) {
                offsets[done] = out.getFilePointer() + Integer.BYTES;
                lengths[done++] = tile.length;
                out.write(TiffTags.bytes(
                        tile.length + 2 * Integer.BYTES,
                        framed -> framed.putInt(tile.length)
                                .put(tile)
                                .put(tile, tile.length - Integer.BYTES, Integer.BYTES)));
            }
        }
        tags.longs(BaselineTIFFTagSet.TAG_TILE_OFFSETS, big, offsets)
                .longs(BaselineTIFFTagSet.TAG_TILE_BYTE_COUNTS, false, lengths);
    }

    private void encode(double[] cells, ByteBuffer raw) {
        for (double cell : cells) {
            switch (type) {
                case DataBuffer.TYPE_FLOAT -> raw.putFloat((float) cell);
                case DataBuffer.TYPE_DOUBLE -> raw.putDouble(cell);
                case DataBuffer.TYPE_INT -> raw.putInt((int) cell);
                case DataBuffer.TYPE_BYTE -> raw.put((byte) cell);
                default -> raw.putShort((short) cell);
            }
        }
    }

    private byte[] compress(double[] cells) {
        int repeats = 0;
        for (int k = 1; k < cells.length; k++) {
            repeats += Double.compare(cells[k], cells[k - 1]) == 0 ? 1 : 0;
        }
        Deflater deflater = new Deflater(Deflater.BEST_SPEED);
        // Where values do not repeat, looking for matches takes most of the time and finds few.
        deflater.setStrategy(repeats < cells.length / 16 ? Deflater.HUFFMAN_ONLY : Deflater.DEFAULT_STRATEGY);
        ByteArrayOutputStream bytes = new ByteArrayOutputStream(tileBytes());
        try (DeflaterOutputStream packer = new DeflaterOutputStream(bytes, deflater, 1 << 16)) {
            packer.write(TiffTags.bytes(tileBytes(), raw -> encode(cells, raw)));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } finally {
            deflater.end();
        }
        return bytes.toByteArray();
    }
}
