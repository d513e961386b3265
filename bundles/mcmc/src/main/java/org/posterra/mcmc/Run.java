package org.posterra.mcmc;

import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.posterra.core.Parallel;
import org.posterra.core.Progress;
import org.posterra.model.Estimate;
import org.posterra.model.Model;
import org.posterra.model.family.Times;
import org.posterra.numeric.Vectors;
import org.posterra.numeric.sampling.Trace;

/** The chains after their warm-up, and what they have recorded. */
final class Run {
    /** So many nodes, evenly spaced, are watched besides the parameters. */
    private static final int WATCHED_NODES = 24;

    private static final int MOST_RECORDS = 8000;

    final List<String> names;

    private final Model model;
    private final List<Chain> chains;
    private final Map<String, ToDoubleFunction<double[]>> reported;
    private final int[] nodes;
    private final double[] logTimes;
    private final List<Trace<double[]>> records;
    private final List<Trace<Draw>> draws;
    private int sweeps;

    /** One state of a chain. */
    record Draw(double[] theta, double[] x) {}

    Run(Model model, double[] mode, List<Chain> chains) {
        this.model = model;
        this.chains = chains;
        reported = model.reported(mode);
        names = Stream.concat(model.fixed().names().stream(), reported.keySet().stream())
                .toList();
        nodes = Trace.spread(
                        IntStream.range(model.design().start(1), model.design().size())
                                .boxed()
                                .toList(),
                        WATCHED_NODES)
                .stream()
                .mapToInt(node -> node)
                .toArray();
        logTimes = model.response()
                .times()
                .filter(times -> model.observations().sampler().isPresent())
                .map(Run::quartiles)
                .orElseGet(() -> new double[0]);
        int kept = (int) Math.max(
                1000,
                Math.min(
                        16_000,
                        1.6e7 / (model.design().size() + model.hyperparameters().size())));
        records = Stream.generate(() -> new Trace<double[]>(MOST_RECORDS))
                .limit(chains.size())
                .toList();
        draws = Stream.generate(() -> new Trace<Draw>(kept / chains.size()))
                .limit(chains.size())
                .toList();
    }

    /** Of the log times of the events, at which a flexible baseline is watched. */
    private static double[] quartiles(Times times) {
        double[] logs = IntStream.range(0, times.size())
                .filter(times::hasEvent)
                .mapToDouble(row -> Math.log(times.typical(row)))
                .toArray();
        return DoubleStream.of(25, 50, 75)
                .map(percent -> StatUtils.percentile(logs, percent))
                .toArray();
    }

    /** Of each chain. */
    int sweeps() {
        return sweeps;
    }

    void extendTo(int total, Progress progress) {
        AtomicInteger done = new AtomicInteger(sweeps * chains.size());
        Parallel.forEach(chains.size(), c -> {
            for (int sweep = sweeps; sweep < total; sweep++) {
                double all = done.incrementAndGet();
                progress.report(all / (all + 4000), "Sampling");
                chains.get(c).sweep(1);
                Chain.State state = chains.get(c).state();
                records.get(c).offer(() -> record(state));
                draws.get(c).offer(() -> new Draw(state.theta(), state.x()));
            }
        });
        sweeps = total;
    }

    private double[] record(Chain.State state) {
        double[] hyper = reported.values().stream()
                .mapToDouble(function -> function.applyAsDouble(state.theta()))
                .toArray();
        double[] levels = model.observations()
                .baseline()
                .map(baseline -> Vectors.map(logTimes, baseline.level(model.familyTheta(state.theta()))))
                .orElse(logTimes);
        return Vectors.flatten(new double[][] {
            model.fixed().contrasts().times(state.x()), hyper, Vectors.select(state.x(), nodes), levels
        });
    }

    /** One parameter's values in each chain. */
    double[][] values(int index) {
        return records.stream()
                .map(trace -> trace.states().stream()
                        .mapToDouble(record -> record[index])
                        .toArray())
                .toArray(double[][]::new);
    }

    /** Of each parameter, and then of what else is watched. */
    List<Estimate> estimates() {
        return Parallel.map(
                names.size() + nodes.length + logTimes.length,
                k -> Estimate.ofChains(
                        k < names.size()
                                ? names.get(k)
                                : k < names.size() + nodes.length ? "the latent effects" : "the baseline",
                        values(k)));
    }

    /** Chain after chain. */
    List<Draw> draws() {
        return draws.stream().flatMap(trace -> trace.states().stream()).toList();
    }

    double acceptance() {
        return chains.stream().mapToDouble(Chain::acceptance).average().orElseThrow();
    }
}
