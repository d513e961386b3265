package org.posterra.model.coding;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.posterra.core.InputException;
import org.posterra.core.Words;
import org.posterra.model.data.Column;
import org.posterra.model.data.Support;
import org.posterra.model.data.Table;
import org.posterra.model.family.Response;
import org.posterra.model.family.Times;
import org.posterra.model.formula.Arguments;
import org.posterra.model.formula.Expression;
import org.posterra.model.formula.Formula;
import org.posterra.model.formula.Variables;
import org.posterra.numeric.Vectors;

/** Reads the left of a formula: a value, {@code Surv(time, event)}, {@code Surv(entry, time, event)} or {@code Interval(left, right)}. */
public final class Responses {
    private static final Map<String, Double> YES_NO = Map.of("yes", 1.0, "true", 1.0, "no", 0.0, "false", 0.0);

    private static final String ENTRY = "entry";

    private Responses() {}

    /** The variables on the left of a formula. */
    public static List<Expression> variables(Formula formula) {
        return call(formula, "Surv", "Interval")
                .map(call -> call.operands(List.of(ENTRY)))
                .orElse(List.of(formula.response()));
    }

    /** The attributes that those read. */
    public static List<String> attributes(Formula formula) {
        return variables(formula).stream()
                .flatMap(part -> part.attributes().stream())
                .distinct()
                .toList();
    }

    private static Optional<Expression.Call> call(Formula formula, String... functions) {
        return formula.response() instanceof Expression.Call call
                        && Stream.of(functions).anyMatch(call.function()::equalsIgnoreCase)
                ? Optional.of(call)
                : Optional.empty();
    }

    public static boolean isSurvival(Formula formula) {
        return call(formula, "Surv", "Interval").isPresent();
    }

    /** The rows that have no response, by reason. An interval needs just one of its ends. */
    public static Map<String, IntPredicate> missing(Formula formula, Table table) {
        Map<String, IntPredicate> missing = new LinkedHashMap<>();
        List<String> ends = call(formula, "Interval").stream()
                .flatMap(call -> call.arguments().stream())
                .flatMap(end -> end.attributes().stream())
                .toList();
        for (String name : attributes(formula)) {
            if (!ends.contains(name)) {
                missing.put(Words.quote(name) + " is missing", table.column(name)::isMissing);
            }
        }
        if (!ends.isEmpty()) {
            missing.put(
                    "both ends of the interval are missing",
                    row -> ends.stream().allMatch(name -> table.column(name).isMissing(row)));
        }
        return missing;
    }

    /** The numbers that make up the response, to tell one data set from another. A limit stands for its value. */
    public static List<double[]> columns(Formula formula, Table table) {
        return Limits.of(formula.response(), table)
                .map(limits -> List.of(limits.values()))
                .orElseGet(() -> variables(formula).stream()
                        .map(part -> values(part, table))
                        .toList());
    }

    /** As numbers, where an attribute of yes and no, or true and false, counts as ones and zeros. */
    public static double[] values(Expression variable, Table table) {
        if (variable instanceof Expression.Name name
                && table.column(name.name()).isText()) {
            Column column = table.column(name.name());
            double[] flags = IntStream.range(0, table.rows())
                    .mapToDouble(row -> flag(column, row))
                    .toArray();
            if (IntStream.range(0, flags.length).allMatch(row -> column.isMissing(row) || !Double.isNaN(flags[row]))) {
                return flags;
            }
        }
        return Variables.numbers(variable, table);
    }

    private static double flag(Column column, int row) {
        return YES_NO.getOrDefault(String.valueOf(column.text(row)).toLowerCase(Locale.ROOT), column.number(row));
    }

