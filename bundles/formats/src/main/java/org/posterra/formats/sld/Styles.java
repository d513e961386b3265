package org.posterra.formats.sld;

import java.awt.image.Raster;
import java.awt.image.RenderedImage;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import javax.xml.stream.XMLStreamException;
import org.geotools.coverage.grid.GridCoverage2D;
import org.geotools.data.simple.SimpleFeatureCollection;
import org.jspecify.annotations.Nullable;
import org.posterra.core.Words;
import org.posterra.core.style.ColourScale;
import org.posterra.core.style.Ramp;
import org.posterra.formats.support.Layers;
import org.posterra.formats.support.Shapes;

/** Styles fitted to a layer's values, following the hints that the layer carries under the keys of {@link Ramp}. */
public final class Styles {
    private static final double NO_DATA = -9999;
    private static final String OUTLINE = "#55616b";
    private static final String MISSING = "#cfd4d9";

    private Styles() {}

    private static Ramp ramp(@Nullable Object hint) {
        return hint instanceof String name ? Ramp.valueOf(name) : Ramp.LEVEL;
    }

    /** One colour map, in which no-data is transparent. */
    public static void write(GridCoverage2D coverage, Path file) throws IOException {
        RenderedImage image = coverage.getRenderedImage();
        // A single tile is the cells themselves, where getData would copy them.
        Raster cells = image.getNumXTiles() * image.getNumYTiles() == 1
                ? image.getTile(image.getMinTileX(), image.getMinTileY())
                : image.getData();
        int count = cells.getWidth() * cells.getHeight();
        IntToDoubleFunction value = cell -> {
            double sample = cells.getSampleDouble(
                    cells.getMinX() + cell % cells.getWidth(), cells.getMinY() + cell / cells.getWidth(), 0);
            return sample == NO_DATA ? Double.NaN : sample;
        };
        ColourScale scale = ColourScale.fit(ramp(coverage.getProperty(Ramp.RAMP_KEY)), count, value);
        double least = IntStream.range(0, count)
                .mapToDouble(value)
                .filter(Double::isFinite)
                .min()
                .orElse(scale.breaks()[0]);
        // Colours fade between entries, so the ramp must begin at or below the least value, or that would fade towards
        // no-data.
        double[] stops = DoubleStream.concat(
                        DoubleStream.of(least).filter(low -> low < scale.breaks()[0]), Arrays.stream(scale.breaks()))
                .toArray();
        SldDocument.write(
                file,
                coverage.getProperty(Ramp.TITLE_KEY) instanceof String title
                        ? title
                        : coverage.getName().toString(),
                sld -> {
                    sld.open("Rule")
                            .open("RasterSymbolizer")
                            .leaf("Opacity", "1")
                            .open("ColorMap");
                    if (stops[0] > NO_DATA) {
                        sld.leaf(
                                "ColorMapEntry",
                                "",
                                "color",
                                "#ffffff",
                                "opacity",
                                "0",
                                "quantity",
                                ColourScale.label(NO_DATA),
                                "label",
                                "no data");
                    }
                    for (double stop : stops) {
                        sld.leaf(
                                "ColorMapEntry",
                                "",
                                "color",
                                scale.hex(stop),
                                "opacity",
                                "1",
                                "quantity",
                                ColourScale.label(stop),
                                "label",
                                Words.number(stop));
                    }
                });
    }

