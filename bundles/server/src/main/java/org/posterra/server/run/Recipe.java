package org.posterra.server.run;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.posterra.core.Words;
import org.posterra.core.json.JsonObject;
import org.posterra.formats.ports.InputKind;
import org.posterra.formats.ports.Metadata;
import org.posterra.formats.xml.XmlOutput;
import org.posterra.server.catalogue.Offering;
import org.posterra.server.catalogue.Slot;
import org.posterra.server.order.Given;
import org.posterra.server.order.Order;
import org.posterra.server.order.Wanted;

/** How to make the same run again: as a command, and as a WPS request. */
final class Recipe {
    private final Offering offering;
    private final Order order;
    private final Map<String, List<String>> words = new LinkedHashMap<>();

    Recipe(Offering offering, Order order) {
        this.offering = offering;
        this.order = order;
    }

    /** Notes a value as the command line takes it. */
    void add(Slot input, String word) {
        words.computeIfAbsent(input.name(), name -> new ArrayList<>()).add(word);
    }

    String command() {
        List<String> namers = offering.inputs().stream()
                .flatMap(input -> Metadata.NAMED_BY.of(input.parameter()).stream())
                .toList();
        List<String> line = new ArrayList<>();
        words.keySet().stream()
                .filter(name -> !namers.contains(name))
                .forEach(name -> line.addAll(flags(offering.input(name))));
        line.addAll(List.of("--out", "out"));
        return Words.shellCommand(
                Words.hyphenate(offering.id().replaceFirst(".*:", "")).replaceFirst("^-", ""), line);
    }

    private List<String> flags(Slot input) {
        String flag = "--" + Words.hyphenate(input.name());
        List<String> values = words.getOrDefault(input.name(), List.of());
        if (input.kind() == InputKind.SWITCH) {
            return List.of(Boolean.parseBoolean(values.get(0)) ? flag : flag + "=false");
        }
        List<String> flags = new ArrayList<>();
        for (int k = 0; k < values.size(); k++) {
            flags.addAll(List.of(flag, prefix(input, k, values.get(k)) + values.get(k)));
        }
        return flags;
    }

    /** The NAME= of a named value. With no name given, a file goes by its own. */
    private String prefix(Slot input, int index, String value) {
        return Metadata.NAMED_BY
                .of(input.parameter())
                .map(namer -> words.getOrDefault(namer, List.of()))
                .map(names -> (index < names.size() ? names.get(index) : value.replaceFirst("\\.[^.]*$", "")) + "=")
                .orElse("");
    }

    /** A file that came inside the request is gone once the job ends, so there is then no WPS request to show. */
    JsonObject toJson() throws IOException {
        boolean repeatable = order.inputs().stream()
                .allMatch(given -> given.body().isEmpty()
                        && given.href().isEmpty()
                                != offering.input(given.input()).kind().isFile());
        JsonObject inputs = new JsonObject();
        for (String name : words.keySet()) {
            inputs.put(
                    name,
                    order.inputs().stream()
                            .filter(given -> repeatable && given.input().equals(name))
                            .map(given -> given.href().isEmpty()
                                    ? given.text()
                                    : new JsonObject().put("href", given.href()).put("title", given.title()))
                            .toList());
        }
        return new JsonObject()
                .put("command", command())
                .put("wps", repeatable ? wps() : "")
                .put("inputs", inputs);
    }

    private String wps() throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        XmlOutput xml = new XmlOutput(bytes)
                .open("wps:Execute", "service", "WPS", "version", "1.0.0")
                .attribute("xmlns:wps", "http://www.opengis.net/wps/1.0.0")
                .attribute("xmlns:ows", "http://www.opengis.net/ows/1.1")
                .attribute("xmlns:xlink", "http://www.w3.org/1999/xlink")
                .text("\n")
                .leaf("ows:Identifier", order.process())
                .text("\n")
                .open("wps:DataInputs");
        for (Given given : order.inputs()) {
            value(xml.text("\n  ").open("wps:Input").leaf("ows:Identifier", given.input()), given);
            xml.close(1);
        }
        xml.text("\n").close(1).text("\n").open("wps:ResponseForm").open("wps:ResponseDocument");
        for (Wanted wanted : order.outputs()) {
            xml.text("\n  ")
                    .open("wps:Output", "asReference", "true", "mimeType", wanted.mediaType())
                    .leaf("ows:Identifier", wanted.output())
                    .close(1);
        }
        xml.text("\n").finish();
        return bytes.toString(UTF_8);
    }

    private void value(XmlOutput xml, Given given) throws IOException {
        if (!given.href().isEmpty()) {
            xml.leaf("wps:Reference", "", "xlink:href", given.href());
        } else if (offering.input(given.input()).kind() == InputKind.BOX) {
            String[] parts = given.text().split(",", 5);
            xml.open("wps:Data").open("wps:BoundingBoxData");
            if (parts.length > 4) {
                xml.attribute("crs", parts[4]);
            }
            xml.leaf("ows:LowerCorner", parts[0] + " " + parts[1])
                    .leaf("ows:UpperCorner", parts[2] + " " + parts[3])
                    .close(2);
        } else {
            xml.open("wps:Data").leaf("wps:LiteralData", given.text()).close(1);
        }
    }
}
