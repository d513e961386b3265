package org.posterra.formats.xlsx;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.posterra.core.InputException;
import org.posterra.formats.support.Archive;
import org.posterra.formats.support.Source;

/** The sheets of an xlsx file and the text of their cells (ECMA-376, part 1). A formula gives its saved value. */
final class Workbook {
    private static final int MOST_ROWS = 1 << 20;
    private static final int MOST_COLUMNS = 1 << 14;

    private final Source source;
    private final Archive archive;
    private final Map<String, String> sheets = new LinkedHashMap<>();
    private final List<String> strings = new ArrayList<>();

    /** Hears of each cell that is not empty, in reading order, numbered from 1. */
    interface Cells {
        void accept(int row, int column, String text) throws IOException;
    }

    private interface Elements {
        void start(String name, XMLStreamReader xml) throws XMLStreamException, IOException;
    }

    Workbook(Source source, Archive archive) throws IOException {
        this.source = source;
        this.archive = archive;
        Map<String, String> targets = new HashMap<>();
        List<String> shared = new ArrayList<>();
        scan("xl/_rels/workbook.xml.rels", (name, xml) -> {
            String target = attribute(xml, "Target");
            String part = target.startsWith("/") ? target.substring(1) : "xl/" + target;
            if (attribute(xml, "Type").endsWith("/worksheet")) {
                targets.put(attribute(xml, "Id"), part);
            } else if (attribute(xml, "Type").endsWith("/sharedStrings")) {
                shared.add(part);
            }
        });
        scan("xl/workbook.xml", (name, xml) -> {
            String part = targets.get(attribute(xml, "id"));
            if (name.equals("sheet")
                    && part != null
                    && !attribute(xml, "state").toLowerCase(Locale.ROOT).endsWith("hidden")) {
                sheets.put(attribute(xml, "name"), part);
            }
        });
        for (String part : shared) {
            scan(part, (name, xml) -> {
                if (name.equals("si")) {
                    strings.add(text(xml));
                }
            });
        }
    }

    /** Those that are not hidden, in the workbook's order. */
    List<String> sheets() {
        return List.copyOf(sheets.keySet());
    }

    void read(String sheet, Cells cells) throws IOException {
        int[] place = new int[2];
        scan(sheets.getOrDefault(sheet, ""), (name, xml) -> {
            String reference = attribute(xml, "r");
            if (name.equals("row")) {
                place[0] = after(place[0], reference.isEmpty() ? place[0] + 1 : Integer.parseInt(reference), MOST_ROWS);
                place[1] = 0;
            } else if (name.equals("c")) {
                int column = reference
                        .chars()
                        .takeWhile(Character::isLetter)
                        .limit(4)
                        .reduce(0, (sum, letter) -> 26 * sum + letter - 'A' + 1);
                place[1] = after(place[1], reference.isEmpty() ? place[1] + 1 : column, MOST_COLUMNS);
                String type = attribute(xml, "t");
                String text = text(xml);
                if (!text.isEmpty()) {
                    cells.accept(
                            place[0],
                            place[1],
                            type.equals("s")
                                    ? strings.get(Integer.parseInt(text))
                                    : type.equals("b") ? Boolean.toString(text.equals("1")) : text);
                }
            }
        });
    }

    private static int after(int previous, int next, int most) throws XMLStreamException {
        if (next <= previous || next > most) {
            throw new XMLStreamException("cells out of order");
        }
        return next;
    }

    /** The text of the v and t elements within the current one, less phonetic hints. */
    private String text(XMLStreamReader xml) throws XMLStreamException {
        StringBuilder text = new StringBuilder();
        boolean phonetic = false;
        boolean unsaved = false;
        for (int depth = 1; depth > 0; ) {
            int event = xml.next();
            String name = xml.hasName() ? xml.getLocalName() : "";
            if (event == XMLStreamConstants.START_ELEMENT && !phonetic && (name.equals("v") || name.equals("t"))) {
                text.append(xml.getElementText());
                unsaved = false;
            } else if (xml.hasName()) {
                depth += event == XMLStreamConstants.START_ELEMENT ? 1 : -1;
                phonetic ^= name.equals("rPh");
                unsaved |= name.equals("f");
            }
        }
        if (unsaved) {
            throw source.error(
                    "a formula has no saved value. Open the workbook in a spreadsheet program and save it again.");
        }
        return text.toString();
    }

    private static String attribute(XMLStreamReader xml, String name) {
        return Objects.toString(xml.getAttributeValue(null, name), "");
    }

    private void scan(String part, Elements elements) throws IOException {
        XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
        factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
        factory.setProperty("jdk.xml.maxElementDepth", 64);
        try (InputStream in = archive.open(part)
                .orElseThrow(() -> source.error("this is not an Excel workbook. Save it as .xlsx or as CSV."))) {
            XMLStreamReader xml = factory.createXMLStreamReader(in);
            while (xml.hasNext()) {
                if (xml.next() == XMLStreamConstants.START_ELEMENT) {
                    elements.start(xml.getLocalName(), xml);
                }
            }
        } catch (XMLStreamException | NumberFormatException | IndexOutOfBoundsException e) {
            InputException refusal = source.error("the workbook is damaged. Save it again, or as CSV.");
            refusal.addSuppressed(e);
            throw refusal;
        }
    }
}
