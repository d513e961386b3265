package org.posterra.formats.geojson;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.util.MinimalPrettyPrinter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.geotools.api.feature.simple.SimpleFeatureType;
import org.geotools.data.simple.SimpleFeatureCollection;
import org.jspecify.annotations.Nullable;
import org.posterra.formats.common.LayerWriter;
import org.posterra.formats.support.Layers;
import org.posterra.formats.support.NumberText;

/** Writes a FeatureCollection, one feature a line, in the frame that {@link OutputFrame} chooses. */
public final class GeoJsonWriter implements LayerWriter {
    private static final JsonFactory JSON = new JsonFactory();

    @Override
    public String extension() {
        return "geojson";
    }

    @Override
    public void write(SimpleFeatureCollection layer, Path file, Consumer<String> warnings) throws IOException {
        SimpleFeatureType type = layer.getSchema();
        List<Integer> attributes = Layers.attributes(type);
        OutputFrame frame = OutputFrame.of(layer, warnings);
        NumberText numbers = new NumberText();
        try (JsonGenerator out = JSON.createGenerator(Files.newOutputStream(file))) {
            out.setPrettyPrinter(new FeaturePerLine());
            GeometryPrinter geometries = new GeometryPrinter(out, numbers);
            out.writeStartObject();
            out.writeStringField("type", "FeatureCollection");
            frame.writeCrsMember(out);
            out.writeArrayFieldStart("features");
            Layers.forEach(layer, (feature, geometry) -> {
                out.writeStartObject();
                out.writeStringField("type", "Feature");
                out.writeObjectFieldStart("properties");
                for (int i : attributes) {
                    out.writeFieldName(type.getDescriptor(i).getLocalName());
                    writeValue(feature.getAttribute(i), out, numbers);
                }
                out.writeEndObject();
                out.writeFieldName("geometry");
                if (geometry == null) {
                    out.writeNull();
                } else {
                    geometries.print(frame.place(geometry, feature.getID()));
                }
                out.writeEndObject();
            });
            out.writeEndArray();
            out.writeEndObject();
            out.writeRaw('\n');
        }
        numbers.report(warnings);
    }

    private static void writeValue(@Nullable Object value, JsonGenerator out, NumberText numbers) throws IOException {
        if (value == null) {
            out.writeNull();
        } else if (value instanceof Number number) {
            GeometryPrinter.printNumber(number, out, numbers);
        } else if (value instanceof Boolean flag) {
            out.writeBoolean(flag);
        } else {
            out.writeString(value.toString());
        }
    }

    private static final class FeaturePerLine extends MinimalPrettyPrinter {
        private static final long serialVersionUID = 1L;
        private static final int FEATURES_DEPTH = 2;

        @Override
        public void beforeArrayValues(JsonGenerator out) throws IOException {
            if (out.getOutputContext().getNestingDepth() == FEATURES_DEPTH) {
                out.writeRaw('\n');
            }
        }

        @Override
        public void writeArrayValueSeparator(JsonGenerator out) throws IOException {
            super.writeArrayValueSeparator(out);
            beforeArrayValues(out);
        }
    }
}
