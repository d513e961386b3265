package org.posterra.process.fit;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.posterra.core.Words;
import org.posterra.model.coding.Responses;
import org.posterra.model.data.Column;
import org.posterra.model.data.Table;
import org.posterra.model.data.Timeline;
import org.posterra.model.family.Link;
import org.posterra.model.formula.Expression;
import org.posterra.model.formula.Formula;
import org.posterra.model.formula.Variables;
import org.posterra.numeric.Vectors;
import org.posterra.process.call.Call;
import org.posterra.process.inputs.MissingCodeWarnings;

/** Names the slips in a call's values that a fit would take at face value. It runs before any time goes into fitting. */
final class Screening {
    /** An offset above this is no logarithm of anything that is counted. */
    private static final double LARGEST_LOG = 30;

    /** By how many units of dispersion the deviance must fall for the logarithm to be clearly better. */
    private static final double CLEARLY_BETTER = 10;

    private static final Pattern YEAR_AND_PERIOD =
            Pattern.compile("(19|20)\\d\\d([1-4]|[0-5]\\d|[0-3]\\d\\d|\\.(0[1-9]|1[0-2]?))");

    private Screening() {}

    /** {@code table} has the layer's own attributes, and {@code sampled} those of rasters too. */
    static void check(Call call, Formula formula, Table table, Table sampled) {
        Stream.of(
                        Responses.attributes(formula),
                        call.all(FitInputs.TRIALS),
                        formula.covariates(call.catalogue()::readBy))
                .flatMap(List::stream)
                .distinct()
                .forEach(name -> MissingCodeWarnings.give(name, table, call::warn));
        for (Expression.Call term : formula.latent()) {
            if (call.catalogue().termType(term.function()).countsSteps()
                    && !term.arguments().isEmpty()
                    && term.arguments().get(0) instanceof Expression.Name name) {
                dates(name.name(), sampled).ifPresent(call::warn);
            }
        }
        formula.products().stream()
                .flatMap(List::stream)
                .filter(variable -> variable instanceof Expression.Name && !Variables.isCategorical(variable, sampled))
                .forEach(variable ->
                        datesAsSlope(variable.attributes().get(0), sampled).ifPresent(call::warn));
        if (!formula.offsets().isEmpty() && hasLogLink(call, formula, sampled)) {
            formula.offsets()
                    .forEach(offset -> lostLogarithm(offset, formula, sampled).ifPresent(call::warn));
        }
    }

    private static Optional<String> dates(String name, Table table) {
        return Timeline.of(name, table)
                .map(timeline -> "Attribute " + Words.quote(name) + " is read as dates, and counted by the calendar in "
                        + timeline.describe() + ".")
                .or(() -> yearAndPeriod(name, table));
    }

    /** Such as 202052 for a week, or 2020.12 for a month: neither can be told for sure from a plain number. */
    private static Optional<String> yearAndPeriod(String name, Table table) {
        Column column = table.column(name);
        boolean alike = IntStream.range(0, table.rows())
                .allMatch(row -> column.isMissing(row)
                        || YEAR_AND_PERIOD
                                .matcher(String.valueOf(column.asTyped(row)))
                                .matches());
        return Optional.of(
                        "Attribute " + Words.quote(name)
                                + " looks like a year followed by a week, a day, a quarter or a month, but is counted as a"
                                + " number, which jumps at each new year. Write it as 2020-W52, 2020-12-31, 2020-Q4 or 2020-12.")
                .filter(warning -> alike);
    }

    private static Optional<String> datesAsSlope(String name, Table table) {
        return Timeline.of(name, table)
                .filter(timeline -> !timeline.serial())
                .map(timeline -> "Attribute " + Words.quote(name)
                        + " looks like dates, but its slope is fitted as that of a number, which"
                        + " jumps at each new year. Use rw1(" + Formulas.name(name)
                        + "), which counts by the calendar, or a running index.");
    }

    /** With no family, only counts are sure to get one. */
    private static boolean hasLogLink(Call call, Formula formula, Table table) {
        return call.find(FitInputs.LINK)
                .or(() -> call.find(FitInputs.FAMILY)
                        .map(family ->
                                call.catalogue().family(family).links().get(0).label()))
                .map(Link.LOG.label()::equalsIgnoreCase)
                .orElseGet(() -> !call.has(FitInputs.TRIALS)
                        && response(formula, table)
                                .filter(values -> Arrays.stream(values).noneMatch(value -> value < 0 || value % 1 > 0))
                                .isPresent());
    }

    /** Empty for times to an event, and for a response that is yet to be simulated. */
    private static Optional<double[]> response(Formula formula, Table table) {
        return Responses.isSurvival(formula) || !table.has(formula.response().attributes())
                ? Optional.empty()
                : Optional.of(Responses.columns(formula, table).get(0));
    }

    private static Optional<String> lostLogarithm(Expression offset, Formula formula, Table table) {
        if (offset instanceof Expression.Call call && call.function().startsWith("log")) {
            return Optional.empty();
        }
        double[] values = Variables.numbers(offset, table);
        boolean positive = Arrays.stream(values).noneMatch(value -> value < 0);
        boolean suspect = positive
                && (Arrays.stream(values).anyMatch(value -> value > LARGEST_LOG)
                        || response(formula, table)
                                .filter(counts -> follows(counts, values))
                                .isPresent());
        return Optional.of("The offset " + Words.quote(offset.text())
                        + " is added to the log of the mean, so it must be a logarithm, and"
                        + " it does not look like one. For an exposure write offset(log(" + offset.text() + ")).")
                .filter(warning -> suspect);
    }

    /** Whether the response is clearly more nearly proportional to the offset than to its exponential. */
    private static boolean follows(double[] response, double[] offset) {
        int[] rows = IntStream.range(0, offset.length)
                .filter(row -> offset[row] > 0 && response[row] >= 0)
                .toArray();
        double[] counts = Vectors.select(response, rows);
        double asExposure = deviance(counts, Vectors.select(offset, rows));
        double asLogarithm = deviance(counts, Vectors.map(Vectors.select(offset, rows), Math::exp));
        return asLogarithm - asExposure > Math.max(CLEARLY_BETTER * asExposure / rows.length, asExposure / 2);
    }

    /** Poisson's, for one rate throughout. */
    private static double deviance(double[] counts, double[] exposure) {
        double rate = Arrays.stream(counts).sum() / Arrays.stream(exposure).sum();
        return IntStream.range(0, counts.length)
                .filter(row -> counts[row] > 0)
                .mapToDouble(row -> 2 * counts[row] * Math.log(counts[row] / (rate * exposure[row])))
                .sum();
    }
}
