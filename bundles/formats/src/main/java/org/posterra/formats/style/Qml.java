package org.posterra.formats.style;

import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.posterra.core.Words;
import org.posterra.core.style.ColourScale;
import org.posterra.core.style.Values;
import org.posterra.formats.style.LayerStyle.Grade;
import org.posterra.formats.xml.XmlOutput;

/** Writes a style as QGIS's QML. */
public final class Qml {
    /** SLD's standard pixel. In millimetres a symbol keeps its size on a dense screen and in print. */
    private static final double MILLIMETRES_PER_PIXEL = 0.28;

    private Qml() {}

    private record Range(double lower, double upper, String label, String colour) {}

    /** QGIS takes no-data from the raster itself, and gives values beyond the ramp the colour of its end. */
    public static void write(RasterStyle style, OutputStream out) throws IOException {
        double[] breaks = style.scale().breaks();
        String low = ColourScale.label(breaks[0]);
        String high = ColourScale.label(breaks[breaks.length - 1]);
        XmlOutput xml = start(style.title(), out).open("pipe");
        xml.open("rasterrenderer", "type", "singlebandpseudocolor", "band", "1", "opacity", "1", "alphaBand", "-1")
                .attribute("classificationMin", low)
                .attribute("classificationMax", high)
                .open("rastershader")
                .open("colorrampshader", "colorRampType", "INTERPOLATED", "classificationMode", "2", "clip", "0")
                .attribute("minimumValue", low)
                .attribute("maximumValue", high);
        for (double stop : breaks) {
            xml.open("item", "value", ColourScale.label(stop), "label", Words.number(stop), "alpha", "255")
                    .attribute("color", style.scale().hex(stop))
                    .close(1);
        }
        xml.finish();
    }

    public static void write(LayerStyle style, OutputStream out) throws IOException {
        XmlOutput xml = start(style.title(), out).open("renderer-v2");
        if (style.attribute().isEmpty()) {
            symbol(xml.attribute("type", "singleSymbol").open("symbols"), 0, style.symbol(), Optional.empty());
        } else {
            graduate(xml, style, style.attribute().get());
        }
        xml.finish();
    }

    /** QML has no place for a title, so it is a property that the QGIS plug-in reads. */
    private static XmlOutput start(String title, OutputStream out) throws IOException {
        return new XmlOutput(out)
                .open("qgis", "version", "3.22.0", "styleCategories", "Symbology|CustomProperties")
                .open("customproperties")
                .leaf("property", "", "key", "posterra/title", "value", title)
                .close(1);
    }

    private static void graduate(XmlOutput xml, LayerStyle style, String attribute) throws IOException {
        List<Range> ranges = new ArrayList<>();
        for (Grade grade : style.grades()) {
            ranges.add(new Range(grade.from(), grade.to(), grade.label(), grade.colour()));
        }
        // A range holds both its limits and the first that fits wins, so from the top down they mean what the SLD's do.
        Collections.reverse(ranges);
        String value = attribute;
        if (style.hasGaps()) {
            // QGIS would not draw such a feature at all.
            double gap = Math.min(
                    Values.NO_DATA, Math.floor(2 * style.grades().get(0).from()));
            value = "coalesce(\"" + attribute.replace("\"", "\"\"") + "\", " + gap + ")";
            ranges.add(new Range(gap, gap, LayerStyle.NO_VALUE, Symbol.MISSING));
        }
        xml.attribute("type", "graduatedSymbol")
                .attribute("graduatedMethod", "GraduatedColor")
                .attribute("attr", value)
                .open("ranges");
        for (int k = 0; k < ranges.size(); k++) {
            Range range = ranges.get(k);
            xml.open("range", "symbol", Integer.toString(k), "label", range.label(), "render", "true")
                    .attribute("lower", Double.toString(range.lower()))
                    .attribute("upper", Double.toString(range.upper()))
                    .close(1);
        }
        xml.close(1).open("symbols");
        for (int k = 0; k < ranges.size(); k++) {
            symbol(xml, k, style.symbol(), Optional.of(ranges.get(k).colour()));
        }
    }

    private static void symbol(XmlOutput xml, int number, Symbol symbol, Optional<String> colour) throws IOException {
        xml.open("symbol", "name", Integer.toString(number), "alpha", "1");
        String width = millimetres(symbol.strokeWidth);
        String fill = colour.map(Qml::channels).orElse("0,0,0,0");
        String outline = channels(Symbol.OUTLINE);
        switch (symbol) {
            case LINE -> {
                layer(xml, "line", "SimpleLine");
                option(xml, "line_color", colour.map(Qml::channels).orElse(outline));
                option(xml, "line_width", width);
            }
            case POLYGON -> filled(layer(xml, "fill", "SimpleFill"), fill, outline, width);
            case POINT -> {
                filled(layer(xml, "marker", "SimpleMarker"), fill, outline, width);
                option(xml, "name", "circle");
                option(xml, "size", millimetres(Symbol.POINT_SIZE));
            }
        }
        xml.close(3);
    }

    private static XmlOutput layer(XmlOutput xml, String type, String drawer) throws IOException {
        return xml.attribute("type", type)
                .open("layer", "class", drawer, "enabled", "1")
                .open("Option", "type", "Map");
    }

    private static void filled(XmlOutput xml, String fill, String outline, String width) throws IOException {
        option(xml, "color", fill);
        option(xml, "outline_color", outline);
        option(xml, "outline_width", width);
    }

    private static void option(XmlOutput xml, String name, String value) throws IOException {
        xml.leaf("Option", "", "type", "QString", "name", name, "value", value);
    }

    private static String millimetres(double pixels) {
        return ColourScale.label(pixels * MILLIMETRES_PER_PIXEL);
    }

    /** "r,g,b,255" for "#rrggbb". */
    private static String channels(String hex) {
        int rgb = Integer.decode(hex);
        return (rgb >> 16) + "," + (rgb >> 8 & 0xff) + "," + (rgb & 0xff) + ",255";
    }
}
