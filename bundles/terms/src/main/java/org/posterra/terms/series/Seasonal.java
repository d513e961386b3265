package org.posterra.terms.series;

import java.util.Arrays;
import org.osgi.service.component.annotations.Component;
import org.posterra.model.formula.Arguments;
import org.posterra.model.formula.Expression;
import org.posterra.model.term.Term;
import org.posterra.model.term.TermContext;
import org.posterra.model.term.TermType;
import org.posterra.numeric.sparse.SparseRows;
import org.posterra.terms.structure.ScaledTerm;
import org.posterra.terms.structure.Structure;

/**
 * {@code seasonal(column, period=, scale=)}: the sums over every run of one period are independent and normal (Rue and
 * Held 2005, section 3.4.3). A pattern that repeats exactly has a flat prior, so sigma measures only its drift.
 */
@Component(service = TermType.class)
public final class Seasonal implements CurveType {
    private static final int LONGEST_PERIOD = 366;

    @Override
    public String name() {
        return "seasonal";
    }

    @Override
    public Term create(Expression.Call call, TermContext context) {
        Arguments arguments = new Arguments(call, 1, 1, "period", "scale");
        int period = arguments
                .whole("period", 2, LONGEST_PERIOD)
                .orElseThrow(() -> arguments.fault("it needs a period, such as period=12."));
        Axis observed = Axis.of(arguments, context, 2, Axis.MOST_NODES);
        double[] times = observed.values(context.used());
        if (observed.step() != 1 || Arrays.stream(times).anyMatch(time -> time != Math.rint(time))) {
            throw arguments.fault("it needs whole numbers that count time steps.");
        }
        if (observed.size() <= period
                || Arrays.stream(times)
                                .map(time -> observed.node(time) % period)
                                .distinct()
                                .count()
                        < period) {
            throw arguments.fault(
                    "it needs a running time index that spans more than one period, with data in every season."
                            + " For a column that holds the season itself, use factor() or iid().");
        }
        // Over whole periods every repeating pattern sums to zero, so the constraint does not bend any of them.
        int size = (observed.size() + period - 1) / period * period;
        SparseRows.Builder nullSpace = Structure.sumToZero(size);
        for (int season = 1; season < period; season++) {
            for (int first = 0; first < size; first += period) {
                nullSpace.add(first + season, 1).add(first, -1);
            }
            nullSpace.endRow();
        }
        double[] window = new double[period];
        Arrays.fill(window, 1);
        Structure sums =
                Structure.intrinsic(Structure.penalty(size, window), nullSpace.build(), arguments.flag("scale", true));
        Axis axis = new Axis(observed.variable(), observed.first(), 1, size, observed.timeline());
        return new ScaledTerm(
                new Curve(name(), context.label(arguments), axis, Double.NaN),
                context.sigma(arguments),
                sums,
                Structure.sumToZero(size).build());
    }
}
