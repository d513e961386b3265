package org.posterra.formats.style;

import java.io.IOException;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.geotools.data.simple.SimpleFeatureCollection;
import org.posterra.core.style.ColourScale;
import org.posterra.core.style.Ramp;
import org.posterra.core.style.Values;
import org.posterra.formats.support.Layers;
import org.posterra.formats.support.Shapes;

/**
 * Classes for a layer, following the hints that it carries under the keys of {@link Ramp}; with no hints, outlines.
 *
 * @param attribute the one that gives the colour, as the file names it
 * @param grades ascending; none if there is no attribute
 * @param hasGaps whether some feature has no value
 */
public record LayerStyle(String title, Symbol symbol, Optional<String> attribute, List<Grade> grades, boolean hasGaps) {
    static final String NO_VALUE = "no value";

    /** The values from one limit up to but not including the other. An outer class reaches the layer's extreme. */
    public record Grade(double from, double to, boolean lowest, boolean highest, String colour) {
        String label() {
            if (lowest) {
                return highest ? "any value" : "below " + ColourScale.label(to);
            }
            return ColourScale.label(from) + (highest ? " and above" : " to " + ColourScale.label(to));
        }
    }

    /** {@code nameInFile} tells what a format has made of an attribute's name. */
    public static LayerStyle of(SimpleFeatureCollection layer, UnaryOperator<String> nameInFile) throws IOException {
        Map<Object, Object> hints = layer.getSchema().getUserData();
        Symbol symbol = Symbol.of(Shapes.of(layer).commonKind());
        if (!(hints.get(Ramp.ATTRIBUTE_KEY) instanceof String attribute)) {
            return new LayerStyle(layer.getSchema().getTypeName(), symbol, Optional.empty(), List.of(), false);
        }
        DoubleStream.Builder gathered = DoubleStream.builder();
        Layers.forEach(
                layer,
                (feature, geometry) -> gathered.add(
                        feature.getAttribute(attribute) instanceof Number number ? number.doubleValue() : Double.NaN));
        Values values = Values.of(gathered.build().toArray());
        return new LayerStyle(
                hints.get(Ramp.TITLE_KEY) instanceof String title ? title : attribute,
                symbol,
                Optional.of(nameInFile.apply(attribute)),
                grades(ColourScale.hinted(hints::get, values), values),
                values.present().count() < values.count());
    }

    private static List<Grade> grades(ColourScale scale, Values values) {
        double[] breaks = scale.breaks();
        double top = breaks[breaks.length - 1];
        // A layer of bands has values on the breaks, and the top one needs a class of its own.
        boolean onTop = scale.ramp() != Ramp.PROBABILITY && values.present().anyMatch(value -> value == top);
        int count = breaks.length - (onTop ? 0 : 1);
        DoubleSummaryStatistics range = values.present().summaryStatistics();
        return IntStream.range(0, count)
                .mapToObj(k -> new Grade(
                        k == 0 ? Math.min(breaks[0], range.getMin()) : breaks[k],
                        k == count - 1 ? Math.max(top, range.getMax()) : breaks[k + 1],
                        k == 0,
                        k == count - 1,
                        scale.ramp().hex((k + 0.5) / count)))
                .toList();
    }
}
