package org.posterra.predict;

import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import org.posterra.model.data.Column;
import org.posterra.model.data.Periods;
import org.posterra.model.data.Table;
import org.posterra.space.Sites;

/**
 * Where the attributes of a place come from when it is not a row of a table.
 *
 * @param layers attributes that vary over space, each sampled at any sites, from any thread
 * @param held attributes that the user has fixed at a value
 */
public record Scenario(Map<String, Function<Sites, Column>> layers, Map<String, String> held) {
    public static final Scenario NONE = new Scenario(Map.of(), Map.of());

    /** Whether the user has given this attribute either way. */
    public boolean gives(String attribute) {
        return layers.containsKey(attribute) || held.containsKey(attribute);
    }

    /** The same, with the time held at one period. */
    public Scenario at(Periods periods, int period) {
        Map<String, String> all = new TreeMap<>(held);
        all.put(periods.attribute(), periods.label(period));
        return new Scenario(layers, all);
    }

    /** The table with the layers' values at its sites and the held values added, in place of any of its own. */
    public Table applyTo(Table table) {
        Table result = table;
        for (Map.Entry<String, Function<Sites, Column>> layer : layers.entrySet()) {
            result = result.with(layer.getKey(), layer.getValue().apply(table.sites()));
        }
        for (Map.Entry<String, String> value : held.entrySet()) {
            result = result.with(value.getKey(), constant(value.getValue(), table.rows()));
        }
        return result;
    }

    private static Column constant(String value, int rows) {
        double number = Column.parse(value);
        if (Double.isNaN(number) || !Column.label(number).equals(value)) {
            return Column.ofText(row -> value);
        }
        double[] numbers = new double[rows];
        Arrays.fill(numbers, number);
        return Column.of(numbers);
    }
}
