package com.example.plugin;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.geotools.data.simple.SimpleFeatureCollection;
import org.geotools.data.simple.SimpleFeatureIterator;
import org.osgi.service.component.annotations.Component;
import org.posterra.core.InputException;
import org.posterra.core.Words;
import org.posterra.core.json.Json;
import org.posterra.core.json.JsonObject;
import org.posterra.process.call.Call;
import org.posterra.process.call.Operation;
import org.posterra.process.call.Port;

/** The process {@code posterra:Percentiles}, which is also the command {@code percentiles}. */
@Component(service = Operation.class)
public final class Percentiles implements Operation {
    private static final Port<SimpleFeatureCollection> DATA =
            Port.required("data", SimpleFeatureCollection.class, "The layer.").example("examples/stations.geojson");
    private static final Port<String> ATTRIBUTE = Port.required("attribute", String.class, "The attribute of numbers.")
            .attributeOf(DATA)
            .example("coldest");
    private static final Port<Integer> PERCENT = Port.optional(
                    "percent", Integer.class, "The share of values that should be at or below the answer.")
            .defaultingTo(90);
    private static final Port<String> SUMMARY = Port.required(
                    "summary", String.class, "The percentile, and how many values there were.")
            .file("json", "application/json");

    @Override
    public String name() {
        return "Percentiles";
    }

    @Override
    public String title() {
        return "Find a threshold that few values exceed";
    }

    @Override
    public String description() {
        return "Gives the least value of an attribute that has so many percent of the values at or below it.";
    }

    @Override
    public List<Port<?>> inputs() {
        return List.of(DATA, ATTRIBUTE, PERCENT);
    }

    @Override
    public List<Port<?>> outputs() {
        return List.of(SUMMARY);
    }

    @Override
    public void run(Call call) {
        String attribute = call.get(ATTRIBUTE);
        int percent = call.within(PERCENT, 1, 100);
        DoubleStream.Builder numbers = DoubleStream.builder();
        try (SimpleFeatureIterator features = call.get(DATA).features()) {
            while (features.hasNext()) {
                numbers.add(
                        features.next().getAttribute(attribute) instanceof Number number
                                ? number.doubleValue()
                                : Double.NaN);
            }
        }
        double[] all = numbers.build().toArray();
        double[] sorted = Arrays.stream(all).filter(Double::isFinite).sorted().toArray();
        if (sorted.length == 0) {
            throw new InputException(
                    "The layer has no numbers in " + Words.quote(attribute) + ". Name an attribute that has.");
        }
        if (sorted.length < all.length) {
            call.warn("Left out " + Words.count(all.length - sorted.length, "feature") + " with no number.");
        }
        double value = sorted[(int) ((percent * (long) sorted.length - 1) / 100)];
        call.put(
                SUMMARY,
                Json.write(new JsonObject()
                        .put("percentile", value)
                        .put("used", sorted.length)
                        .put("verdict", percent + "% of the values are at most " + Words.number(value) + ".")
                        .put("warnings", call.warnings())));
    }
}
