package org.posterra.layers;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.DoubleStream;
import org.geotools.coverage.grid.GridCoverage2D;
import org.geotools.coverage.grid.GridCoverageFactory;
import org.geotools.data.simple.SimpleFeatureCollection;
import org.geotools.data.simple.SimpleFeatureIterator;
import org.posterra.core.style.ColourScale;
import org.posterra.core.style.Ramp;
import org.posterra.core.style.Values;

/** Gives a raster and the layers that show the same thing, as their titles tell, one scale that covers them all. */
public final class SharedScales {
    private SharedScales() {}

    /** Changes the outputs of a call in place. */
    public static void apply(Map<String, Object> outputs) {
        List<SimpleFeatureCollection> layers = outputs.values().stream()
                .filter(SimpleFeatureCollection.class::isInstance)
                .map(SimpleFeatureCollection.class::cast)
                .toList();
        outputs.replaceAll((name, output) -> output instanceof GridCoverage2D raster ? share(raster, layers) : output);
    }

    private static GridCoverage2D share(GridCoverage2D raster, List<SimpleFeatureCollection> layers) {
        List<SimpleFeatureCollection> alike = layers.stream()
                .filter(layer -> Objects.equals(hints(layer).get(Ramp.TITLE_KEY), raster.getProperty(Ramp.TITLE_KEY)))
                .toList();
        // The periods of a series have a scale of their own.
        if (alike.isEmpty() || raster.getProperty(Ramp.FRAMES_KEY) instanceof List) {
            return raster;
        }
        List<Values> values = new ArrayList<>(List.of(Values.thinned(raster.getRenderedImage())));
        alike.forEach(layer -> values.add(valuesOf(layer)));
        ColourScale scale = ColourScale.fit(Ramp.hinted(hints(alike.get(0))::get), values);
        alike.forEach(layer -> hints(layer).put(Ramp.SCALE_KEY, scale));
        // A coverage's properties cannot be changed. The new one has the same cells, not a copy.
        Map<String, Object> properties = new HashMap<>();
        for (String name : raster.getPropertyNames()) {
            properties.put(name, raster.getProperty(name));
        }
        properties.put(Ramp.SCALE_KEY, scale);
        return new GridCoverageFactory()
                .create(
                        raster.getName(),
                        raster.getRenderedImage(),
                        raster.getGridGeometry(),
                        raster.getSampleDimensions(),
                        null,
                        properties);
    }

    private static Map<Object, Object> hints(SimpleFeatureCollection layer) {
        return layer.getSchema().getUserData();
    }

    private static Values valuesOf(SimpleFeatureCollection layer) {
        String attribute = String.valueOf(hints(layer).get(Ramp.ATTRIBUTE_KEY));
        DoubleStream.Builder values = DoubleStream.builder();
        try (SimpleFeatureIterator features = layer.features()) {
            while (features.hasNext()) {
                if (features.next().getAttribute(attribute) instanceof Number number) {
                    values.add(number.doubleValue());
                }
            }
        }
        return Values.of(values.build().toArray());
    }
}
