package org.posterra.model.coding;

import java.util.Arrays;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.posterra.core.InputException;
import org.posterra.core.Words;
import org.posterra.model.data.Column;
import org.posterra.model.data.Table;
import org.posterra.model.family.Family;
import org.posterra.model.family.Link;
import org.posterra.model.family.Observations;
import org.posterra.model.family.Response;
import org.posterra.model.family.TwoPart;
import org.posterra.model.formula.Expression;
import org.posterra.model.prior.Priors;
import org.posterra.numeric.Vectors;

/**
 * A response some of whose values are written as limits: {@code <5}, {@code <=5}, {@code >100} or {@code >=100}.
 *
 * @param values with each limit in its value's place
 * @param sides -1 for a value below its limit, 1 for one above, and 0 for one that is exact
 * @param strict whether the limit itself is ruled out
 */
public record Limits(double[] values, int[] sides, boolean[] strict) {
    private static final Pattern FORM = Pattern.compile("(?:([<＜])|([>＞])|(<=|≤)|(>=|≥))\\s*([^=\\s].*)");

    /** Empty if no value is a limit. Text that is neither that nor a number is refused. */
    public static Optional<Limits> of(Expression response, Table table) {
        if (!(response instanceof Expression.Name name
                && table.column(name.name()).isText())) {
            return Optional.empty();
        }
        Column column = table.column(name.name());
        Limits limits = new Limits(new double[table.rows()], new int[table.rows()], new boolean[table.rows()]);
        for (int row = 0; row < table.rows(); row++) {
            Matcher form = FORM.matcher(String.valueOf(column.text(row)));
            limits.values[row] = form.matches() ? Column.valueOf(form.group(5)) : column.number(row);
            if (form.matches()) {
                limits.sides[row] = form.group(1) != null || form.group(3) != null ? -1 : 1;
                limits.strict[row] = form.group(1) != null || form.group(2) != null;
            }
        }
        if (limits.rows().length == 0) {
            return Optional.empty();
        }
        table.refuseText(
                name.name(),
                row -> Double.isNaN(limits.values[row]) && !column.isMissing(row),
                "a number or a limit such as <5 is needed. Correct the value.");
        return Optional.of(limits);
    }

    private int[] rows() {
        return IntStream.range(0, sides.length).filter(row -> sides[row] != 0).toArray();
    }

    public String note(Response response) {
        return Words.count(rows().length, "value") + " of " + Words.quote(response.name()) + " given as a limit ("
                + response.table().features(rows()) + ") fitted as censored: known only to lie beyond it.";
    }

    /**
     * The family's observations with these rows censored. Its distribution function is of the values up to one, so for counts
     * {@code <5} and {@code >=5} are both read at 4.
     */
    public Observations observe(Family family, Response response, Link link, Priors priors) {
        if (family instanceof TwoPart) {
            throw new InputException(
                    "The " + family.name()
                            + " family cannot take censored values, since a limit does not say whether a value is zero. Name another --family.");
        }
        double[] read = values.clone();
        double[] most =
                family.takesTrials() ? response.trials() : Vectors.filled(read.length, Double.POSITIVE_INFINITY);
        Arrays.stream(rows()).forEach(row -> read[row] = Math.min(most[row], read[row]));
        Observations inner = family.observe(with(response, read), link, priors);
        if (inner.isDiscrete()) {
            Arrays.stream(rows())
                    .forEach(row ->
                            read[row] = Math.min(most[row], values[row] - (strict[row] == sides[row] < 0 ? 1 : 0)));
            response.table()
                    .refuse(
                            row -> sides[row] < 0
                                    ? read[row] < 0
                                    : sides[row] > 0 && (read[row] < 0 || read[row] >= most[row]),
                            row -> "Attribute " + Words.quote(response.name()) + " has the limit "
                                    + Column.label(values[row]),
                            "no count can meet it, or every count does. Correct it, or leave it empty.");
            inner = family.observe(with(response, read), link, priors);
        }
        return new CensoredValues(inner, sides);
    }

    private static Response with(Response response, double[] values) {
        return new Response(
                response.table(),
                response.name(),
                values.clone(),
                response.trialsName(),
                response.trials(),
                response.offset());
    }
}
