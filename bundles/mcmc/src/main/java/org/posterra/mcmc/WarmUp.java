package org.posterra.mcmc;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.posterra.core.Parallel;
import org.posterra.core.Progress;
import org.posterra.fitting.laplace.LaplacePoint;
import org.posterra.fitting.laplace.LatentMode;
import org.posterra.fitting.laplace.LatentSystem;
import org.posterra.numeric.QuasiNewton;
import org.posterra.numeric.Vectors;

/** Starts the chains, and runs them in windows, after each of which they pool what they have seen to improve their steps. */
record WarmUp(LatentSystem system, Blocks blocks, int sweeps, Progress progress) {
    private static final double[] WINDOW_ENDS = {0.12, 0.35, 0.8, 1};

    /** What one chain saw in a window: the sums of each eta's departure from the surrogate's centre and of its square. */
    private record Seen(List<double[]> thetas, double[] first, double[] second) {}

    List<Chain> run(QuasiNewton.Mode<LaplacePoint> mode, int count, int jointMoves, long seed) {
        double[] theta = mode.point().theta();
        LatentMode latent = mode.point().mode();
        double[] sds = Vectors.map(
                system.products.quadraticForms(latent.gaussian().covariance().values()),
                variance -> Math.sqrt(Math.max(0, variance)));
        Surrogate first = Surrogate.of(system, latent.expansion().eta(), sds);
        Proposal around = Proposal.around(mode.point().position(), mode.curvature());
        List<Chain> chains = Parallel.seeded(
                count, seed, Progress.NONE, (c, random) -> new Chain(first, around, blocks, theta, jointMoves, random));
        double[] centre = first.centre();
        Surrogate surrogate = first;
        List<double[]> previous = List.of();
        for (int window = 0; window < WINDOW_ENDS.length; window++) {
            int from = window == 0 ? 0 : (int) (WINDOW_ENDS[window - 1] * sweeps);
            int to = (int) (WINDOW_ENDS[window] * sweeps);
            List<Seen> seen = Parallel.map(count, c -> watch(chains.get(c), from, to, centre));
            List<double[]> thetas =
                    seen.stream().flatMap(own -> own.thetas.stream()).toList();
            boolean last = to == sweeps;
            // The last window tunes the step lengths to the final surrogate, and only adds to the proposal's draws.
            Surrogate next = last ? surrogate : pooled(seen, thetas, centre);
            Proposal proposal = Proposal.like(Stream.concat(last ? previous.stream() : Stream.empty(), thetas.stream())
                    .map(draw -> Vectors.select(draw, blocks.joint()))
                    .toList());
            Parallel.forEach(count, c -> chains.get(c).adopt(next, proposal));
            surrogate = next;
            previous = thetas;
        }
        return chains;
    }

    private Seen watch(Chain chain, int from, int to, double[] centre) {
        Seen seen = new Seen(new ArrayList<>(), new double[centre.length], new double[centre.length]);
        for (int sweep = from; sweep < to; sweep++) {
            progress.report((double) sweep / sweeps, "Warming up the chains");
            chain.sweep((double) sweep / sweeps);
            double[] gap = Vectors.plus(chain.state().eta(), -1, centre);
            seen.thetas.add(chain.state().theta());
            Vectors.addScaled(seen.first, 1, gap);
            Vectors.addScaled(seen.second, 1, Vectors.map(gap, value -> value * value));
        }
        return seen;
    }

    private Surrogate pooled(List<Seen> seen, List<double[]> thetas, double[] centre) {
        double[] first = new double[centre.length];
        double[] second = new double[centre.length];
        for (Seen own : seen) {
            Vectors.addScaled(first, 1.0 / thetas.size(), own.first);
            Vectors.addScaled(second, 1.0 / thetas.size(), own.second);
        }
        return Surrogate.of(
                system,
                Vectors.plus(centre, 1, first),
                Vectors.map(first, second, (mean, square) -> Math.sqrt(Math.max(0, square - mean * mean))));
    }
}
