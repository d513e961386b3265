package org.posterra.fitting.checks;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.posterra.core.Progress;
import org.posterra.model.Model;
import org.posterra.model.Plot;
import org.posterra.model.family.Baseline;
import org.posterra.model.family.Times;
import org.posterra.model.latent.Posterior;

/**
 * The Cox-Snell (1968) residual plot. Under the model, minus the log of each survival probability is a unit
 * exponential, censored as the time is; so the residuals' cumulative hazard should follow the diagonal.
 */
public final class CoxSnell {
    private static final int DRAWS = 10;
    private static final int BINS = 160;
    private static final int ITERATIONS = 300;

    private CoxSnell() {}

    public static Plot plot(Model model, Baseline baseline, Posterior posterior, long seed) {
        Times times = model.response().times().orElseThrow();
        // Further out, too few residuals are left for the estimate to mean anything.
        double end = Math.max(1, Math.min(4, Math.log(times.size() / 10.0)));
        double[] grid =
                IntStream.rangeClosed(0, BINS).mapToDouble(k -> end * k / BINS).toArray();
        List<Plot.Series> series = new ArrayList<>(
                List.of(new Plot.Series(Plot.Mark.GUIDE, new double[] {0, end}, new double[] {0, end})));
        for (Posterior.Joint draw : posterior.examples(DRAWS, seed, Progress.NONE)) {
            double[] eta = model.eta(draw.latent());
            DoubleUnaryOperator level = baseline.level(draw.family());
            int[] first = new int[eta.length];
            int[] last = new int[eta.length];
            for (int i = 0; i < eta.length; i++) {
                double entry = hazard(baseline, level, eta[i], times.entry()[i]);
                first[i] =
                        (int) Math.min(BINS, (hazard(baseline, level, eta[i], times.left()[i]) - entry) * BINS / end);
                last[i] = times.hasEvent(i)
                        ? (int) Math.min(BINS, (hazard(baseline, level, eta[i], times.right()[i]) - entry) * BINS / end)
                        : BINS;
            }
            int reached = Arrays.stream(first).max().orElseThrow() + 1;
            series.add(new Plot.Series(
                    Plot.Mark.THREAD,
                    Arrays.copyOf(grid, reached),
                    Arrays.copyOf(cumulativeHazard(first, last), reached)));
        }
        return new Plot(
                "Residuals",
                "Cox-Snell residuals",
                "If the model fits, the lines follow the diagonal. Each is one draw from the"
                        + " posterior, or the point estimate; censoring is allowed for.",
                "residual",
                "cumulative hazard",
                series);
    }

    private static double hazard(Baseline baseline, DoubleUnaryOperator level, double eta, double time) {
        return time == 0
                ? 0
                : -Math.log1p(-Math.min(1 - 1e-16, baseline.link().invert(baseline.score(level, eta, Math.log(time)))));
    }

    /** Turnbull's (1976) estimate, where each residual lies in a run of bins; the last bin is all that lies beyond. */
    static double[] cumulativeHazard(int[] first, int[] last) {
        double[] below = IntStream.rangeClosed(0, BINS + 1)
                .mapToDouble(k -> k / (BINS + 1.0))
                .toArray();
        for (int iteration = 0; iteration < ITERATIONS; iteration++) {
            double[] change = new double[BINS + 2];
            for (int i = 0; i < first.length; i++) {
                double share = 1 / (first.length * (below[last[i] + 1] - below[first[i]]));
                change[first[i]] += share;
                change[last[i] + 1] -= share;
            }
            double[] next = new double[BINS + 2];
            double factor = 0;
            for (int k = 0; k <= BINS; k++) {
                factor += change[k];
                next[k + 1] = next[k] + factor * (below[k + 1] - below[k]);
            }
            below = next;
        }
        return Arrays.stream(below)
                .map(mass -> -Math.log(Math.max(0.5 / first.length, 1 - mass)))
                .toArray();
    }
}
