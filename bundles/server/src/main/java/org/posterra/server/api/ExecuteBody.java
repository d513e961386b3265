package org.posterra.server.api;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import java.io.CharConversionException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.posterra.core.Words;
import org.posterra.formats.ports.InputKind;
import org.posterra.server.catalogue.Offering;
import org.posterra.server.catalogue.Refusal;
import org.posterra.server.catalogue.Slot;
import org.posterra.server.order.Draft;
import org.posterra.server.order.Inline;
import org.posterra.server.order.Order;

/** Reads the JSON of an execute request. Files in it go straight to the disk. */
final class ExecuteBody {
    private static final int DEEPEST_NESTING = 64;
    private static final String CRS84 = "http://www.opengis.net/def/crs/OGC/1.3/CRS84";
    private static final JsonFactory JSON = JsonFactory.builder()
            .streamReadConstraints(StreamReadConstraints.builder()
                    .maxNestingDepth(DEEPEST_NESTING)
                    .maxStringLength(Integer.MAX_VALUE)
                    .build())
            .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
            .build();

    private final JsonParser json;
    private final Offering offering;
    private final Draft draft;

    /** Reads one member's value, on whose first token the parser stands. */
    private interface Member {
        void read(String name) throws IOException;
    }

    private ExecuteBody(JsonParser json, Offering offering, Draft draft) {
        this.json = json;
        this.offering = offering;
        this.draft = draft;
    }

    static Order parse(InputStream body, Offering offering, Draft draft) throws IOException {
        try (JsonParser json = JSON.createParser(body)) {
            json.nextToken();
            new ExecuteBody(json, offering, draft).request();
            if (json.nextToken() != null) {
                throw Refusal.of(400, "More follows the request's JSON object.");
            }
        } catch (JsonProcessingException | CharConversionException e) {
            // Jackson follows the fault with advice for programmers, after a colon or in brackets.
            throw Refusal.of(
                    400,
                    "The request is not valid JSON. "
                            + String.valueOf(e.getMessage()).replaceFirst("(?s)(: |\\n| \\((?:start|for) ).*", "")
                            + ".");
        }
        return draft.finish(offering);
    }

    private void request() throws IOException {
        Set<String> form = new HashSet<>();
        members("The request", name -> {
            switch (name) {
                case "inputs" -> members(name, input -> values(offering.input(input)));
                case "outputs" -> members(name, output -> output(offering.output(output)));
                case "response" -> form.add(choice(name, "raw", "document"));
                case "preview" ->
                    draft.wish(Order.Wish.PREVIEW, choice(name, "true", "false").equals("true"));
                // Clients of earlier drafts send these; the address and the Prefer header say the same.
                case "process", "id", "mode" -> json.skipChildren();
                case "subscriber" -> {
                    json.skipChildren();
                    draft.warn(
                            "This server makes no callbacks, so the subscriber is not told. Ask for the job's status.");
                }
                default ->
                    throw Refusal.invalid(
                            name,
                            "The request cannot hold " + Words.quote(name)
                                    + ". It takes inputs, outputs and response.");
            }
        });
        draft.wish(Order.Wish.RAW, !form.contains("document"));
    }

    private void output(Slot output) throws IOException {
        Map<String, String> said = new HashMap<>();
        members("The output " + output.name(), name -> {
            switch (name) {
                case "transmissionMode" -> said.put(name, choice(name, "value", "reference"));
                case "format" ->
                    members(name, key -> {
                        said.put("format." + key, json.getText());
                        json.skipChildren();
                    });
                default ->
                    throw Refusal.invalid(
                            output.name(),
                            "An output takes format and transmissionMode, not " + Words.quote(name) + ".");
            }
        });
        draft.want(output, said.getOrDefault("format.mediaType", ""), "reference".equals(said.get("transmissionMode")));
    }

    private void values(Slot input) throws IOException {
        if (!json.isExpectedStartArrayToken()) {
            value(input);
            return;
        }
        while (json.nextToken() != JsonToken.END_ARRAY) {
            value(input);
        }
    }

