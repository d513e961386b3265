package org.posterra.formats.csv;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.geotools.api.feature.simple.SimpleFeatureType;
import org.geotools.data.simple.SimpleFeatureCollection;
import org.jspecify.annotations.Nullable;
import org.posterra.core.Words;
import org.posterra.formats.common.LayerWriter;
import org.posterra.formats.support.Layers;
import org.posterra.formats.support.NumberText;

/** Writes a layer as comma-separated UTF-8: its attributes in order, then whatever its geometry needs. */
public final class CsvLayerWriter implements LayerWriter {
    @Override
    public String extension() {
        return "csv";
    }

    @Override
    public void write(SimpleFeatureCollection layer, Path file, Consumer<String> warnings) throws IOException {
        SimpleFeatureType type = layer.getSchema();
        List<Integer> attributes = Layers.attributes(type);
        GeometryColumns geometryColumns = GeometryColumns.neededBy(layer);
        List<String> names = new ArrayList<>();
        attributes.forEach(i -> names.add(type.getDescriptor(i).getLocalName()));
        names.addAll(geometryColumns.names(names));

        CellText text = new CellText();
        try (CsvWriter out = CsvWriter.builder().lineDelimiter(LineDelimiter.LF).build(Files.newBufferedWriter(file))) {
            out.writeRecord(names.stream().map(text::of).toList());
            Layers.forEach(layer, (feature, geometry) -> {
                List<String> cells = new ArrayList<>(names.size());
                attributes.forEach(i -> cells.add(text.of(feature.getAttribute(i))));
                geometryColumns.values(geometry).forEach(value -> cells.add(text.of(value)));
                out.writeRecord(cells);
            });
        } catch (UncheckedIOException e) {
            throw e.getCause();
        }
        text.report(warnings);
    }

    private static final class CellText {
        private static final Pattern FORMULA_START = Pattern.compile("[\t\r]|\\s*[=+@-]");

        private final NumberText numbers = new NumberText();
        private long guarded;

        String of(@Nullable Object value) {
            if (value instanceof Number number) {
                String digits = numbers.of(number);
                return digits == null ? "" : digits;
            }
            String text = value == null ? "" : value.toString();
            if (!FORMULA_START.matcher(text).lookingAt() || DecimalMark.POINT.plain(text) != null) {
                return text;
            }
            guarded++;
            return "'" + text;
        }

        void report(Consumer<String> warnings) {
            numbers.report(warnings);
            if (guarded > 0) {
                warnings.accept("put an apostrophe before " + Words.count(guarded, "text value")
                        + " that a spreadsheet would run as a formula.");
            }
        }
    }
}
