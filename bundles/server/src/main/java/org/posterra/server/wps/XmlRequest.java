package org.posterra.server.wps;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.posterra.core.Words;
import org.posterra.formats.ports.InputKind;
import org.posterra.formats.xml.XmlElement;
import org.posterra.formats.xml.XmlInput;
import org.posterra.formats.xml.XmlOutput;
import org.posterra.server.catalogue.Offering;
import org.posterra.server.catalogue.Offerings;
import org.posterra.server.catalogue.Refusal;
import org.posterra.server.catalogue.Slot;
import org.posterra.server.order.Draft;
import org.posterra.server.order.Inline;

/** Reads a request from the body of a POST. Complex data go straight to files; only the frame around them is a tree. */
final class XmlRequest {
    private static final int MOST_NODES = 20_000;
    private static final Set<String> PAYLOADS = Set.of("ComplexData", "Body");

    private final Draft draft;
    private final Map<String, Path> payloads = new HashMap<>();

    XmlRequest(Draft draft) {
        this.draft = draft;
    }

    WpsRequest parse(InputStream body, Offerings offerings) throws IOException {
        XmlElement root;
        try {
            XMLStreamReader xml = XmlInput.open(body);
            root = XmlInput.tree(xml, MOST_NODES, this::savePayload);
            XmlInput.finish(xml);
        } catch (XMLStreamException e) {
            throw Refusal.of(
                    400,
                    "The request cannot be read as XML"
                            + (e.getLocation() == null
                                    ? ""
                                    : " at line " + e.getLocation().getLineNumber()) + ". " + XmlInput.fault(e));
        }
        if (!Set.of("GetCapabilities", "DescribeProcess", "Execute").contains(root.name())) {
            throw WpsRequest.unknownOperation(root.name());
        }
        WpsRequest.checkService(root.attribute("service"), root.attribute("language"));
        if (root.name().equals("GetCapabilities")) {
            return WpsRequest.capabilities(root.first("AcceptVersions")
                    .map(versions -> texts(versions, "Version"))
                    .orElse(List.of()));
        }
        WpsRequest.checkVersion(root.attribute("version"));
        return root.name().equals("Execute")
                ? execute(root, offerings.find(identifier(root)))
                : WpsRequest.describe(texts(root, "Identifier"), offerings);
    }

    /** Gives the key of the file that now holds the element's content. */
    private Optional<String> savePayload(XMLStreamReader xml, Map<String, String> prefixes)
            throws XMLStreamException, IOException {
        if (!PAYLOADS.contains(xml.getLocalName())) {
            return Optional.empty();
        }
        Path file = draft.newFile();
        StringBuilder text = new StringBuilder();
        boolean copied = false;
        while (xml.next() != XMLStreamConstants.END_ELEMENT) {
            if (xml.isCharacters()) {
                text.append(xml.getText());
            } else if (xml.isStartElement()) {
                if (copied) {
                    throw new XMLStreamException(
                            "Complex data hold several elements; put the features in one collection",
                            xml.getLocation());
                }
                copied = true;
                try (OutputStream out = Files.newOutputStream(file)) {
                    XmlOutput copy = new XmlOutput(out);
                    copy.copy(xml, prefixes);
                    copy.finish();
                }
            }
        }
        String key = Integer.toString(payloads.size());
        payloads.put(key, copied ? file : Inline.save(text.toString(), file));
        return Optional.of(key);
    }

    private WpsRequest execute(XmlElement root, Offering offering) throws IOException {
        allow(root, "Identifier", "DataInputs", "ResponseForm");
        for (XmlElement inputs : root.all("DataInputs")) {
            for (XmlElement input : allow(inputs, "Input").children()) {
                addInput(offering.input(identifier(input)), input);
            }
        }
        List<XmlElement> forms = root.all("ResponseForm").stream()
                .flatMap(form -> allow(form, "RawDataOutput", "ResponseDocument").children().stream())
                .toList();
        if (forms.size() > 1) {
            throw Refusal.invalid("ResponseForm", "Give one RawDataOutput or one ResponseDocument.");
        }
        for (XmlElement form : forms) {
            boolean raw = form.name().equals("RawDataOutput");
            WpsRequest.noteSwitches(form::attribute, raw, draft);
            for (XmlElement output : raw ? List.of(form) : allow(form, "Output").children()) {
                draft.want(
                        offering.output(identifier(output)),
                        WpsRequest.mediaType(output::attribute),
                        !raw && WpsRequest.isOn("asReference", output::attribute));
            }
        }
        return new WpsRequest.Execute(draft.finish(offering));
    }