    /** A class between each pair of breaks, the outer two open-ended, and one for no value; with no hints, outlines. */
    public static void write(SimpleFeatureCollection layer, Path file) throws IOException {
        Map<Object, Object> hints = layer.getSchema().getUserData();
        String kind = Shapes.of(layer).commonKind();
        if (!(hints.get(Ramp.ATTRIBUTE_KEY) instanceof String attribute)) {
            SldDocument.write(
                    file, layer.getSchema().getTypeName(), sld -> symbolize(sld.open("Rule"), kind, Optional.empty()));
            return;
        }
        DoubleStream.Builder gathered = DoubleStream.builder();
        Layers.forEach(
                layer,
                (feature, geometry) -> gathered.add(
                        feature.getAttribute(attribute) instanceof Number number ? number.doubleValue() : Double.NaN));
        double[] values = gathered.build().toArray();
        ColourScale scale = ColourScale.fit(ramp(hints.get(Ramp.RAMP_KEY)), values.length, row -> values[row]);
        // A layer of bands has values on the breaks, and the top one needs a class of its own.
        boolean onTop = Arrays.stream(values).anyMatch(value -> value == scale.breaks()[scale.breaks().length - 1])
                && scale.ramp() != Ramp.PROBABILITY;
        double[] breaks = scale.breaks();
        int classes = breaks.length - (onTop ? 0 : 1);
        SldDocument.write(file, hints.get(Ramp.TITLE_KEY) instanceof String title ? title : attribute, sld -> {
            for (int k = 0; k < classes; k++) {
                writeClass(
                        sld,
                        attribute,
                        k == 0 ? Optional.empty() : Optional.of(ColourScale.label(breaks[k])),
                        k == classes - 1 ? Optional.empty() : Optional.of(ColourScale.label(breaks[k + 1])));
                symbolize(sld, kind, Optional.of(scale.ramp().hex((k + 0.5) / classes)));
            }
            sld.open("Rule")
                    .leaf("Title", "no value")
                    .open("ogc:Filter")
                    .open("ogc:PropertyIsNull")
                    .leaf("ogc:PropertyName", attribute)
                    .close(2);
            symbolize(sld, kind, Optional.of(MISSING));
        });
    }

    private static void writeClass(SldDocument sld, String attribute, Optional<String> from, Optional<String> to)
            throws XMLStreamException {
        String title = from.map(low -> low + to.map(high -> " to " + high).orElse(" and above"))
                .orElse(to.map(high -> "below " + high).orElse("any value"));
        sld.open("Rule").leaf("Title", title);
        boolean both = from.isPresent() && to.isPresent();
        if (from.isEmpty() && to.isEmpty()) {
            return;
        }
        sld.open("ogc:Filter");
        if (both) {
            sld.open("ogc:And");
        }
        if (from.isPresent()) {
            sld.open("ogc:PropertyIsGreaterThanOrEqualTo")
                    .leaf("ogc:PropertyName", attribute)
                    .leaf("ogc:Literal", from.get())
                    .close(1);
        }
        if (to.isPresent()) {
            sld.open("ogc:PropertyIsLessThan")
                    .leaf("ogc:PropertyName", attribute)
                    .leaf("ogc:Literal", to.get())
                    .close(1);
        }
        sld.close(both ? 2 : 1);
    }

    /** Ends the open rule with the symbol for this kind of shape; a mixed layer is drawn as points. */
    private static void symbolize(SldDocument sld, String kind, Optional<String> colour) throws XMLStreamException {
        if (kind.endsWith("LineString")) {
            stroke(sld.open("LineSymbolizer"), colour.orElse(OUTLINE), "1.5").close(2);
        } else if (kind.endsWith("Polygon")) {
            stroke(fill(sld.open("PolygonSymbolizer"), colour), OUTLINE, "0.4").close(2);
        } else {
            sld.open("PointSymbolizer").open("Graphic").open("Mark").leaf("WellKnownName", "circle");
            stroke(fill(sld, colour), OUTLINE, "0.6").close(1).leaf("Size", "8").close(3);
        }
    }

    private static SldDocument fill(SldDocument sld, Optional<String> colour) throws XMLStreamException {
        return colour.isEmpty()
                ? sld
                : sld.open("Fill")
                        .leaf("CssParameter", colour.get(), "name", "fill")
                        .close(1);
    }

    private static SldDocument stroke(SldDocument sld, String colour, String width) throws XMLStreamException {
        return sld.open("Stroke")
                .leaf("CssParameter", colour, "name", "stroke")
                .leaf("CssParameter", width, "name", "stroke-width")
                .close(1);
    }
}
