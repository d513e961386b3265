package org.posterra.formats.style;

import java.io.IOException;
import java.io.OutputStream;
import java.util.Optional;
import org.posterra.core.Words;
import org.posterra.core.style.ColourScale;
import org.posterra.core.style.Values;
import org.posterra.formats.style.LayerStyle.Grade;
import org.posterra.formats.xml.XmlOutput;

/** Writes a style as SLD 1.0, for GeoServer and uDig. */
public final class Sld {
    private Sld() {}

    /** One colour map, in which no-data is transparent. */
    public static void write(RasterStyle style, String name, OutputStream out) throws IOException {
        XmlOutput xml = start(name, style.title(), out);
        xml.open("Rule").open("RasterSymbolizer").leaf("Opacity", "1").open("ColorMap");
        ColourScale scale = style.scale();
        if (Math.min(style.least(), scale.breaks()[0]) > Values.NO_DATA) {
            entry(xml, Values.NO_DATA, "#ffffff", "0", "no data");
        }
        // Colours fade between entries, so a value below the first would fade towards no-data.
        if (style.least() < scale.breaks()[0]) {
            entry(xml, style.least(), scale.hex(style.least()), "1", Words.number(style.least()));
        }
        for (double stop : scale.breaks()) {
            entry(xml, stop, scale.hex(stop), "1", Words.number(stop));
        }
        xml.finish();
    }

    /** A rule for each class, the outer two open-ended, and one for no value. */
    public static void write(LayerStyle style, String name, OutputStream out) throws IOException {
        XmlOutput xml = start(name, style.title(), out);
        if (style.attribute().isEmpty()) {
            symbolize(xml.open("Rule"), style.symbol(), Optional.empty());
        } else {
            String attribute = style.attribute().get();
            for (Grade grade : style.grades()) {
                filter(xml.open("Rule").leaf("Title", grade.label()), attribute, grade);
                symbolize(xml, style.symbol(), Optional.of(grade.colour()));
            }
            xml.open("Rule").leaf("Title", LayerStyle.NO_VALUE).open("ogc:Filter");
            xml.open("ogc:PropertyIsNull").leaf("ogc:PropertyName", attribute).close(2);
            symbolize(xml, style.symbol(), Optional.of(Symbol.MISSING));
        }
        xml.finish();
    }

    /** uDig takes the colours only from an SLD that has a Title. */
    private static XmlOutput start(String name, String title, OutputStream out) throws IOException {
        return new XmlOutput(out)
                .open("StyledLayerDescriptor", "version", "1.0.0")
                .attribute("xmlns", "http://www.opengis.net/sld")
                .attribute("xmlns:ogc", "http://www.opengis.net/ogc")
                .leaf("Title", title)
                .open("NamedLayer")
                .leaf("Name", name)
                .open("UserStyle")
                .leaf("Name", name)
                .leaf("Title", title)
                .open("FeatureTypeStyle");
    }

    private static void entry(XmlOutput xml, double value, String colour, String opacity, String label)
            throws IOException {
        xml.open("ColorMapEntry", "color", colour, "opacity", opacity)
                .attribute("quantity", ColourScale.label(value))
                .attribute("label", label)
                .close(1);
    }

    private static void filter(XmlOutput xml, String attribute, Grade grade) throws IOException {
        if (grade.lowest() && grade.highest()) {
            return;
        }
        boolean both = !grade.lowest() && !grade.highest();
        xml.open("ogc:Filter");
        if (both) {
            xml.open("ogc:And");
        }
        if (!grade.lowest()) {
            compare(xml.open("ogc:PropertyIsGreaterThanOrEqualTo"), attribute, grade.from());
        }
        if (!grade.highest()) {
            compare(xml.open("ogc:PropertyIsLessThan"), attribute, grade.to());
        }
        xml.close(both ? 2 : 1);
    }

    private static void compare(XmlOutput xml, String attribute, double limit) throws IOException {
        xml.leaf("ogc:PropertyName", attribute)
                .leaf("ogc:Literal", ColourScale.label(limit))
                .close(1);
    }

    /** Ends the open rule with its symbol. */
    private static void symbolize(XmlOutput xml, Symbol symbol, Optional<String> colour) throws IOException {
        switch (symbol) {
            case LINE -> stroke(xml.open("LineSymbolizer"), colour.orElse(Symbol.OUTLINE), symbol);
            case POLYGON -> stroke(fill(xml.open("PolygonSymbolizer"), colour), Symbol.OUTLINE, symbol);
            case POINT -> {
                xml.open("PointSymbolizer").open("Graphic").open("Mark").leaf("WellKnownName", "circle");
                stroke(fill(xml, colour), Symbol.OUTLINE, symbol);
                xml.close(1).leaf("Size", ColourScale.label(Symbol.POINT_SIZE)).close(1);
            }
        }
        xml.close(2);
    }

    private static XmlOutput fill(XmlOutput xml, Optional<String> colour) throws IOException {
        return colour.isEmpty()
                ? xml
                : xml.open("Fill")
                        .leaf("CssParameter", colour.get(), "name", "fill")
                        .close(1);
    }

    private static void stroke(XmlOutput xml, String colour, Symbol symbol) throws IOException {
        xml.open("Stroke")
                .leaf("CssParameter", colour, "name", "stroke")
                .leaf("CssParameter", ColourScale.label(symbol.strokeWidth), "name", "stroke-width")
                .close(1);
    }
}
