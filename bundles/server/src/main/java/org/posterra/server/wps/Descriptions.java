package org.posterra.server.wps;

import java.io.IOException;
import java.util.List;
import org.posterra.formats.ports.InputKind;
import org.posterra.formats.xml.XmlOutput;
import org.posterra.server.catalogue.Offering;
import org.posterra.server.catalogue.Slot;
import org.posterra.server.http.Exchange;
import org.posterra.server.order.Draft;

/** The answers to GetCapabilities and DescribeProcess. */
final class Descriptions {
    private static final List<String> BOX_SYSTEMS =
            List.of("EPSG:4326", "urn:ogc:def:crs:EPSG::4326", "urn:ogc:def:crs:OGC:1.3:CRS84", "EPSG:3857");

    private Descriptions() {}

    static void capabilities(Exchange exchange, List<Offering> offerings) throws IOException {
        XmlOutput xml = Documents.start(exchange, "Capabilities")
                .open("ows:ServiceIdentification")
                .leaf("ows:Title", "Posterra")
                .leaf("ows:Abstract", "Bayesian spatial models as GIS processes.")
                .leaf("ows:ServiceType", "WPS")
                .leaf("ows:ServiceTypeVersion", WpsRequest.VERSION)
                .close(1)
                .open("ows:ServiceProvider")
                .leaf("ows:ProviderName", "Posterra")
                .leaf("ows:ServiceContact", "")
                .close(1)
                .open("ows:OperationsMetadata");
        for (String operation : List.of("GetCapabilities", "DescribeProcess", "Execute")) {
            xml.open("ows:Operation", "name", operation)
                    .open("ows:DCP")
                    .open("ows:HTTP")
                    .leaf("ows:Get", "", "xlink:href", exchange.base() + "/wps?")
                    .leaf("ows:Post", "", "xlink:href", exchange.base() + "/wps")
                    .close(3);
        }
        xml.close(1).open("wps:ProcessOfferings");
        for (Offering offering : offerings) {
            xml.open("wps:Process", "wps:processVersion", offering.version());
            Documents.identify(xml, offering.id(), offering.title(), offering.description())
                    .close(1);
        }
        xml.close(1).open("wps:Languages");
        for (String list : List.of("wps:Default", "wps:Supported")) {
            xml.open(list).leaf("ows:Language", WpsRequest.LANGUAGE).close(1);
        }
        xml.finish();
    }

    static void processes(Exchange exchange, List<Offering> offerings, long mostBytes) throws IOException {
        XmlOutput xml = Documents.start(exchange, "ProcessDescriptions");
        for (Offering offering : offerings) {
            xml.open(
                    "ProcessDescription",
                    "wps:processVersion",
                    offering.version(),
                    "storeSupported",
                    "true",
                    "statusSupported",
                    "true");
            Documents.identify(xml, offering.id(), offering.title(), offering.description())
                    .open("DataInputs");
            for (Slot input : offering.inputs()) {
                xml.open(
                        "Input",
                        "minOccurs",
                        Integer.toString(input.fewest()),
                        "maxOccurs",
                        Integer.toString(Math.min(Draft.MOST_VALUES, input.most())));
                Documents.identify(xml, input.name(), input.name(), input.description());
                if (input.heading().isPresent()) {
                    xml.leaf(
                            "ows:Metadata",
                            "",
                            "xlink:role",
                            "heading",
                            "xlink:title",
                            input.heading().get());
                }
                if (offering.isCommon(input)) {
                    xml.leaf("ows:Metadata", "", "xlink:role", "keyword", "xlink:title", "common");
                }
                if (input.kind().isFile()) {
                    formats(xml.open("ComplexData", "maximumMegabytes", Long.toString(mostBytes >> 20)), input);
                } else if (input.kind() == InputKind.BOX) {
                    box(xml.open("BoundingBoxData"));
                } else {
                    literal(xml.open("LiteralData"), input);
                }
                xml.close(2);
            }
            xml.close(1).open("ProcessOutputs");
            for (Slot output : offering.outputs()) {
                Documents.identify(xml.open("Output"), output.name(), output.name(), output.description());
                formats(xml.open("ComplexOutput"), output);
                xml.close(2);
            }
            xml.close(2);
        }
        xml.finish();
    }

    private static void formats(XmlOutput xml, Slot slot) throws IOException {
        for (String list : List.of("Default", "Supported")) {
            xml.open(list);
            for (String type : list.equals("Default") ? slot.mediaTypes().subList(0, 1) : slot.mediaTypes()) {
                xml.open("Format")
                        .leaf("MimeType", type)
                        .leaf("Encoding", Slot.isBinary(type) ? "base64" : "UTF-8")
                        .close(1);
            }
            xml.close(1);
        }
    }

    private static void box(XmlOutput xml) throws IOException {
        xml.open("Default").leaf("CRS", BOX_SYSTEMS.get(0)).close(1).open("Supported");
        for (String crs : BOX_SYSTEMS) {
            xml.leaf("CRS", crs);
        }
        xml.close(1);
    }

    private static void literal(XmlOutput xml, Slot input) throws IOException {
        String type =
                switch (input.kind()) {
                    case NUMBER -> "double";
                    case INTEGER, LONG -> "integer";
                    case SWITCH -> "boolean";
                    default -> "string";
                };
        xml.leaf("ows:DataType", type, "ows:reference", "http://www.w3.org/TR/xmlschema-2/#" + type);
        xml.open(input.choices().isEmpty() ? "ows:AnyValue" : "ows:AllowedValues");
        for (String choice : input.choices()) {
            xml.leaf("ows:Value", choice);
        }
        xml.close(1);
        if (input.byDefault().isPresent()) {
            xml.leaf("DefaultValue", input.byDefault().get());
        }
    }
}
