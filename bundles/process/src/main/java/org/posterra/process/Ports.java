package org.posterra.process;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.geotools.coverage.grid.GridCoverage2D;
import org.geotools.data.simple.SimpleFeatureCollection;
import org.posterra.core.json.Json;
import org.posterra.core.json.JsonObject;
import org.posterra.model.Fitter;
import org.posterra.process.call.Call;
import org.posterra.process.call.Port;

/** The inputs and outputs that several processes share, each described once. */
final class Ports {
    static final String JSON = "application/json";
    static final String DISTRICTS = "examples/districts.geojson";

    static final Port<SimpleFeatureCollection> DATA = Port.required(
                    "data", SimpleFeatureCollection.class, "The layer of observations.")
            .example("examples/crashes.geojson");
    static final Port<String> CRS_NAME = Port.optional(
                    "crs",
                    String.class,
                    "The CRS of a layer that does not state its own, such as EPSG:32632, or EPSG:4326 for longitude and"
                            + " latitude; 'none' means a plain plane.")
            .defaultText("the layer's own");
    static final Port<SimpleFeatureCollection> BOUNDARY = Port.optional(
                    "boundary",
                    SimpleFeatureCollection.class,
                    "Polygons of the study area, which may have holes. A mesh covers it, and a surface is clipped to it.")
            .defaultText("the data's convex hull, with a margin");
    static final Port<Double> THRESHOLD = Port.optional(
                    "threshold",
                    Double.class,
                    "The level for the exceedance probability, on the scale of what is predicted.")
            .defaultText("the overall level of the data");
    static final Port<Double> TIME = Port.optional(
                    "time", Double.class, "For a survival model: predict the probability of surviving this long.")
            .unit("the data's own time unit")
            .defaultText("none, which gives the hazard, odds or time ratio");
    static final Port<GridCoverage2D> COVARIATE = Port.optional(
                    "covariate",
                    GridCoverage2D.class,
                    "A raster of a covariate, in any CRS and resolution. Each place takes the value of the cell it is in.")
            .repeatable()
            .with("namedBy", "covariateName");
    static final Port<String> COVARIATE_NAME = Port.optional(
                    "covariateName",
                    String.class,
                    "The attribute that each covariate raster stands for, in their order.")
            .repeatable()
            .defaultText("the rasters' own names");
    static final Port<String> AT = Port.optional(
                    "at", String.class, "NAME=VALUE: holds a covariate at one value everywhere, as in age=40.")
            .repeatable();
    static final Port<Long> SEED = Port.optional(
                    "seed", Long.class, "The seed of any random draws. The same input and seed give the same result.")
            .defaultingTo(1L);
    static final Port<String> MODEL = Port.required("model", String.class, "The fitted model.")
            .file("posterra", JSON)
            .example("out/model.posterra");

    private Ports() {}

    static Port<String> summary(String description) {
        return Port.required("summary", String.class, description).file("json", JSON);
    }

    /** A summary's text, with the call's warnings and the time since {@code started} by the nanosecond clock. */
    static String finish(JsonObject summary, Call call, long started) {
        return Json.write(summary.put("warnings", call.warnings()).put("seconds", Fitter.secondsSince(started)));
    }

    /** The lists joined, each name once, where it first appears. */
    static List<Port<?>> join(List<Port<?>> first, List<Port<?>> second) {
        Set<String> seen = new HashSet<>();
        return Stream.concat(first.stream(), second.stream())
                .filter(port -> seen.add(port.name()))
                .toList();
    }
}
