package org.posterra.server.wps;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.posterra.core.Words;
import org.posterra.formats.WireFormat;
import org.posterra.server.catalogue.Offering;
import org.posterra.server.catalogue.Offerings;
import org.posterra.server.catalogue.Refusal;
import org.posterra.server.order.Draft;
import org.posterra.server.order.Order;

/** A WPS request, however it was encoded. */
sealed interface WpsRequest {
    String VERSION = "1.0.0";
    String LANGUAGE = "en";

    /** GetCapabilities. */
    record Capabilities() implements WpsRequest {}

    /** DescribeProcess. */
    record Describe(List<Offering> offerings) implements WpsRequest {}

    /** Execute. */
    record Execute(Order order) implements WpsRequest {}

    static void checkService(Optional<String> service, Optional<String> language) {
        if (!service.orElseThrow(() -> Refusal.missing("service", "Add service=WPS."))
                .equalsIgnoreCase("WPS")) {
            throw Refusal.invalid("service", "This service is WPS, not " + Words.quote(service.get()) + ".");
        }
        if (language.filter(tag -> !tag.matches("(?i)en(-.*)?")).isPresent()) {
            throw Refusal.invalid("language", "The only language is en.");
        }
    }

    static void checkVersion(Optional<String> version) {
        if (!version.orElseThrow(() -> Refusal.missing("version", "Add version=" + VERSION + "."))
                .equals(VERSION)) {
            throw Refusal.invalid("version", "The only version is " + VERSION + ".");
        }
    }

    static WpsRequest capabilities(List<String> acceptedVersions) {
        if (!acceptedVersions.isEmpty() && !acceptedVersions.contains(VERSION)) {
            throw new Refusal(400, "VersionNegotiationFailed", "", "The only version is " + VERSION + ".");
        }
        return new Capabilities();
    }

    static WpsRequest describe(List<String> ids, Offerings offerings) {
        if (ids.isEmpty()) {
            throw Refusal.missing("Identifier", "Name the processes to describe, or 'all'.");
        }
        return new Describe(
                ids.stream().anyMatch("all"::equalsIgnoreCase)
                        ? offerings.all()
                        : ids.stream()
                                .map(offerings::find)
                                .map(Offering::id)
                                .distinct()
                                .map(offerings::find)
                                .toList());
    }

    static Refusal unknownOperation(String name) {
        return new Refusal(
                400,
                "OperationNotSupported",
                name,
                "There is no operation " + Words.quote(name) + ". Use GetCapabilities, DescribeProcess or Execute.");
    }

    /** Notes the switches of a response document, which {@code switches} looks up by name. */
    static void noteSwitches(Function<String, Optional<String>> switches, boolean raw, Draft draft) {
        boolean stored = isOn("storeExecuteResponse", switches);
        boolean status = isOn("status", switches);
        if (raw && stored) {
            throw Refusal.invalid(
                    "storeExecuteResponse",
                    "A raw output cannot be stored. Ask for a ResponseDocument with the output as a reference.");
        }
        if (status && !stored) {
            throw Refusal.invalid("status", "status=true needs storeExecuteResponse=true.");
        }
        draft.wish(Order.Wish.RAW, raw);
        draft.wish(Order.Wish.ASYNCHRONOUS, stored);
        draft.wish(Order.Wish.QUIET, stored && !status);
        draft.wish(Order.Wish.LINEAGE, isOn("lineage", switches));
    }

    static boolean isOn(String name, Function<String, Optional<String>> switches) {
        String value = switches.apply(name).orElse("false").strip();
        if (!value.matches("(?i)true|false|0|1")) {
            throw Refusal.invalid(name, name + " takes true or false, not " + Words.quote(value) + ".");
        }
        return value.matches("(?i)true|1");
    }

    /** The media type of an output, which for GML a client may leave to the schema to tell. */
    static String mediaType(Function<String, Optional<String>> attributes) {
        String type = attributes.apply("mimeType").orElse("");
        return type.matches("(text|application)/xml")
                        && attributes.apply("schema").orElse("").matches(".*(gml/2|wfs/1\\.0).*")
                ? WireFormat.GML2.mediaType()
                : type;
    }
}