    /** For rows in which nothing is missing. */
    public static Response read(Formula formula, Optional<String> trialsName, Table used) {
        Optional<Times> times = call(formula, "Surv")
                .map(call -> surv(call, used))
                .or(() -> call(formula, "Interval").map(call -> interval(call, used)));
        double[] values = times.map(known -> IntStream.range(0, used.rows())
                        .mapToDouble(known::typical)
                        .toArray())
                .orElseGet(() -> columns(formula, used).get(0));
        if (!Arrays.stream(values).allMatch(Double::isFinite)) {
            Variables.finiteNumbers(formula.response(), used);
        }
        if (times.isPresent() && IntStream.range(0, used.rows()).noneMatch(times.get()::hasEvent)) {
            throw new InputException(
                    "There are no events: all " + Words.count(used.rows(), "time") + " of "
                            + formula.response().text()
                            + " are censored. An event is 1 or true, or has the right end of its interval; check that the coding is not reversed.");
        }
        double[] offset = used.support().map(Support::logTotals).orElseGet(() -> new double[used.rows()]);
        formula.offsets().forEach(part -> Vectors.addScaled(offset, 1, Variables.finiteNumbers(part, used)));
        double[] trials = trialsName.map(used::numbers).orElseGet(() -> Vectors.filled(used.rows(), 1));
        String name = formula.response() instanceof Expression.Name plain
                ? plain.name()
                : formula.response().text();
        return new Response(used, name, values, trialsName, trials, offset, times);
    }

    private static Times surv(Expression.Call call, Table used) {
        boolean three = call.arguments().size() == 3;
        Arguments arguments = three ? new Arguments(call, 2, 3) : new Arguments(call, 2, 3, ENTRY);
        Expression timeVariable = arguments.argument(three ? 1 : 0);
        Expression eventVariable = arguments.argument(three ? 2 : 1);
        double[] time = Variables.finiteNumbers(timeVariable, used);
        used.refuse(
                row -> !(time[row] > 0),
                row -> is(timeVariable, time[row]),
                "a survival time must be above zero. For an event on the first day use a small positive time, or Interval().");
        Column event = Variables.categories(eventVariable, used);
        used.refuse(
                row -> flag(event, row) != 0 && flag(event, row) != 1,
                row -> "The event " + Words.quote(eventVariable.text()) + " is "
                        + Words.quote(String.valueOf(event.text(row))),
                "it must be 1 or true for an event and 0 or false for a censored time. Recode it, as in I(status-1).");
        double[] right = IntStream.range(0, time.length)
                .mapToDouble(row -> flag(event, row) == 1 ? time[row] : Double.POSITIVE_INFINITY)
                .toArray();
        return truncated(time, right, three ? Optional.of(arguments.argument(0)) : arguments.variable(ENTRY), used);
    }

    private static Times interval(Expression.Call call, Table used) {
        Arguments arguments = new Arguments(call, 2, 2, ENTRY);
        double[] left = Arrays.stream(Variables.numbers(arguments.argument(0), used))
                .map(time -> Double.isNaN(time) ? 0 : time)
                .toArray();
        double[] right = Arrays.stream(Variables.numbers(arguments.argument(1), used))
                .map(time -> Double.isNaN(time) ? Double.POSITIVE_INFINITY : time)
                .toArray();
        used.refuse(
                row -> left[row] < 0 || Double.isInfinite(left[row]),
                row -> is(arguments.argument(0), left[row]),
                "the left end must be a time, or 0 or empty for an event before the right end.");
        used.refuse(
                row -> right[row] <= 0,
                row -> is(arguments.argument(1), right[row]),
                "the right end must be above zero, or empty if the event was not seen.");
        used.refuse(
                row -> left[row] > right[row],
                row -> is(arguments.argument(0), left[row]) + " but " + is(arguments.argument(1), right[row]),
                "the left end cannot be after the right. Correct the values, or check that the two are not swapped.");
        return truncated(left, right, arguments.variable(ENTRY), used);
    }

    private static Times truncated(double[] left, double[] right, Optional<Expression> variable, Table used) {
        double[] entry =
                variable.map(given -> Variables.finiteNumbers(given, used)).orElseGet(() -> new double[left.length]);
        used.refuse(
                row -> entry[row] < 0 || entry[row] >= right[row] || (left[row] > 0 && entry[row] > left[row]),
                row -> "The entry time " + is(variable.orElseThrow(), entry[row]),
                "it must be zero or more, and before the time of the event or censoring.");
        return new Times(
                IntStream.range(0, left.length)
                        .mapToDouble(row -> Math.max(left[row], entry[row]))
                        .toArray(),
                right,
                entry);
    }

    private static String is(Expression variable, double value) {
        return Words.quote(variable.text()) + " is " + Column.label(value);
    }
}
