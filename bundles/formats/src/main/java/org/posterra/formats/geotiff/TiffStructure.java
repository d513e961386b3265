package org.posterra.formats.geotiff;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Collectors;
import javax.imageio.plugins.tiff.BaselineTIFFTagSet;
import javax.imageio.plugins.tiff.TIFFTag;
import javax.imageio.stream.FileImageInputStream;
import javax.imageio.stream.ImageInputStream;
import org.jspecify.annotations.Nullable;
import org.posterra.formats.support.Source;

/** Refuses the TIFF files for which GeoTools makes up values: those cut short, with blocks left out, or masked. */
final class TiffStructure {
    private static final int BIG_TIFF = 43;
    private static final int MOST_DIRECTORIES = 100;
    private static final int MOST_KEY_ITEMS = 1 << 16;
    private static final int MASK_BIT = 4;
    private static final Map<Integer, Integer> LENGTHS_BY_OFFSETS = Map.of(
            BaselineTIFFTagSet.TAG_STRIP_OFFSETS, BaselineTIFFTagSet.TAG_STRIP_BYTE_COUNTS,
            BaselineTIFFTagSet.TAG_TILE_OFFSETS, BaselineTIFFTagSet.TAG_TILE_BYTE_COUNTS);

    private final Source source;
    private final ImageInputStream in;
    private final int wordBytes;

    /** Where the whole numbers of one tag are. */
    private record Field(long start, int itemBytes, long count) {}

    private TiffStructure(Source source, ImageInputStream in) throws IOException {
        this.source = source;
        this.in = in;
        in.setByteOrder(in.readByte() == 'I' ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN);
        this.wordBytes = numberAt(2, Short.BYTES) == BIG_TIFF ? Long.BYTES : Integer.BYTES;
    }

    /** Returns the keys that describe the CRS, as {@link GeoKeyReader} takes them. */
    static Map<Integer, Object> check(Source source) throws IOException {
        try (ImageInputStream in = new FileImageInputStream(source.file().toFile())) {
            TiffStructure structure = new TiffStructure(source, in);
            structure.checkDirectories();
            return structure.geoKeys();
        }
    }

    private void checkDirectories() throws IOException {
        boolean masked = Files.exists(source.file().resolveSibling(source.file().getFileName() + ".msk"));
        long next = numberAt(wordBytes, wordBytes);
        for (int seen = 0; next != 0; seen++) {
            if (seen == MOST_DIRECTORIES) {
                throw new IOException("The directories do not end");
            }
            Map<Integer, Field> fields = new HashMap<>();
            next = readDirectory(next, fields);
            Field kind = fields.get(BaselineTIFFTagSet.TAG_NEW_SUBFILE_TYPE);
            masked |= kind != null && (item(kind, 0) & MASK_BIT) != 0;
            if (seen == 0) {
                checkBlocks(fields);
            }
        }
        if (masked) {
            throw source.error("the raster marks its missing cells with a mask. Give it a no-data value instead.");
        }
    }

    private void checkBlocks(Map<Integer, Field> fields) throws IOException {
        for (Map.Entry<Integer, Integer> tags : LENGTHS_BY_OFFSETS.entrySet()) {
            Field offsets = fields.get(tags.getKey());
            Field lengths = fields.get(tags.getValue());
            for (long i = 0; offsets != null && lengths != null && i < offsets.count(); i++) {
                long length = item(lengths, i);
                if (length == 0) {
                    throw source.error("the raster is sparse: it leaves blocks out. Export it again without that.");
                }
                if (item(offsets, i) + length > in.length()) {
                    throw new EOFException();
                }
            }
        }
    }

    private Map<Integer, Object> geoKeys() throws IOException {
        Map<Integer, Field> fields = new HashMap<>();
        readDirectory(numberAt(wordBytes, wordBytes), fields);
        long[] directory = items(fields.get(TiffTags.KEY_DIRECTORY));
        long[] doubles = items(fields.get(TiffTags.KEY_DOUBLES));
        long[] texts = items(fields.get(TiffTags.KEY_TEXTS));
        Map<Integer, Object> keys = new HashMap<>();
        for (int at = 4; at + 3 < directory.length; at += 4) {
            long count = directory[at + 2];
            long first = directory[at + 3];
            keys.put(
                    (int) directory[at],
                    switch ((int) directory[at + 1]) {
                        case TiffTags.KEY_DOUBLES ->
                            Arrays.stream(doubles)
                                    .skip(first)
                                    .limit(count)
                                    .mapToDouble(Double::longBitsToDouble)
                                    .toArray();
                        case TiffTags.KEY_TEXTS ->
                            Arrays.stream(texts)
                                    .skip(first)
                                    .limit(count)
                                    .mapToObj(code -> String.valueOf((char) code))
                                    .collect(Collectors.joining());
                        default -> (int) first;
                    });
        }
        return keys;
    }

    private long[] items(@Nullable Field field) throws IOException {
        if (field == null) {
            return new long[0];
        }
        long[] items = new long[(int) Math.min(field.count(), MOST_KEY_ITEMS)];
        for (int i = 0; i < items.length; i++) {
            items[i] = item(field, i);
        }
        return items;
    }

    /** Returns where the next directory starts, or 0. */
    private long readDirectory(long start, Map<Integer, Field> fields) throws IOException {
        int countBytes = wordBytes == Long.BYTES ? Long.BYTES : Short.BYTES;
        long entry = start + countBytes;
        // An entry is a tag, a type, a count, and the values themselves or their offset.
        for (long left = numberAt(start, countBytes); left > 0; left--, entry += 4 + 2L * wordBytes) {
            long type = numberAt(entry + 2, Short.BYTES);
            int itemBytes = type == TIFFTag.TIFF_ASCII
                    ? Byte.BYTES
                    : type == TIFFTag.TIFF_SHORT ? Short.BYTES : type == TIFFTag.TIFF_LONG ? Integer.BYTES : Long.BYTES;
            long count = numberAt(entry + 4, wordBytes);
            long slot = entry + 4 + wordBytes;
            long values = count * itemBytes <= wordBytes ? slot : numberAt(slot, wordBytes);
            fields.put((int) numberAt(entry, Short.BYTES), new Field(values, itemBytes, count));
        }
        return numberAt(entry, wordBytes);
    }

    private long item(Field field, long index) throws IOException {
        return numberAt(field.start() + index * field.itemBytes(), field.itemBytes());
    }

    private long numberAt(long position, int bytes) throws IOException {
        in.seek(position);
        return switch (bytes) {
            case Byte.BYTES -> in.readUnsignedByte();
            case Short.BYTES -> in.readUnsignedShort();
            case Integer.BYTES -> in.readUnsignedInt();
            default -> in.readLong();
        };
    }
}
