package org.posterra.predict;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.posterra.core.Parallel;
import org.posterra.core.Progress;
import org.posterra.core.Words;
import org.posterra.model.Covariate;
import org.posterra.model.Design;
import org.posterra.model.Fit;
import org.posterra.model.Plot;
import org.posterra.model.data.Table;
import org.posterra.numeric.Vectors;

/** Survival against time, with pointwise bands. */
public final class SurvivalCurves {
    private SurvivalCurves() {}

    /** So many times at even steps up to the last one observed, which is the last of them. */
    public static double[] evenTimes(Fit fit, int count) {
        double last = fit.overview().events().orElseThrow().lastTime();
        return IntStream.rangeClosed(1, count)
                .mapToDouble(k -> last * ((double) k / count))
                .toArray();
    }

    /** The targets' predictions at each time. A group or a place that the targets do not give has no effect. */
    public static List<Predictions> at(Fit fit, Table targets, double[] times, Progress progress) {
        return Parallel.map(times.length, k -> {
            progress.checkCancelled();
            return new Predictor(fit, Quantity.RESPONSE, OptionalDouble.empty(), OptionalDouble.of(times[k]))
                    .typical(targets, progress);
        });
    }

    /** The attributes that a curve cannot do without: all but those read only by group effects. */
    public static List<Covariate> needed(Design design) {
        return design.covariates().stream()
                .filter(covariate -> design.exposures().contains(covariate.name())
                        || design.bases().stream()
                                .anyMatch(basis -> !basis.isGrouping()
                                        && basis.attributes().contains(covariate.name())))
                .toList();
    }

    /** The curve of a subject with every covariate at its reference value. */
    public static Plot typical(Fit fit, Progress progress) {
        Map<String, String> held = new TreeMap<>();
        needed(fit.design()).forEach(covariate -> held.put(covariate.name(), covariate.reference()));
        // Survival often falls fastest at first, so the times crowd there.
        double[] even = evenTimes(fit, 40);
        double[] times = Vectors.map(even, time -> time * (time / even[even.length - 1]));
        List<Predictions> curve = at(
                fit,
                new Scenario(Map.of(), held).applyTo(new Table(1, row -> "1", Map.of(), Optional.empty())),
                times,
                progress);
        Function<Statistic, double[]> column = statistic -> Vectors.join(
                new double[] {1},
                curve.stream().mapToDouble(point -> point.get(statistic)[0]).toArray());
        double[] x = Vectors.join(new double[1], times);
        String subject = held.isEmpty()
                ? ""
                : "For "
                        + Words.list(held.entrySet().stream()
                                .map(entry -> entry.getKey() + " = " + entry.getValue())
                                .toList())
                        + ". ";
        return new Plot(
                "Survival",
                "A typical subject",
                subject
                        + "Frailties are zero, and the 95% band holds at each time alone. The command survival-curves gives other subjects.",
                "time",
                "probability of survival",
                List.of(
                        Plot.Series.band(x, column.apply(Statistic.Q025), column.apply(Statistic.Q975)),
                        new Plot.Series(Plot.Mark.LINE, x, column.apply(Statistic.MEAN))));
    }
}
