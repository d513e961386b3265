package org.posterra.formats.gml;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.geotools.data.simple.SimpleFeatureCollection;
import org.posterra.core.InputException;
import org.posterra.core.Words;
import org.posterra.formats.support.LayerReader;
import org.posterra.formats.support.Source;
import org.posterra.formats.xml.XmlElement;
import org.posterra.formats.xml.XmlInput;

/** Reads a feature collection of WFS 1.0 to 2.0, or one that GDAL wrote. No schema is fetched. */
public final class GmlReader implements LayerReader {
    private static final long MOST_NODES_A_FEATURE = 5_000_000;
    private static final Set<String> MEMBERS = Set.of("featureMember", "featureMembers", "member");

    @Override
    public List<String> extensions() {
        return List.of("gml", "xml");
    }

    @Override
    public SimpleFeatureCollection read(Source source) throws IOException {
        try (InputStream in = Files.newInputStream(source.file())) {
            return read(source, XmlInput.open(in));
        } catch (XMLStreamException e) {
            String fault = "this is not complete, valid XML. " + XmlInput.fault(e);
            throw e.getLocation() == null
                    ? source.error(fault)
                    : source.error(e.getLocation().getLineNumber(), fault);
        }
    }

    private static SimpleFeatureCollection read(Source source, XMLStreamReader xml)
            throws XMLStreamException, IOException {
        String root = xml.getLocalName();
        if (root.endsWith("ExceptionReport")) {
            throw source.error(
                    "the service sent an error in place of features: " + Words.quote(textOf(tree(xml))) + ".");
        }
        String matched = Objects.toString(xml.getAttributeValue(null, "numberMatched"), "");
        boolean paged = xml.getAttributeValue(null, "next") != null;
        GmlTable table = new GmlTable(source);
        GmlGeometries.Context context = GmlGeometries.Context.NONE;
        while (xml.nextTag() == XMLStreamConstants.START_ELEMENT) {
            if (MEMBERS.contains(xml.getLocalName())) {
                readMembers(source, xml, table, context);
            } else if (xml.getLocalName().equals("boundedBy")) {
                context = GmlTable.boundedBy(tree(xml), context);
            } else if (tree(xml).name().equals("truncatedResponse")) {
                throw source.error("the service cut its answer short. Ask it for fewer features, or raise its limit.");
            }
        }
        XmlInput.finish(xml);
        if (table.size() == 0 && !root.endsWith("FeatureCollection")) {
            throw source.error("this XML is not a GML feature collection: it is a " + Words.quote(root) + ".");
        }
        if (paged || (matched.matches("[0-9]{1,18}") && Long.parseLong(matched) > table.size())) {
            source.warn("the service sent only " + Words.count(table.size(), "feature")
                    + " of those that matched, and the rest are not used. Raise its limit, or the request's count.");
        }
        return table.layer();
    }

    private static void readMembers(Source source, XMLStreamReader xml, GmlTable table, GmlGeometries.Context context)
            throws XMLStreamException, IOException {
        if (xml.getAttributeValue("http://www.w3.org/1999/xlink", "href") != null) {
            throw source.error(
                    xml.getLocation().getLineNumber(),
                    "a feature is given by a link, which is not followed. Write it in place.");
        }
        while (xml.nextTag() == XMLStreamConstants.START_ELEMENT) {
            int line = xml.getLocation().getLineNumber();
            XmlElement feature = tree(xml);
            try {
                table.add(feature, context);
            } catch (InputException e) {
                throw source.error(
                        line, "in feature " + source.stem() + "." + (table.size() + 1) + ", " + e.getMessage());
            }
        }
    }

    private static XmlElement tree(XMLStreamReader xml) throws XMLStreamException, IOException {
        return XmlInput.tree(xml, MOST_NODES_A_FEATURE, (reader, prefixes) -> Optional.empty());
    }

    private static String textOf(XmlElement element) {
        return (element.text()
                        + element.children().stream().map(GmlReader::textOf).collect(Collectors.joining(" ")))
                .strip();
    }
}
