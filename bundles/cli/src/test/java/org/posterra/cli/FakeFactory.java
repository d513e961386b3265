package org.posterra.cli;

import java.awt.RenderingHints;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.geotools.api.data.Parameter;
import org.geotools.api.feature.type.Name;
import org.geotools.api.util.InternationalString;
import org.geotools.coverage.grid.GridCoverage2D;
import org.geotools.data.simple.SimpleFeatureCollection;
import org.geotools.feature.NameImpl;
import org.geotools.geometry.jts.ReferencedEnvelope;
import org.geotools.process.Process;
import org.geotools.process.ProcessFactory;
import org.geotools.util.SimpleInternationalString;

/** Describes one process, posterra:CopyLayer, with every kind of input and output. Each test supplies its work. */
record FakeFactory(Process work) implements ProcessFactory {
    @Override
    public Set<Name> getNames() {
        return Set.of(new NameImpl("posterra", "CopyLayer"), new NameImpl("vec", "Foreign"));
    }

    @Override
    public Map<String, Parameter<?>> getParameterInfo(Name name) {
        return byKey(
                parameter("data", SimpleFeatureCollection.class, 1, 1, null, Map.of("example", "my sites.csv")),
                parameter("model", String.class, 0, 1, null, Map.of("extension", "posterra")),
                parameter("cellSize", Double.class, 0, 1, null, Map.of("unit", "metres", "defaultText", "automatic")),
                parameter("family", String.class, 0, 1, "a", Map.of(Parameter.OPTIONS, List.of("a", "b"))),
                parameter("prior", String.class, 0, Integer.MAX_VALUE, null, Map.of("attributeOf", "data")),
                parameter("covariate", GridCoverage2D.class, 0, 9, null, Map.of("namedBy", "covariateName")),
                parameter("covariateName", String.class, 0, 9, null, Map.of()),
                parameter("folds", Integer.class, 0, 1, null, Map.of("example", "5")),
                parameter("seed", Long.class, 0, 1, null, Map.of()),
                parameter("exact", Boolean.class, 0, 1, null, Map.of()),
                parameter("bbox", ReferencedEnvelope.class, 0, 1, null, Map.of()));
    }

    @Override
    public Map<String, Parameter<?>> getResultInfo(Name name, Map<String, Object> inputs) {
        return byKey(
                parameter("summary", String.class, 1, 1, null, Map.of("extension", "json")),
                parameter("copy", SimpleFeatureCollection.class, 1, 1, null, Map.of()),
                parameter("exceedance", GridCoverage2D.class, 0, 1, null, Map.of()));
    }

    @Override
    public Process create(Name name) {
        return work;
    }

    @Override
    public InternationalString getTitle() {
        return text("Fakes");
    }

    @Override
    public InternationalString getTitle(Name name) {
        return text("Copies a layer");
    }

    @Override
    public InternationalString getDescription(Name name) {
        return text("Nothing is changed. ".repeat(12));
    }

    @Override
    public boolean supportsProgress(Name name) {
        return true;
    }

    @Override
    public String getVersion(Name name) {
        return "1";
    }

    @Override
    public boolean isAvailable() {
        return true;
    }

    @Override
    public Map<RenderingHints.Key, ?> getImplementationHints() {
        return Map.of();
    }

    static InternationalString text(String text) {
        return new SimpleInternationalString(text);
    }

    private static <T> Parameter<T> parameter(
            String key, Class<T> type, int fewest, int most, T sample, Map<String, Object> metadata) {
        return new Parameter<>(key, type, text(key), text("The " + key), fewest > 0, fewest, most, sample, metadata);
    }

    private static Map<String, Parameter<?>> byKey(Parameter<?>... parameters) {
        Map<String, Parameter<?>> map = new LinkedHashMap<>();
        List.of(parameters).forEach(parameter -> map.put(parameter.key, parameter));
        return map;
    }
}
