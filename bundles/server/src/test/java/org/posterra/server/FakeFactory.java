package org.posterra.server;

import java.awt.RenderingHints;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.locks.LockSupport;
import org.geotools.api.data.Parameter;
import org.geotools.api.feature.type.Name;
import org.geotools.api.util.InternationalString;
import org.geotools.api.util.ProgressListener;
import org.geotools.coverage.grid.GridCoverage2D;
import org.geotools.coverage.grid.GridCoverageFactory;
import org.geotools.data.DataUtilities;
import org.geotools.data.simple.SimpleFeatureCollection;
import org.geotools.feature.NameImpl;
import org.geotools.geometry.jts.ReferencedEnvelope;
import org.geotools.process.Process;
import org.geotools.process.ProcessFactory;
import org.geotools.referencing.crs.DefaultGeographicCRS;
import org.geotools.util.SimpleInternationalString;
import org.posterra.core.InputException;
import org.posterra.core.OutputChoice;
import org.posterra.core.json.Json;
import org.posterra.core.json.JsonObject;

/** One process, Echo, that gives back what it got. Its input {@code action} makes it wait or fail instead. */
final class FakeFactory implements ProcessFactory {
    private static final Name ECHO = new NameImpl("posterra", "Echo");

    final Semaphore release = new Semaphore(0);
    final Semaphore waiting = new Semaphore(0);
    final Semaphore cancelled = new Semaphore(0);
    /** The outputs of the latest call. */
    volatile Set<String> made = Set.of();

    private static Parameter<?> optional(String key, Class<?> type, int most, Map<String, Object> metadata) {
        return new Parameter<>(
                key, type, null, new SimpleInternationalString("The <" + key + ">."), false, 0, most, null, metadata);
    }

    private static Map<String, Parameter<?>> byKey(Parameter<?>... parameters) {
        Map<String, Parameter<?>> map = new LinkedHashMap<>();
        Arrays.stream(parameters).forEach(parameter -> map.put(parameter.key, parameter));
        return map;
    }

    @Override
    public Map<String, Parameter<?>> getParameterInfo(Name name) {
        return byKey(
                new Parameter<>("data", SimpleFeatureCollection.class, "data", "A layer."),
                optional("text", String.class, Integer.MAX_VALUE, Map.of()),
                optional(
                        "cellSize", Double.class, 1, Map.of("unit", "metres", "common", "true", "heading", "The grid")),
                optional("bbox", ReferencedEnvelope.class, 1, Map.of()),
                optional("raster", GridCoverage2D.class, 1, Map.of()),
                optional("model", String.class, 1, Map.of("extension", "posterra", "mediaType", "application/json")),
                optional(
                        "action",
                        String.class,
                        1,
                        Map.of(Parameter.OPTIONS, List.of("wait", "refuse", "crash", "exhaust", "fill"))),
                optional("outputWidth", Integer.class, 1, Map.of("rendering", "true")));
    }

    @Override
    public Map<String, Parameter<?>> getResultInfo(Name name, Map<String, Object> inputs) {
        return byKey(
                optional("mean", GridCoverage2D.class, 1, Map.of()),
                optional("fitted", SimpleFeatureCollection.class, 1, Map.of()),
                optional("summary", String.class, 1, Map.of("extension", "json", "mediaType", "application/json")),
                optional("report", String.class, 1, Map.of("extension", "html", "mediaType", "text/html")),
                optional("never", SimpleFeatureCollection.class, 1, Map.of()));
    }

    @Override
    public Process create(Name name) {
        return (inputs, listener) -> {
            switch (String.valueOf(inputs.get("action"))) {
                case "wait" -> await(listener);
                case "refuse" -> throw new InputException("The --cell-size is <wrong>.");
                case "crash" -> throw new IllegalStateException("a secret of the server");
                case "fill" -> throw new UncheckedIOException(new IOException("No space left on device"));
                case "exhaust" -> throw new OutOfMemoryError();
                default -> listener.warningOccurred("Echo", "", "Take care.");
            }
            SimpleFeatureCollection data = (SimpleFeatureCollection) inputs.get("data");
            JsonObject summary = new JsonObject()
                    .put("text", (List<?>) inputs.getOrDefault("text", List.of()))
                    .put("model", String.valueOf(inputs.get("model")))
                    .put(
                            "shapes",
                            DataUtilities.list(data).stream()
                                    .map(feature -> String.valueOf(feature.getDefaultGeometry()))
                                    .toList());
            if (inputs.get("bbox") instanceof ReferencedEnvelope box) {
                summary.put("bbox", List.of(box.getMinX(), box.getMinY(), box.getMaxX(), box.getMaxY()));
            }
            Object mean = inputs.containsKey("raster")
                    ? inputs.get("raster")
                    : new GridCoverageFactory()
                            .create(
                                    "mean",
                                    new float[][] {{1, 2}, {3, 4}},
                                    new ReferencedEnvelope(10, 11, 50, 51, DefaultGeographicCRS.WGS84));
            Map<String, Object> outputs = new HashMap<>(
                    Map.of("mean", mean, "fitted", data, "summary", Json.write(summary), "report", "<p>a & b</p>\r\n"));
            outputs.keySet().removeIf(output -> !((OutputChoice) listener).wants(output));
            made = Set.copyOf(outputs.keySet());
            return outputs;
        };
    }

    private void await(ProgressListener listener) {
        listener.progress(40);
        waiting.release();
        while (!release.tryAcquire()) {
            if (listener.isCanceled()) {
                cancelled.release();
                throw new CancellationException();
            }
            LockSupport.parkNanos(2_000_000);
        }
    }

    @Override
    public Set<Name> getNames() {
        return Set.of(ECHO);
    }

    @Override
    public InternationalString getTitle() {
        return new SimpleInternationalString("Fakes");
    }

    @Override
    public InternationalString getTitle(Name name) {
        return new SimpleInternationalString("Echo & wait");
    }

    @Override
    public InternationalString getDescription(Name name) {
        return getTitle(name);
    }

    @Override
    public boolean supportsProgress(Name name) {
        return true;
    }

    @Override
    public String getVersion(Name name) {
        return "1.0.0";
    }

    @Override
    public boolean isAvailable() {
        return true;
    }

    @Override
    public Map<RenderingHints.Key, ?> getImplementationHints() {
        return Map.of();
    }
}
