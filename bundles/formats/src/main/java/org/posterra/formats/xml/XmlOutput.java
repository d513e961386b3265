package org.posterra.formats.xml;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.util.Map;
import java.util.regex.Pattern;
import javax.xml.namespace.QName;
import javax.xml.stream.XMLOutputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import javax.xml.stream.XMLStreamWriter;

/** A UTF-8 document being written. Names are the caller's own; all values go in escaped. */
public final class XmlOutput {
    private static final Pattern ILLEGAL = Pattern.compile("[\\x00-\\x08\\x0B\\x0C\\x0E-\\x1F\\p{Cs}\\uFFFE\\uFFFF]");

    private final Writer out;
    private final XMLStreamWriter xml;
    private int depth;
    private boolean holdsElements = true;

    private interface Step {
        void run() throws XMLStreamException;
    }

    public XmlOutput(OutputStream stream) throws IOException {
        out = new BufferedWriter(new OutputStreamWriter(stream, UTF_8));
        out.write("<?xml version=\"1.0\" encoding=\"UTF-8\"?>");
        try {
            xml = XMLOutputFactory.newDefaultFactory().createXMLStreamWriter(out);
        } catch (XMLStreamException e) {
            throw new IOException(e);
        }
    }

    /** Starts an element on a new line, with attributes as names and values in turn. */
    public XmlOutput open(String name, String... attributes) throws IOException {
        holdsElements = false;
        step(() -> {
            xml.writeCharacters("\n" + " ".repeat(depth++));
            xml.writeStartElement(name);
        });
        for (int k = 0; k < attributes.length; k += 2) {
            attribute(attributes[k], attributes[k + 1]);
        }
        return this;
    }

    /** Adds to the element just opened. */
    public XmlOutput attribute(String name, String value) throws IOException {
        return step(() -> xml.writeAttribute(name, legal(value)));
    }

    /** An element that holds only text. */
    public XmlOutput leaf(String name, String text, String... attributes) throws IOException {
        return open(name, attributes).text(text).close(1);
    }

    public XmlOutput text(String text) throws IOException {
        // A parser would turn a bare carriage return into a line feed.
        String[] parts = legal(text).split("\r", -1);
        return step(() -> {
            xml.writeCharacters(parts[0]);
            for (int k = 1; k < parts.length; k++) {
                xml.writeEntityRef("#13");
                xml.writeCharacters(parts[k]);
            }
        });
    }

    /** Copies the element that a reader stands on, declaring the prefixes that it inherits. Leaves it on the end. */
    public void copy(XMLStreamReader from, Map<String, String> inherited) throws XMLStreamException, IOException {
        copyStart(from, inherited);
        for (int open = 1; open > 0; ) {
            from.next();
            if (from.isStartElement()) {
                open++;
                copyStart(from, Map.of());
            } else if (from.isEndElement()) {
                open--;
                step(xml::writeEndElement);
            } else if (from.isCharacters()) {
                text(from.getText());
            }
        }
    }

    /** Ends so many elements. */
    public XmlOutput close(int count) throws IOException {
        for (int k = 0; k < count; k++) {
            depth--;
            text(holdsElements ? "\n" + " ".repeat(depth) : "").step(xml::writeEndElement);
            holdsElements = true;
        }
        return this;
    }

    /** Ends every element and flushes. The stream stays open. */
    public void finish() throws IOException {
        close(depth).step(xml::flush);
        out.write('\n');
        out.flush();
    }

    private void copyStart(XMLStreamReader from, Map<String, String> inherited) throws IOException {
        step(() -> xml.writeStartElement(qualified(from.getName())));
        for (Map.Entry<String, String> prefix :
                XmlInput.prefixes(from, inherited).entrySet()) {
            attribute(prefix.getKey().isEmpty() ? "xmlns" : "xmlns:" + prefix.getKey(), prefix.getValue());
        }
        for (int k = 0; k < from.getAttributeCount(); k++) {
            attribute(qualified(from.getAttributeName(k)), from.getAttributeValue(k));
        }
    }

    private static String qualified(QName name) {
        return (name.getPrefix().isEmpty() ? "" : name.getPrefix() + ":") + name.getLocalPart();
    }

    private XmlOutput step(Step step) throws IOException {
        try {
            step.run();
            return this;
        } catch (XMLStreamException e) {
            throw new IOException(e.getMessage(), e);
        }
    }

    /** XML cannot hold these characters even escaped. */
    private static String legal(String text) {
        return ILLEGAL.matcher(text).replaceAll("\uFFFD");
    }
}
