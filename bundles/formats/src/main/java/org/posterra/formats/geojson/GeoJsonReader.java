package org.posterra.formats.geojson;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import java.io.IOException;
import java.io.Reader;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.geotools.api.referencing.crs.CoordinateReferenceSystem;
import org.geotools.data.simple.SimpleFeatureCollection;
import org.geotools.referencing.crs.DefaultGeographicCRS;
import org.jspecify.annotations.Nullable;
import org.posterra.core.InputException;
import org.posterra.core.Words;
import org.posterra.formats.common.CrsNames;
import org.posterra.formats.support.LayerReader;
import org.posterra.formats.support.Source;
import org.posterra.formats.support.TextFiles;

/** Reads a FeatureCollection, a Feature or a bare geometry. Positions are always easting or longitude first. */
public final class GeoJsonReader implements LayerReader {
    private static final int DEEPEST_NESTING = 64;
    private static final int LONGEST_TEXT = 1 << 22;
    private static final JsonFactory JSON = JsonFactory.builder()
            .streamReadConstraints(StreamReadConstraints.builder()
                    .maxNestingDepth(DEEPEST_NESTING)
                    .maxStringLength(LONGEST_TEXT)
                    .build())
            .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
            .enable(StreamReadFeature.USE_FAST_DOUBLE_PARSER)
            // Python's json module writes NaN for a missing number.
            .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
            .build();

    @Override
    public List<String> extensions() {
        return List.of("geojson", "json");
    }

    @Override
    public SimpleFeatureCollection read(Source source) throws IOException {
        try (Reader text = TextFiles.open(source, TextFiles.charsetPreferringUtf8(source));
                JsonParser parser = JSON.createParser(text)) {
            try {
                return read(source, parser);
            } catch (StreamConstraintsException e) {
                throw source.error(
                        lineOf(parser),
                        "the JSON passes a limit: " + DEEPEST_NESTING
                                + " levels of nesting, 4 million characters a text or 1000 digits a number.");
            } catch (JsonProcessingException e) {
                // Jackson follows the fault with advice for programmers, after a colon or in brackets.
                String fault = e.getOriginalMessage().replaceFirst("(?s)(: | \\((?:start|for) ).*", "");
                throw source.error(lineOf(parser), "this is not valid JSON. " + fault + ".");
            }
        }
    }

    private static SimpleFeatureCollection read(Source source, JsonParser parser) throws IOException {
        if (parser.nextToken() != JsonToken.START_OBJECT) {
            throw source.error("this is not GeoJSON, which is one JSON object.");
        }
        FeatureTable features = new FeatureTable(source);
        Map<String, @Nullable Object> root = new HashMap<>();
        boolean isCollection = false;
        for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
            if (parser.nextToken() == JsonToken.START_ARRAY && name.equals("features")) {
                isCollection = true;
                // One feature at a time, so that the file's whole tree is never in memory.
                while (parser.nextToken() != JsonToken.END_ARRAY) {
                    long line = lineOf(parser);
                    features.add(JsonValues.read(parser), line);
                }
            } else {
                root.put(name, JsonValues.read(parser));
            }
        }
        if (parser.nextToken() != null) {
            throw source.error(
                    lineOf(parser), "more follows the JSON object. Put the features in one FeatureCollection.");
        }
        if (!isCollection) {
            if (JsonValues.hasType(root, "Feature")) {
                features.add(root, 1);
            } else if (root.containsKey("coordinates") || root.containsKey("geometries")) {
                features.add(Map.of("type", "Feature", "geometry", root), 1);
            } else {
                throw source.error("this JSON is not GeoJSON: it has no list of 'features' and is not a geometry.");
            }
        }
        return features.layer(crsOf(source, root));
    }

    private static @Nullable CoordinateReferenceSystem crsOf(Source source, Map<String, @Nullable Object> root) {
        Object member = root.get("crs");
        if (member == null) {
            // The 2008 edition gives an explicit null the meaning "no CRS can be assumed".
            return root.containsKey("crs") ? null : DefaultGeographicCRS.WGS84;
        }
        try {
            return CrsNames.decode(crsName(member));
        } catch (InputException e) {
            throw source.error(e.getMessage() + " Correct the file's 'crs' member, or remove it and use --crs.");
        }
    }

    private static String crsName(Object member) {
        if (!(member instanceof Map<?, ?> crs && crs.get("properties") instanceof Map<?, ?> properties)) {
            return JsonValues.text(member);
        }
        if (JsonValues.hasType(crs, "EPSG")) {
            return "EPSG:" + properties.get("code");
        }
        for (String key : List.of("name", "urn", "href")) {
            if (properties.get(key) instanceof String name) {
                return name;
            }
        }
        throw new InputException("the CRS " + Words.quote(JsonValues.text(member)) + " has no name.");
    }

    private static long lineOf(JsonParser parser) {
        return parser.currentLocation().getLineNr();
    }
}
