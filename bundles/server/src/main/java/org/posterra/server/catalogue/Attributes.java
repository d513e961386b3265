package org.posterra.server.catalogue;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.geotools.api.data.Parameter;
import org.geotools.api.feature.simple.SimpleFeatureType;
import org.geotools.data.simple.SimpleFeatureCollection;
import org.posterra.core.json.Json;
import org.posterra.core.json.JsonObject;

/** Tells the page what a dropped file holds. It is a job like any other, so that a hostile file harms only a worker. */
final class Attributes {
    static final Offering OFFERING = new Offering(
            "page:Attributes",
            "List a layer's attributes",
            "For the page's forms.",
            "1.0.0",
            Offering.inputsOf(List.of(new Parameter<>("data", SimpleFeatureCollection.class))),
            List.of(new Slot(new Parameter<>(
                    "attributes",
                    String.class,
                    "attributes",
                    "The layer's attributes.",
                    Map.of("extension", "json", "mediaType", "application/json")))),
            () -> (inputs, listener) -> Map.of(
                    "attributes", describe((SimpleFeatureCollection) Objects.requireNonNull(inputs.get("data")))));

    private Attributes() {}

    private static String describe(SimpleFeatureCollection layer) {
        SimpleFeatureType type = layer.getSchema();
        return Json.write(new JsonObject()
                .put("features", layer.size())
                .put("needsCrs", type.getGeometryDescriptor() != null && type.getCoordinateReferenceSystem() == null)
                .put(
                        "attributes",
                        type.getAttributeDescriptors().stream()
                                .filter(attribute -> !attribute.equals(type.getGeometryDescriptor()))
                                .map(attribute -> attribute.getLocalName())
                                .toList()));
    }
}
