package org.posterra.formats.sld;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import javax.xml.stream.XMLOutputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamWriter;

/** An SLD 1.0 with one layer and one style, being written. All text goes in escaped. */
final class SldDocument {
    private static final String SLD = "http://www.opengis.net/sld";
    private static final String OGC = "http://www.opengis.net/ogc";

    private final XMLStreamWriter xml;
    private int depth;

    /** Writes the rules of a style. */
    interface Rules {
        void write(SldDocument document) throws XMLStreamException;
    }

    private SldDocument(XMLStreamWriter xml) {
        this.xml = xml;
    }

    /** The layer is named after the file. */
    static void write(Path file, String title, Rules rules) throws IOException {
        String name = String.valueOf(file.getFileName()).replaceAll("\\.[^.]*$", "");
        try (Writer out = Files.newBufferedWriter(file)) {
            SldDocument document =
                    new SldDocument(XMLOutputFactory.newDefaultFactory().createXMLStreamWriter(out));
            document.xml.writeStartDocument("UTF-8", "1.0");
            document.open("StyledLayerDescriptor", "version", "1.0.0");
            document.xml.writeDefaultNamespace(SLD);
            document.xml.writeNamespace("ogc", OGC);
            document.open("NamedLayer")
                    .leaf("Name", name)
                    .open("UserStyle")
                    .leaf("Name", name)
                    .leaf("Title", title)
                    .open("FeatureTypeStyle");
            rules.write(document);
            document.close(document.depth).xml.close();
            out.write('\n');
        } catch (XMLStreamException e) {
            throw new IOException("Cannot write the style: " + e.getMessage(), e);
        }
    }

    /** Starts an element, with attributes as names and values in turn. */
    SldDocument open(String name, String... attributes) throws XMLStreamException {
        xml.writeCharacters("\n" + "  ".repeat(depth++));
        xml.writeStartElement(name);
        for (int k = 0; k < attributes.length; k += 2) {
            xml.writeAttribute(attributes[k], legal(attributes[k + 1]));
        }
        return this;
    }

    /** An element that holds only text. */
    SldDocument leaf(String name, String text, String... attributes) throws XMLStreamException {
        open(name, attributes).xml.writeCharacters(legal(text));
        xml.writeEndElement();
        depth--;
        return this;
    }

    /** Ends so many elements. */
    SldDocument close(int count) throws XMLStreamException {
        for (int k = 0; k < count; k++) {
            xml.writeCharacters("\n" + "  ".repeat(--depth));
            xml.writeEndElement();
        }
        return this;
    }

    /** XML cannot hold these characters even escaped. */
    private static String legal(String text) {
        return text.replaceAll("[\\p{Cc}\\p{Cs}\\uFFFE\\uFFFF]", " ");
    }
}
