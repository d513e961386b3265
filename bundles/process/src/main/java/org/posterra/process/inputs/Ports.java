package org.posterra.process.inputs;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.geotools.coverage.grid.GridCoverage2D;
import org.geotools.data.simple.SimpleFeatureCollection;
import org.posterra.process.call.Port;

/** The inputs that several processes share, each described once. */
public final class Ports {
    public static final String JSON = "application/json";
    public static final String DISTRICTS = "examples/districts.geojson";

    public static final Port<SimpleFeatureCollection> DATA = Port.required(
                    "data", SimpleFeatureCollection.class, "The layer of observations.")
            .example("examples/crashes.geojson");
    public static final Port<String> CRS_NAME = Port.optional(
                    "crs",
                    String.class,
                    "The CRS of a layer that does not state its own, such as EPSG:32632, or EPSG:4326 for longitude and"
                            + " latitude; 'none' means a plain plane.")
            .defaultText("the layer's own");
    public static final Port<SimpleFeatureCollection> BOUNDARY = Port.optional(
                    "boundary",
                    SimpleFeatureCollection.class,
                    "Polygons of the study area, which may have holes. A mesh covers it, and a surface is clipped to it.")
            .defaultText("the data's convex hull, with a margin");
    public static final Port<Double> THRESHOLD = Port.optional(
                    "threshold",
                    Double.class,
                    "The level for the exceedance probability, on the scale of what is predicted.")
            .defaultText("the overall level of the data");
    public static final Port<Double> TIME = Port.optional(
                    "time", Double.class, "For a survival model: predict the probability of surviving this long.")
            .unit("the data's own time unit")
            .defaultText("none, which gives the hazard, odds or time ratio");
    public static final Port<GridCoverage2D> COVARIATE = Port.optional(
                    "covariate",
                    GridCoverage2D.class,
                    "A raster of a covariate, in any CRS and resolution. Each place takes the value of the cell it is in.")
            .repeatable()
            .with("namedBy", "covariateName");
    public static final Port<String> COVARIATE_NAME = Port.optional(
                    "covariateName",
                    String.class,
                    "The attribute that each covariate raster stands for, in their order.")
            .repeatable()
            .defaultText("the rasters' own names");
    public static final Port<String> AT = Port.optional(
                    "at", String.class, "NAME=VALUE: holds a covariate at one value everywhere, as in age=40.")
            .repeatable();
    public static final Port<Long> SEED = Port.optional(
                    "seed", Long.class, "The seed of any random draws. The same input and seed give the same result.")
            .defaultingTo(1L);
    public static final Port<String> MODEL = Port.required("model", String.class, "The fitted model.")
            .file("posterra", JSON)
            .example("out/model.posterra");

    private Ports() {}

    /** The lists joined, each name once, where it first appears. */
    @SafeVarargs
    public static List<Port<?>> join(List<? extends Port<?>>... lists) {
        Map<String, Port<?>> joined = new LinkedHashMap<>();
        for (List<? extends Port<?>> list : lists) {
            list.forEach(port -> joined.putIfAbsent(port.name(), port));
        }
        return List.copyOf(joined.values());
    }

    public static List<Port<?>> under(String heading, List<? extends Port<?>> ports) {
        return ports.stream().<Port<?>>map(port -> port.under(heading)).toList();
    }

    /** With the chosen ones marked as {@linkplain Port#common common}. */
    public static List<Port<?>> featuring(List<Port<?>> ports, Port<?>... chosen) {
        return ports.stream()
                .<Port<?>>map(port ->
                        Arrays.stream(chosen).map(Port::name).anyMatch(port.name()::equals) ? port.common() : port)
                .toList();
    }

    public static List<Port<?>> without(List<Port<?>> ports, Port<?> left) {
        return ports.stream().filter(port -> !port.name().equals(left.name())).toList();
    }
}
