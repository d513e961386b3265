package org.posterra.server.catalogue;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.geotools.api.data.Parameter;
import org.geotools.data.simple.SimpleFeatureCollection;
import org.posterra.core.json.Json;
import org.posterra.server.preview.LayerSummary;

/** Tells the page what a dropped file holds. It is a job, so that a hostile file harms only a worker. */
final class Attributes {
    static final Offering OFFERING = new Offering(
            "page:Attributes",
            "List a layer's attributes",
            "For the page's forms.",
            "1.0.0",
            Offering.inputsOf(List.of(
                    new Parameter<>("data", SimpleFeatureCollection.class),
                    new Parameter<>("crs", String.class, null, null, false, 0, 1, null, Map.of()))),
            List.of(new Slot(new Parameter<>(
                    "attributes",
                    String.class,
                    "attributes",
                    "The layer's attributes.",
                    Map.of("extension", "json", "mediaType", "application/json")))),
            Optional.empty(),
            () -> (inputs, listener) -> Map.of(
                    "attributes",
                    Json.write(LayerSummary.of(
                            (SimpleFeatureCollection) Objects.requireNonNull(inputs.get("data")),
                            Objects.toString(inputs.get("crs"), "")))));

    private Attributes() {}
}
