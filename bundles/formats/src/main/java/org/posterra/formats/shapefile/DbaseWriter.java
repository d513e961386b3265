package org.posterra.formats.shapefile;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.CharBuffer;
import java.nio.charset.StandardCharsets;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.geotools.api.feature.simple.SimpleFeature;
import org.geotools.api.feature.simple.SimpleFeatureType;
import org.geotools.data.simple.SimpleFeatureCollection;
import org.posterra.core.InputException;
import org.posterra.core.Words;
import org.posterra.formats.support.Layers;
import org.posterra.formats.support.NumberText;
import org.posterra.formats.support.ValueKind;

/** Writes attributes as dBASE III in UTF-8, reporting every name and value that does not fit. */
final class DbaseWriter {
    private static final int LONGEST_NAME = 10;
    private static final int LONGEST_TEXT = 254;
    private static final int MOST_FIELDS = 255;
    /** Wide enough for the shortest exact text of any double, which may have an exponent. */
    private static final int REAL_WIDTH = 24;

    private static final int REAL_DECIMALS = 15;

    private final SimpleFeatureCollection layer;
    private final Consumer<String> warnings;
    private final List<Integer> attributes;
    private final List<ValueKind> kinds;
    private final NumberText numbers = new NumberText();
    private long shortened;

    DbaseWriter(SimpleFeatureCollection layer, Consumer<String> warnings) {
        this.layer = layer;
        this.warnings = warnings;
        this.attributes = Layers.attributes(layer.getSchema());
        this.kinds = attributes.stream()
                .map(index -> ValueKind.of(layer.getSchema().getType(index).getBinding()))
                .toList();
        if (attributes.size() > MOST_FIELDS) {
            throw new InputException("A Shapefile holds at most " + MOST_FIELDS + " attributes, and this layer has "
                    + attributes.size() + ". Use --format gpkg.");
        }
    }

    void write(OutputStream out) throws IOException {
        int[] widths = kinds.stream()
                .mapToInt(kind -> kind == ValueKind.REAL ? REAL_WIDTH : 1)
                .toArray();
        Layers.forEach(
                layer,
                (feature, geometry) -> Arrays.setAll(
                        widths,
                        k -> kinds.get(k) == ValueKind.REAL
                                ? REAL_WIDTH
                                : Math.max(widths[k], cell(feature, k).length)));
        shortened = 0;
        out.write(header(widths));
        Layers.forEach(layer, (feature, geometry) -> {
            out.write(' ');
            for (int k = 0; k < widths.length; k++) {
                byte[] cell = cell(feature, k);
                byte[] field = new byte[widths[k]];
                Arrays.fill(field, (byte) ' ');
                System.arraycopy(
                        cell, 0, field, kinds.get(k) == ValueKind.TEXT ? 0 : field.length - cell.length, cell.length);
                out.write(field);
            }
        });
        out.write(0x1a);
        numbers.report(warnings);
        if (shortened > 0) {
            warnings.accept("cut " + Words.count(shortened, "text value") + " to a Shapefile's " + LONGEST_TEXT
                    + " bytes; --format gpkg keeps them whole.");
        }
    }

    private byte[] cell(SimpleFeature feature, int k) {
        Object value = feature.getAttribute(attributes.get(k));
        String text = value instanceof Boolean flag
                ? (flag ? "T" : "F")
                : value instanceof Number number ? numbers.of(number) : Objects.toString(value, null);
        String fitting = text == null ? (kinds.get(k) == ValueKind.FLAG ? "?" : "") : cut(text, LONGEST_TEXT);
        shortened += text != null && fitting.length() < text.length() ? 1 : 0;
        return fitting.getBytes(StandardCharsets.UTF_8);
    }

    private byte[] header(int[] widths) {
        byte[] header = new byte[32 * (widths.length + 1) + 1];
        LocalDate today = LocalDate.now(ZoneOffset.UTC);
        ByteBuffer out = ByteBuffer.wrap(header).order(ByteOrder.LITTLE_ENDIAN);
        out.put(new byte[] {
            3, (byte) (today.getYear() - 1900), (byte) today.getMonthValue(), (byte) today.getDayOfMonth()
        });
        out.putInt(layer.size()).putChar((char) header.length).putChar((char)
                (1 + Arrays.stream(widths).sum()));
        List<String> names = reportedNames();
        for (int k = 0; k < widths.length; k++) {
            int at = 32 * (k + 1);
            out.put(at, names.get(k).getBytes(StandardCharsets.UTF_8));
            out.put(at + 11, (byte)
                    (kinds.get(k) == ValueKind.TEXT ? 'C' : kinds.get(k) == ValueKind.FLAG ? 'L' : 'N'));
            out.put(at + 16, (byte) widths[k])
                    .put(at + 17, (byte) (kinds.get(k) == ValueKind.REAL ? REAL_DECIMALS : 0));
        }
        header[header.length - 1] = '\r';
        return header;
    }

    private List<String> reportedNames() {
        Map<String, String> names = names(layer.getSchema());
        List<String> changes = names.entrySet().stream()
                .filter(name -> !name.getKey().equals(name.getValue()))
                .map(name -> Words.quote(name.getKey()) + " as " + Words.quote(name.getValue()))
                .toList();
        if (!changes.isEmpty()) {
            warnings.accept("a Shapefile's names stop at " + LONGEST_NAME + " bytes, so wrote "
                    + String.join(", ", changes) + ".");
        }
        return List.copyOf(names.values());
    }

    /** Each attribute's name in the file, in their order. Names that fit stay; the others are cut and numbered. */
    static Map<String, String> names(SimpleFeatureType type) {
        List<String> own = Layers.attributes(type).stream()
                .map(index -> type.getDescriptor(index).getLocalName())
                .toList();
        Set<String> taken = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
        List<Boolean> fits = own.stream()
                .map(name -> cut(name, LONGEST_NAME).equals(name) && taken.add(name))
                .toList();
        Map<String, String> names = new LinkedHashMap<>();
        for (int k = 0; k < own.size(); k++) {
            String name = cut(own.get(k), LONGEST_NAME);
            for (int number = 1; !fits.get(k) && !taken.add(name); number++) {
                name = cut(own.get(k), LONGEST_NAME - ("_" + number).length()) + "_" + number;
            }
            names.put(own.get(k), name);
        }
        return names;
    }

    /** The longest start of the text that has at most so many bytes. */
    private static String cut(String text, int bytes) {
        if (3 * text.length() <= bytes) {
            return text;
        }
        CharBuffer rest = CharBuffer.wrap(text);
        StandardCharsets.UTF_8.newEncoder().encode(rest, ByteBuffer.allocate(bytes), true);
        return text.substring(0, rest.position());
    }
}
