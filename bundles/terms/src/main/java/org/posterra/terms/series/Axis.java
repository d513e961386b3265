package org.posterra.terms.series;

import java.util.Arrays;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.posterra.core.Words;
import org.posterra.core.json.JsonObject;
import org.posterra.model.data.Table;
import org.posterra.model.data.Timeline;
import org.posterra.model.formula.Arguments;
import org.posterra.model.formula.Expression;
import org.posterra.model.formula.Variables;
import org.posterra.model.term.TermContext;

/**
 * Equally spaced nodes along a covariate. Whole numbers get a node each, those with no data too, so gaps in time stay
 * gaps; other values fall into bins of equal width.
 *
 * @param first the value at node 0: the least whole number, or the middle of the first bin
 * @param timeline present for an attribute of dates, whose values are then its steps
 */
record Axis(Expression variable, double first, double step, int size, Optional<Timeline> timeline) {
    static final int MOST_NODES = 10_000;

    private static final int DEFAULT_BINS = 25;

    /** The axis over the call's first argument, in rows with no response too; the setting {@code bins} forces binning. */
    static Axis of(Arguments arguments, TermContext context, int fewest, int most) {
        Expression variable = arguments.argument(0);
        Optional<Timeline> timeline =
                variable instanceof Expression.Name name ? Timeline.of(name.name(), context.all()) : Optional.empty();
        double[] fitted = timeline.isPresent()
                ? values(variable, timeline, context.used())
                : Variables.finiteNumbers(variable, context.used());
        double[] values = Arrays.stream(values(variable, timeline, context.all()))
                .filter(Double::isFinite)
                .toArray();
        if (Arrays.stream(fitted).distinct().limit(fewest).count() < fewest) {
            throw arguments.fault(
                    Words.quote(variable.text()) + " needs at least " + fewest + " different values. Remove the term.");
        }
        double least = Arrays.stream(values).min().orElseThrow();
        double span = Arrays.stream(values).max().orElseThrow() - least;
        OptionalInt bins = arguments.whole("bins", 3, most);
        if (bins.isPresent() || Arrays.stream(values).anyMatch(value -> value != Math.rint(value))) {
            int count = bins.orElse(DEFAULT_BINS);
            return new Axis(variable, least + span / count / 2, span / count, count, timeline);
        }
        if (span >= most) {
            throw arguments.fault("its " + timeline.map(Timeline::describe).orElse("whole numbers") + " would need "
                    + Words.number(span + 1) + " nodes; the limit is " + most
                    + ". Group them with a setting such as bins=" + DEFAULT_BINS + ".");
        }
        return new Axis(variable, least, 1, (int) span + 1, timeline);
    }

    double[] values(Table table) {
        return values(variable, timeline, table);
    }

    private static double[] values(Expression variable, Optional<Timeline> timeline, Table table) {
        return timeline.map(dates -> dates.steps(variable.attributes().get(0), table))
                .orElseGet(() -> Variables.numbers(variable, table));
    }

    /** The nearest node, which is below zero or past the last for a value beyond the axis. */
    double node(double value) {
        double position = (value - first) / step;
        // The slack keeps a value on the edge of a bin in the same bin whatever its units.
        double node = Math.floor(position + 0.5 + 1e-9);
        return node == size && position < size - 0.5 + 1e-9 ? size - 1 : node;
    }

    double[] knots() {
        return IntStream.range(0, size)
                .mapToDouble(node -> first + node * step)
                .map(value -> timeline.isPresent() ? timeline.get().year(value) : value)
                .toArray();
    }

    JsonObject toJson() {
        JsonObject json = new JsonObject()
                .put("variable", variable.text())
                .put("first", first)
                .put("step", step)
                .put("size", size);
        timeline.ifPresent(dates -> json.put("timeline", dates.toJson()));
        return json;
    }

    static Axis fromJson(JsonObject json) {
        return new Axis(
                Expression.parse(json.text("variable")),
                json.number("first"),
                json.number("step"),
                json.integer("size"),
                json.find("timeline").map(Timeline::fromJson));
    }
}