    private void addInput(Slot input, XmlElement element) throws IOException {
        List<XmlElement> values = Stream.concat(
                        element.all("Reference").stream(),
                        element.all("Data").stream().flatMap(data -> data.children().stream()))
                .toList();
        if (values.size() != 1) {
            throw Refusal.invalid(
                    input.name(),
                    "The input " + input.name()
                            + " needs one Reference, or Data with one value. Repeat the Input to give more.");
        }
        XmlElement value = values.get(0);
        switch (value.name()) {
            case "LiteralData" -> draft.text(input, value.text().strip());
            case "BoundingBoxData" -> draft.text(input, box(input, value));
            case "ComplexData" ->
                draft.content(
                        input,
                        payload(value),
                        value.attribute("encoding").orElse(""),
                        value.attribute("mimeType").orElse(""));
            case "Reference" -> draft.reference(input, value.attribute("href").orElse(""), body(input, value), "");
            default ->
                throw Refusal.invalid(
                        input.name(),
                        "Data holds LiteralData, ComplexData or BoundingBoxData, not " + Words.quote(value.name())
                                + ".");
        }
    }

    private Optional<Path> body(Slot input, XmlElement reference) {
        boolean post = reference.attribute("method").orElse("GET").equalsIgnoreCase("POST");
        Optional<Path> body = reference.first("Body").map(this::payload);
        boolean otherHeaders = reference.all("Header").stream()
                .anyMatch(header -> !header.attribute("key").orElse("").equalsIgnoreCase("Content-Type"));
        if (post != body.isPresent()
                || otherHeaders
                || reference.first("BodyReference").isPresent()) {
            throw Refusal.invalid(
                    input.name(),
                    "A reference is fetched by GET, or with method=\"POST\" and a Body. Headers and a BodyReference are not sent.");
        }
        return body;
    }

    private static String box(Slot input, XmlElement box) {
        List<String> numbers = Stream.of("LowerCorner", "UpperCorner")
                .flatMap(corner -> texts(box, corner).stream())
                .flatMap(corner -> Arrays.stream(corner.split("[\\s,]+")))
                .toList();
        if (input.kind() != InputKind.BOX || numbers.size() != 4) {
            throw Refusal.invalid(
                    input.name(),
                    input.kind() == InputKind.BOX
                            ? "A box needs a LowerCorner and an UpperCorner of two numbers each."
                            : "The input " + input.name() + " is not a box.");
        }
        return String.join(",", numbers)
                + box.attribute("crs").map(crs -> "," + crs).orElse("");
    }

    private Path payload(XmlElement element) {
        return Objects.requireNonNull(payloads.get(element.text()));
    }

    /** A misspelt element must not drop an input unseen. */
    private static XmlElement allow(XmlElement parent, String... names) {
        for (XmlElement child : parent.children()) {
            if (!List.of(names).contains(child.name())) {
                throw Refusal.invalid(
                        child.name(),
                        parent.name() + " cannot hold " + Words.quote(child.name()) + ", only "
                                + Words.list(List.of(names)) + ".");
            }
        }
        return parent;
    }

    private static String identifier(XmlElement parent) {
        return texts(parent, "Identifier").stream()
                .findFirst()
                .orElseThrow(() -> Refusal.missing("Identifier", parent.name() + " needs an Identifier."));
    }

    private static List<String> texts(XmlElement parent, String name) {
        return parent.all(name).stream().map(child -> child.text().strip()).toList();
    }
}
