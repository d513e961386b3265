package org.posterra.formats.shapefile;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.posterra.core.InputException;
import org.posterra.core.Words;
import org.posterra.formats.common.ReadOption;
import org.posterra.formats.support.Column;
import org.posterra.formats.support.Layers;
import org.posterra.formats.support.Source;
import org.posterra.formats.support.TextFiles;
import org.posterra.formats.support.ValueKind;

/** The attributes in a .dbf file. */
final class DbaseTable {
    private static final int DESCRIPTOR_BYTES = 32;
    private static final int LANGUAGE_BYTE = 29;
    /** The commonest language drivers. 0x57 is not among them: it says "ANSI", and writers set it whatever they wrote. */
    private static final Map<Integer, String> LANGUAGES = Map.ofEntries(
            Map.entry(0x01, "IBM437"),
            Map.entry(0x02, "IBM850"),
            Map.entry(0x03, "windows-1252"),
            Map.entry(0x13, "windows-31j"),
            Map.entry(0x4d, "GBK"),
            Map.entry(0x65, "IBM866"),
            Map.entry(0x7d, "windows-1255"),
            Map.entry(0x7e, "windows-1256"),
            Map.entry(0xc8, "windows-1250"),
            Map.entry(0xc9, "windows-1251"),
            Map.entry(0xca, "windows-1254"),
            Map.entry(0xcb, "windows-1253"));

    private final Source source;
    private final ByteBuffer file;
    private final Charset charset;
    private final int rows;
    private final int headerBytes;
    private final int rowBytes;

    /** The character set is that of {@code --encoding}, else of the .cpg, else of the header's language byte, else UTF-8. */
    DbaseTable(Source source, byte[] dbf, Optional<String> codePage) {
        this.source = source;
        this.file = ByteBuffer.wrap(dbf).order(ByteOrder.LITTLE_ENDIAN);
        if (dbf.length <= DESCRIPTOR_BYTES) {
            throw damaged();
        }
        rows = file.getInt(4);
        headerBytes = file.getChar(8);
        rowBytes = file.getChar(10);
        if (rows < 0 || rowBytes == 0 || headerBytes + (long) rows * rowBytes > dbf.length) {
            throw damaged();
        }
        charset = TextFiles.named(source.option(ReadOption.ENCODING)
                .or(() -> codePage.map(DbaseTable::charsetName))
                .orElse(LANGUAGES.getOrDefault(dbf[LANGUAGE_BYTE] & 0xff, "UTF-8")));
    }

    private static String charsetName(String codePage) {
        return codePage.strip()
                .replaceAll("(?i)^(ANSI|OEM) *", "")
                .replaceAll("^65001$", "UTF-8")
                .replaceAll("^8859-?([0-9]+)$", "ISO-8859-$1")
                .replaceAll("^([0-9]+)$", "cp$1");
    }

    private InputException damaged() {
        return source.error("its .dbf file is damaged or cut short. Export the layer again.");
    }

    int rows() {
        return rows;
    }

    boolean isDeleted(int row) {
        return file.get(headerBytes + row * rowBytes) == '*';
    }

    /** The attributes of some rows. */
    List<Column> columns(int[] kept) {
        List<Column> columns = new ArrayList<>();
        List<String> names = new ArrayList<>();
        int offset = 1;
        for (int at = DESCRIPTOR_BYTES;
                at + DESCRIPTOR_BYTES < headerBytes && file.get(at) != '\r';
                at += DESCRIPTOR_BYTES) {
            char type = (char) file.get(at + 11);
            int width = file.get(at + 16) & 0xff;
            String name = Layers.freeName(text(at, 11, "the attribute names"), names);
            names.add(name);
            source.checkTableSize(kept.length, names.size());
            if (offset + width > rowBytes) {
                throw damaged();
            }
            if ("CNFLDM".indexOf(type) < 0) {
                throw source.error("the attribute " + Words.quote(name)
                        + " has a binary dBASE type. Export the layer again from a GIS.");
            }
            List<@Nullable Object> values = new ArrayList<>(kept.length);
            String place = "the attribute " + Words.quote(name);
            for (int row : kept) {
                values.add(value(text(headerBytes + row * rowBytes + offset, width, place), type));
            }
            columns.add(ValueKind.column(name, values, type == 'C' ? ValueKind.TEXT : ValueKind.REAL));
            offset += width;
        }
        return columns;
    }

    /** A number that cannot be read stays text, so that a model which needs it names the feature. */
    private static @Nullable Object value(String text, char type) {
        if (text.isEmpty()
                || (type != 'C'
                        && (text.charAt(0) == '*' || text.equals("?") || (text.equals("00000000") && type == 'D')))) {
            return null;
        }
        if (type == 'L') {
            return "TtYy".indexOf(text.charAt(0)) >= 0;
        }
        if (type == 'D') {
            return text.replaceAll("^([0-9]{4})([0-9]{2})([0-9]{2})$", "$1-$2-$3");
        }
        if (type != 'N' && type != 'F') {
            return text;
        }
        try {
            return text.length() < 19 && text.chars().allMatch(c -> c == '-' || Character.isDigit(c))
                    ? (Object) Long.valueOf(text)
                    : (Object) Double.valueOf(text);
        } catch (NumberFormatException e) {
            return text;
        }
    }

    /** Up to any zero byte. Writers cut text at a field's width, even within a character, so a last part is let go. */
    private String text(int start, int width, String place) {
        int length = 0;
        while (length < width && file.get(start + length) != 0) {
            length++;
        }
        CharBuffer text = CharBuffer.allocate(2 * length);
        if (charset.newDecoder().decode(file.slice(start, length), text, false).isError()) {
            throw source.error("the text of " + place + " is not " + charset.name()
                    + ". Name its character set with --encoding, such as windows-1252 or windows-1256.");
        }
        return text.flip().toString().strip();
    }
}
