package org.posterra.fitting.chains;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.posterra.core.Words;
import org.posterra.model.Estimate;
import org.posterra.model.Options;
import org.posterra.model.Plot;
import org.posterra.model.settings.Setting;

/**
 * When chains have run long enough: every quantity has an R-hat of at most 1.01, and bulk and tail effective sample
 * sizes of at least the target.
 *
 * @param cap the most iterations of each chain
 * @param loose parameters that matter only through quantities that are watched too. They need an R-hat of 1.1 and a tenth of the target.
 */
public record Stopping(int chains, int target, int cap, Set<String> loose) {
    public static final List<Setting> SETTINGS = List.of(
            Setting.whole("chains", "the number of chains.").byDefault("4"),
            Setting.whole("ess", "the effective sample size that every parameter must reach.")
                    .byDefault("1000"),
            Setting.whole("iterations", "the most iterations of each chain after its warm-up.")
                    .byDefault("by the size of the model"));

    private static final double RHAT = 1.01;
    private static final int FIRST_LOOK = 250;

    public static Stopping of(Options options, int defaultCap, Set<String> loose) {
        return new Stopping(
                options.whole("chains", 2, 16).orElse(4),
                options.whole("ess", 50, 5000).orElse(1000),
                options.whole("iterations", 20, 10_000_000).orElse(defaultCap),
                loose);
    }

    /** About how many times longer the chains must run for one quantity; at most 1 if it is done. */
    private double shortfall(Estimate estimate) {
        Map<String, Double> mixing = estimate.extras();
        double size = Math.min(mixing.getOrDefault("ess", 0.0), mixing.getOrDefault("essTail", 0.0));
        return Math.max(target / size, (mixing.getOrDefault("rhat", Double.POSITIVE_INFINITY) - 1) / (RHAT - 1))
                / (loose.contains(estimate.name()) ? 10 : 1);
    }

    /** Calls {@code extendTo} with ever larger numbers of iterations, and returns the last estimates that it gave. */
    public List<Estimate> run(IntFunction<List<Estimate>> extendTo) {
        int length = Math.min(cap, Math.max(FIRST_LOOK, target / chains));
        while (true) {
            List<Estimate> estimates = extendTo.apply(length);
            double shortfall =
                    estimates.stream().mapToDouble(this::shortfall).max().orElse(0);
            if (shortfall <= 1 || length == cap) {
                return estimates;
            }
            length = (int) Math.min(cap, length * Math.max(1.25, Math.min(3, 1.1 * shortfall)));
        }
    }

    /** What must be said if the cap was reached first. */
    public Optional<String> warning(List<Estimate> estimates) {
        List<Estimate> poor = estimates.stream()
                .filter(estimate -> !(shortfall(estimate) <= 1))
                .sorted(Comparator.comparingDouble(this::shortfall).reversed())
                .toList();
        return poor.stream()
                .findFirst()
                .map(worst -> "THE CHAINS HAVE NOT CONVERGED in " + cap
                        + " iterations, so the estimates and maps may be wrong. Short of an R-hat of "
                        + RHAT + " and an effective sample of " + target + ": "
                        + Words.list(
                                poor.stream().map(Estimate::name).distinct().toList()) + ". The worst has R-hat "
                        + Words.number(worst.extras().getOrDefault("rhat", Double.NaN)) + " and a sample of "
                        + Math.round(Math.min(
                                worst.extras().getOrDefault("ess", 0.0),
                                worst.extras().getOrDefault("essTail", 0.0)))
                        + ". Allow more --iterations, set more informative priors, or simplify the model.");
    }

    /** The trace plots of the first few parameters, which {@code values} gives chain by chain. */
    public static List<Plot> traces(List<String> names, IntFunction<double[][]> values) {
        return IntStream.range(0, Math.min(18, names.size()))
                .mapToObj(k -> Plot.trace(
                        "Traces of the chains",
                        names.get(k),
                        k == 0 ? "Chains that have mixed lie on top of each other, with no drift." : "",
                        values.apply(k)))
                .toList();
    }
}
