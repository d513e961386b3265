package org.posterra.server.api;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.posterra.core.json.Json;
import org.posterra.core.json.JsonObject;
import org.posterra.formats.WireFormat;
import org.posterra.formats.ports.InputKind;
import org.posterra.formats.ports.Metadata;
import org.posterra.server.catalogue.Offering;
import org.posterra.server.catalogue.Slot;

/** The descriptions of processes. */
final class ProcessJson {
    private ProcessJson() {}

    static JsonObject summary(Offering offering, String base) {
        String address = base + "/processes/" + offering.id();
        return new JsonObject()
                .put("id", offering.id())
                .put("title", offering.title())
                .put("description", offering.description())
                .put("version", offering.version())
                .put("jobControlOptions", List.of("sync-execute", "async-execute", "dismiss"))
                .put("outputTransmission", List.of("value", "reference"))
                .put(
                        "links",
                        List.of(Links.to(address, "self"), Links.to(address + "/execution", Links.OGC + "execute")));
    }

    static JsonObject description(Offering offering, String base) {
        JsonObject inputs = new JsonObject();
        for (Slot input : offering.inputs()) {
            JsonObject json = slot(input, input.kind().isFile() ? fileSchema(input) : literalSchema(input))
                    .put("minOccurs", input.fewest());
            inputs.put(
                    input.name(),
                    input.most() == Integer.MAX_VALUE
                            ? json.put("maxOccurs", "unbounded")
                            : json.put("maxOccurs", input.most()));
            json.put("keywords", keywords(input, offering));
            input.heading()
                    .ifPresent(heading -> json.put(
                            "metadata",
                            List.of(new JsonObject().put("role", "heading").put("title", heading))));
        }
        JsonObject outputs = new JsonObject();
        offering.outputs().forEach(output -> outputs.put(output.name(), slot(output, fileSchema(output))));
        return summary(offering, base).put("inputs", inputs).put("outputs", outputs);
    }

    /** Hints for a form. A main input is one that the process's example uses; a common one is shown unasked. */
    private static List<String> keywords(Slot input, Offering offering) {
        return Stream.of(
                        input.kind() == InputKind.LAYER ? "layer" : "",
                        input.description().startsWith("The attribute") ? "attribute" : "",
                        input.readOption().isPresent() ? "reading" : "",
                        offering.isCommon(input) ? "common" : "",
                        input.fewest() > 0
                                        || Metadata.EXAMPLE
                                                .of(input.parameter())
                                                .isPresent()
                                ? "main"
                                : "")
                .filter(keyword -> !keyword.isEmpty())
                .toList();
    }

    private static JsonObject slot(Slot slot, JsonObject schema) {
        return new JsonObject()
                .put("title", slot.name())
                .put("description", slot.description())
                .put("schema", schema);
    }

    private static JsonObject fileSchema(Slot slot) {
        List<JsonObject> formats = new ArrayList<>();
        for (String mediaType : slot.mediaTypes()) {
            JsonObject format = new JsonObject()
                    .put("type", mediaType.endsWith("json") ? "object" : "string")
                    .put("contentMediaType", mediaType);
            if (mediaType.equals(WireFormat.GEOJSON.mediaType())) {
                format.put("format", "geojson-feature-collection");
            }
            formats.add(Slot.isBinary(mediaType) ? format.put("contentEncoding", "base64") : format);
        }
        return formats.size() == 1 ? formats.get(0) : new JsonObject().put("oneOf", formats);
    }

    private static JsonObject literalSchema(Slot input) {
        JsonObject schema = new JsonObject();
        Optional<String> usual = input.byDefault();
        switch (input.kind()) {
            case NUMBER -> {
                schema.put("type", "number");
                usual.ifPresent(text -> schema.put("default", Double.parseDouble(text)));
            }
            case INTEGER, LONG -> {
                schema.put("type", "integer");
                usual.ifPresent(text -> schema.put("default", Long.parseLong(text)));
            }
            case SWITCH -> {
                schema.put("type", "boolean");
                usual.ifPresent(text -> schema.put("default", Boolean.parseBoolean(text)));
            }
            case BOX ->
                schema.put("type", "object")
                        .put("format", "ogc-bbox")
                        .put("required", List.of("bbox"))
                        .put("properties", Json.parse("""
                    {"bbox": {"type": "array", "minItems": 4, "maxItems": 4, "items": {"type": "number"}},
                     "crs": {"type": "string", "default": "http://www.opengis.net/def/crs/OGC/1.3/CRS84"}}"""));
            default -> {
                schema.put("type", "string");
                usual.ifPresent(text -> schema.put("default", text));
                if (!input.choices().isEmpty()) {
                    schema.put("enum", input.choices());
                }
            }
        }
        return schema;
    }
}
