package org.posterra.server.wps;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.posterra.formats.ports.InputKind;
import org.posterra.server.catalogue.Offering;
import org.posterra.server.catalogue.Offerings;
import org.posterra.server.catalogue.Refusal;
import org.posterra.server.catalogue.Slot;
import org.posterra.server.http.Exchange;
import org.posterra.server.order.Draft;
import org.posterra.server.order.Inline;

/** Reads a request from the query of a GET. */
record KeyValueRequest(String query) {
    private static final Pattern ATTRIBUTE = Pattern.compile(
            "(?i)@(?=(?:xlink(?::|%3A))?(?:href|mimeType|encoding|schema|uom|dataType|asReference|method)=)");

    /** One of the items between semicolons: {@code name=value@attribute=value}. */
    private record Item(String name, String value, Map<String, String> attributes) {
        Optional<String> attribute(String key) {
            return Optional.ofNullable(attributes.get(key));
        }
    }

    WpsRequest parse(Offerings offerings, Draft draft) throws IOException {
        WpsRequest.checkService(value("service"), value("language"));
        String operation = value("request")
                .orElseThrow(
                        () -> Refusal.missing("request", "Add request=GetCapabilities, DescribeProcess or Execute."));
        if (operation.equalsIgnoreCase("GetCapabilities")) {
            return WpsRequest.capabilities(list("AcceptVersions"));
        }
        if (!operation.matches("(?i)DescribeProcess|Execute")) {
            throw WpsRequest.unknownOperation(operation);
        }
        WpsRequest.checkVersion(value("version"));
        if (operation.equalsIgnoreCase("DescribeProcess")) {
            return WpsRequest.describe(list("Identifier"), offerings);
        }
        Offering offering = offerings.find(
                value("Identifier").orElseThrow(() -> Refusal.missing("Identifier", "Name the process to execute.")));
        for (Item item : items("DataInputs")) {
            addInput(offering.input(item.name), item, draft);
        }
        List<Item> raw = items("RawDataOutput");
        List<Item> outputs =
                Stream.concat(raw.stream(), items("ResponseDocument").stream()).toList();
        if (!raw.isEmpty() && outputs.size() > 1) {
            throw Refusal.invalid(
                    "RawDataOutput", "A raw response is one output. For more, use ResponseDocument alone.");
        }
        WpsRequest.noteSwitches(this::value, !raw.isEmpty(), draft);
        for (Item item : outputs) {
            draft.want(
                    offering.output(item.name),
                    WpsRequest.mediaType(item::attribute),
                    raw.isEmpty() && WpsRequest.isOn("asReference", item::attribute));
        }
        return new WpsRequest.Execute(draft.finish(offering));
    }

    private static void addInput(Slot input, Item item, Draft draft) throws IOException {
        if (item.attribute("href").isPresent()) {
            if (!item.attribute("method").orElse("GET").equalsIgnoreCase("GET")) {
                throw Refusal.invalid(input.name(), "A reference that is fetched by POST needs an Execute by POST.");
            }
            String href = item.attribute("href").get();
            draft.reference(
                    input, href.matches("(?i)https?%3A.*") ? Exchange.decode(href) : href, Optional.empty(), "");
        } else if (input.kind().isFile()) {
            draft.content(
                    input,
                    Inline.save(item.value, draft.newFile()),
                    item.attribute("encoding").orElse(""),
                    item.attribute("mimeType").orElse(""));
        } else {
            // A box may end in its number of dimensions.
            draft.text(
                    input,
                    input.kind() == InputKind.BOX
                            ? item.value.replaceFirst("^((?:[^,]*,){4}[^,]*),2$", "$1")
                            : item.value);
        }
    }

    /** The standard escapes each field and leaves the separators bare. Many clients escape the whole list instead. */
    private List<Item> items(String name) {
        String raw = raw(name).orElse("");
        boolean escapedWhole = !raw.contains("=");
        UnaryOperator<String> field = escapedWhole ? UnaryOperator.identity() : Exchange::decode;
        List<Item> items = new ArrayList<>();
        for (String text : (escapedWhole ? Exchange.decode(raw) : raw)
                .replaceFirst("(?s)^\\[(.*)\\]$", "$1")
                .split(";", -1)) {
            String[] parts = ATTRIBUTE.split(text, -1);
            Map<String, String> attributes = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
            for (int k = 1; k < parts.length; k++) {
                String[] pair = parts[k].split("=", 2);
                attributes.put(pair[0].replaceFirst("(?i)^xlink(:|%3A)", ""), field.apply(pair[1]));
            }
            String[] pair = parts[0].split("=", 2);
            if (!text.isEmpty()) {
                items.add(new Item(field.apply(pair[0]), pair.length > 1 ? field.apply(pair[1]) : "", attributes));
            }
        }
        return items;
    }

    private List<String> list(String name) {
        return value(name).map(text -> List.of(text.split(",", -1))).orElse(List.of());
    }

    private Optional<String> value(String name) {
        return raw(name).map(Exchange::decode);
    }

    private Optional<String> raw(String name) {
        List<String> values = Exchange.rawValues(query, name).stream()
                .filter(value -> !value.isEmpty())
                .distinct()
                .toList();
        if (values.size() > 1) {
            throw Refusal.invalid(name, "The parameter " + name + " is given twice. Keep one.");
        }
        return values.stream().findFirst();
    }
}