    private void value(Slot input) throws IOException {
        if (!json.isExpectedStartObjectToken()) {
            draft.text(input, scalar(input.name()));
        } else if (input.kind().isFile()) {
            file(input);
        } else if (input.kind() == InputKind.BOX) {
            box(input);
        } else {
            members(input.name(), name -> {
                if (name.equals("value")) {
                    draft.text(input, scalar(input.name()));
                } else if (name.equals("mediaType")) {
                    scalar(name);
                } else {
                    throw Refusal.invalid(
                            input.name(),
                            "The input " + input.name() + " is a plain value, which cannot hold " + Words.quote(name)
                                    + ".");
                }
            });
        }
    }

    private void box(Slot input) throws IOException {
        List<String> numbers = new ArrayList<>();
        Map<String, String> said = new HashMap<>();
        members(input.name(), name -> {
            if (name.equals("bbox") && json.isExpectedStartArrayToken()) {
                while (json.nextToken() != JsonToken.END_ARRAY && numbers.size() <= 4) {
                    numbers.add(scalar(input.name()));
                }
            } else if (name.equals("crs")) {
                said.put(name, scalar(name));
            } else {
                throw notABox(input);
            }
            if (numbers.size() > 4) {
                throw notABox(input);
            }
        });
        if (numbers.size() < 4) {
            throw notABox(input);
        }
        draft.text(input, String.join(",", numbers) + "," + said.getOrDefault("crs", CRS84));
    }

    private static Refusal notABox(Slot input) {
        return Refusal.invalid(
                input.name(), "The input " + input.name() + " takes {\"bbox\": [four numbers], \"crs\": \"...\"}.");
    }

    /** A link, a qualified value, or the file itself: which, is known only at the object's end. */
    private void file(Slot input) throws IOException {
        Path whole = draft.newFile();
        Path value = draft.newFile();
        Map<String, String> said = new HashMap<>();
        try (JsonGenerator out = JSON.createGenerator(Files.newOutputStream(whole))) {
            out.writeStartObject();
            members(input.name(), name -> {
                if (!name.equals("value")) {
                    if (Set.of("href", "encoding", "mediaType").contains(name)
                            || (name.equals("title") && json.hasToken(JsonToken.VALUE_STRING))) {
                        said.put(name, scalar(name));
                    }
                    out.writeFieldName(name);
                    copy(out);
                } else if (json.currentToken().isScalarValue()) {
                    Inline.save(scalar(input.name()), value);
                } else {
                    try (JsonGenerator inner = JSON.createGenerator(Files.newOutputStream(value))) {
                        copy(inner);
                    }
                }
            });
            out.writeEndObject();
        }
        if (Files.exists(value)) {
            draft.content(input, value, said.getOrDefault("encoding", ""), said.getOrDefault("mediaType", ""));
        } else if (said.containsKey("href")) {
            draft.reference(input, said.get("href"), Optional.empty(), said.getOrDefault("title", ""));
        } else {
            draft.content(input, whole, "", "");
        }
    }

    /** Numbers keep their digits. */
    private void copy(JsonGenerator out) throws IOException {
        for (int depth = 0; ; json.nextToken()) {
            JsonToken token = json.currentToken();
            if (token.isNumeric()) {
                out.writeNumber(json.getText());
            } else {
                out.copyCurrentEvent(json);
            }
            depth += token.isStructStart() ? 1 : token.isStructEnd() ? -1 : 0;
            if (depth == 0) {
                return;
            }
        }
    }

    private void members(String what, Member member) throws IOException {
        if (!json.isExpectedStartObjectToken()) {
            throw Refusal.invalid(what, what + " must be a JSON object.");
        }
        for (String name = json.nextFieldName(); name != null; name = json.nextFieldName()) {
            json.nextToken();
            member.read(name);
        }
    }

    private String scalar(String what) throws IOException {
        if (!json.currentToken().isScalarValue() || json.currentToken() == JsonToken.VALUE_NULL) {
            throw Refusal.invalid(
                    what, what + " must be a text, a number, true or false here. To give no value, leave it out.");
        }
        return json.getText();
    }

    private String choice(String what, String... allowed) throws IOException {
        String text = scalar(what);
        if (!List.of(allowed).contains(text)) {
            throw Refusal.invalid(
                    what, what + " takes " + String.join(" or ", allowed) + ", not " + Words.quote(text) + ".");
        }
        return text;
    }
}
