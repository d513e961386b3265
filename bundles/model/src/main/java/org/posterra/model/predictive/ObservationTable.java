package org.posterra.model.predictive;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.posterra.model.family.Link;
import org.posterra.model.family.Outcome;
import org.posterra.numeric.Normal;

/**
 * The 95% limits and exceedance probabilities of {@link NewObservation}s at the many cells of a map. Each takes hundreds
 * of distribution functions, so they are interpolated in a fixed lattice of means and standard deviations, whose nodes
 * are computed when first needed. Safe for several threads.
 */
public final class ObservationTable {
    private static final double LOG_SD_STEP = 0.15;
    private static final double SCORE_STEP = 0.2;
    private static final double MEAN_STEP = 0.25;
    private static final int MOST_NODES = 200_000;
    private static final double LEAST_SD = 1e-12;

    private final Outcome outcome;
    private final Map<Node, Double> known = new ConcurrentHashMap<>();

    private enum Asked {
        LOWER,
        UPPER,
        EXCEEDANCE
    }

    /** For a limit, the threshold is the normal score of its probability. */
    private record Node(Asked asked, long column, long level, double trials, double threshold) {}

    public ObservationTable(Outcome outcome) {
        this.outcome = outcome;
    }

    /** A probability is steep in the mean where eta is well known, so its lattice is finer there. */
    private double meanStep(Asked asked, long level) {
        double sd = Math.exp(level * LOG_SD_STEP);
        return asked != Asked.EXCEEDANCE
                ? MEAN_STEP
                : outcome.curve().link() == Link.IDENTITY ? sd : Math.min(MEAN_STEP, sd);
    }

    /** A position less the mean, or the normal score of the probability. */
    private double at(Node node) {
        Double value = known.get(node);
        if (value == null) {
            double mean = node.column * meanStep(node.asked, node.level);
            NewObservation there = new NewObservation(outcome, mean, Math.exp(node.level * LOG_SD_STEP), node.trials);
            value = node.asked == Asked.EXCEEDANCE
                    ? -Normal.quantile(Math.max(1e-9, Math.min(1 - 1e-9, there.cdf(node.threshold))))
                    : there.position(Normal.cdf(node.threshold)) - mean;
            if (known.size() > MOST_NODES) {
                known.clear();
            }
            known.put(node, value);
        }
        return value;
    }

    /** One serves one thread. */
    public Reader reader() {
        return new Reader();
    }

    /** Remembers the nodes it read last, which the next cell of a map mostly shares. */
    public final class Reader {
        private final @Nullable Node[] last = new Node[2 * Asked.values().length];
        private final double[] pairs = new double[2 * last.length];

        private Reader() {}

        public double lower(NewObservation one) {
            return limit(Asked.LOWER, one);
        }

        public double upper(NewObservation one) {
            return limit(Asked.UPPER, one);
        }

        /** Any quantile, from the two nearest in the lattice. */
        public double quantile(NewObservation one, double probability) {
            if (outcome.noise().isPresent()) {
                return one.quantile(probability);
            }
            double steps = Math.max(-4, Normal.quantile(probability)) / SCORE_STEP;
            double below = Math.floor(steps);
            return one.value(one.mean()
                    + (below + 1 - steps) * read(Asked.LOWER, one, below * SCORE_STEP)
                    + (steps - below) * read(Asked.UPPER, one, (below + 1) * SCORE_STEP));
        }

        /** P(Y > threshold). */
        public double exceedance(NewObservation one, double threshold) {
            if (threshold < outcome.curve().floor()) {
                return 1;
            }
            if (outcome.noise().isPresent()) {
                return 1 - one.cdf(threshold);
            }
            return Normal.cdf(
                    read(Asked.EXCEEDANCE, one, outcome.isDiscrete() ? Math.floor(threshold + 1e-9) : threshold));
        }

        private double limit(Asked asked, NewObservation one) {
            if (outcome.noise().isPresent()) {
                return one.value(one.mean()
                        + (asked == Asked.LOWER ? -1 : 1)
                                * Normal.Z_975
                                * Math.hypot(one.sd(), outcome.noise().getAsDouble()));
            }
            return one.value(one.mean() + read(asked, one, asked == Asked.LOWER ? -Normal.Z_975 : Normal.Z_975));
        }

        private double read(Asked asked, NewObservation one, double threshold) {
            double height = Math.log(Math.max(one.sd(), LEAST_SD)) / LOG_SD_STEP;
            long level = (long) Math.floor(height);
            double sum = 0;
            for (int side = 0; side < 2; side++) {
                boolean still = asked != Asked.EXCEEDANCE && outcome.movesWithEta();
                double across = still ? 0 : one.mean() / meanStep(asked, level + side);
                Node left = new Node(asked, (long) Math.floor(across), level + side, one.trials(), threshold);
                int slot = (asked == Asked.LOWER ? 0 : asked == Asked.UPPER ? 2 : 4) + side;
                if (!left.equals(last[slot])) {
                    last[slot] = left;
                    pairs[2 * slot] = at(left);
                    pairs[2 * slot + 1] =
                            still ? 0 : at(new Node(asked, left.column + 1, left.level, left.trials, threshold));
                }
                double share = side == 0 ? level + 1 - height : height - level;
                sum += share * (pairs[2 * slot] + (across - left.column) * (pairs[2 * slot + 1] - pairs[2 * slot]));
            }
            return sum;
        }
    }
}
