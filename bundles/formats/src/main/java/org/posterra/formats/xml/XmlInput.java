package org.posterra.formats.xml;

import static javax.xml.stream.XMLStreamConstants.END_ELEMENT;
import static javax.xml.stream.XMLStreamConstants.START_ELEMENT;

import java.io.BufferedInputStream;
import java.io.CharConversionException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.MissingResourceException;
import java.util.Objects;
import java.util.Optional;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/** Reads XML from strangers: a DOCTYPE is refused, so no entity is expanded and nothing is fetched. */
public final class XmlInput {
    private static final int DEEPEST_NESTING = 64;

    /** May consume an element in place of the tree builder, and give the text that then stands for its content. */
    @FunctionalInterface
    public interface Diversion {
        Optional<String> divert(XMLStreamReader xml, Map<String, String> prefixes)
                throws XMLStreamException, IOException;
    }

    private final XMLStreamReader xml;
    private final Diversion diversion;
    private final long mostNodes;
    private long nodes;

    private XmlInput(XMLStreamReader xml, Diversion diversion, long mostNodes) {
        this.xml = xml;
        this.diversion = diversion;
        this.mostNodes = mostNodes;
    }

    /** A reader that stands on the root element. */
    public static XMLStreamReader open(InputStream stream) throws XMLStreamException, IOException {
        XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
        factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
        factory.setProperty("jdk.xml.maxElementDepth", DEEPEST_NESTING);
        InputStream in = new BufferedInputStream(stream);
        in.mark(2);
        String start = HexFormat.of().formatHex(in.readNBytes(2));
        in.reset();
        // An editor that saves as UTF-16 leaves the declaration as it was, so the byte-order mark wins.
        XMLStreamReader xml = start.matches("feff|fffe")
                ? factory.createXMLStreamReader(new InputStreamReader(in, StandardCharsets.UTF_16))
                : factory.createXMLStreamReader(in);
        try {
            while (xml.next() != START_ELEMENT) {
                if (xml.getEventType() == XMLStreamConstants.DTD) {
                    throw new XMLStreamException("A DOCTYPE is not accepted; remove it");
                }
            }
        } catch (MissingResourceException noWording) {
            // The JDK's parser has no message for some faults in a DOCTYPE.
            throw new XMLStreamException("A DOCTYPE is not accepted; remove it", noWording);
        }
        return xml;
    }

    /** The element that the reader stands on, which is left on its end. */
    public static XmlElement tree(XMLStreamReader xml, long mostNodes, Diversion diversion)
            throws XMLStreamException, IOException {
        return new XmlInput(xml, diversion, mostNodes).element(Map.of());
    }

    /** Reads what follows the root, so that a second document is not passed over. */
    public static void finish(XMLStreamReader xml) throws XMLStreamException {
        while (xml.hasNext()) {
            xml.next();
        }
    }

    /** The parser's complaint as a sentence. */
    public static String fault(XMLStreamException e) {
        if (e.getNestedException() instanceof CharConversionException) {
            return "Some bytes are not in the encoding that it declares. Save it as UTF-8.";
        }
        return String.valueOf(e.getMessage())
                .replaceFirst("(?s)^ParseError.*?Message: ", "")
                .replaceFirst("\\.?$", ".");
    }

    /** The prefixes in force at the element that the reader stands on, given those of its parent. */
    public static Map<String, String> prefixes(XMLStreamReader xml, Map<String, String> inherited) {
        if (xml.getNamespaceCount() == 0) {
            return inherited;
        }
        Map<String, String> prefixes = new LinkedHashMap<>(inherited);
        for (int k = 0; k < xml.getNamespaceCount(); k++) {
            prefixes.put(Objects.toString(xml.getNamespacePrefix(k), ""), Objects.toString(xml.getNamespaceURI(k), ""));
        }
        return prefixes;
    }

    private XmlElement element(Map<String, String> inherited) throws XMLStreamException, IOException {
        Map<String, String> prefixes = prefixes(xml, inherited);
        nodes += 1L + xml.getAttributeCount() + (xml.getNamespaceCount() > 0 ? prefixes.size() : 0);
        if (nodes > mostNodes) {
            throw new XMLStreamException("It passes the limit of " + mostNodes + " elements and attributes");
        }
        String namespace = Objects.toString(xml.getNamespaceURI(), "");
        String name = xml.getLocalName();
        Map<String, String> attributes = new HashMap<>();
        for (int k = 0; k < xml.getAttributeCount(); k++) {
            attributes.put(xml.getAttributeLocalName(k), xml.getAttributeValue(k));
        }
        Optional<String> diverted = diversion.divert(xml, prefixes);
        List<XmlElement> children = new ArrayList<>();
        StringBuilder text = new StringBuilder(diverted.orElse(""));
        while (diverted.isEmpty() && xml.next() != END_ELEMENT) {
            if (xml.isStartElement()) {
                children.add(element(prefixes));
            } else if (xml.isCharacters()) {
                text.append(xml.getText());
            }
        }
        return new XmlElement(namespace, name, attributes, children, text.toString());
    }
}
