package org.posterra.predict;

import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.random.RandomGenerator;
import org.posterra.core.Memory;
import org.posterra.core.Progress;
import org.posterra.model.Fit;
import org.posterra.model.data.Table;
import org.posterra.model.family.Link;
import org.posterra.model.family.Outcome;
import org.posterra.model.predictive.NewObservation;
import org.posterra.model.predictive.ObservationTable;
import org.posterra.numeric.Normal;

/** Turns the predictions of the second part of a fit in two into those of the whole. A rate is that of the data's median exposure. */
final class TwoParts {
    private static final double TAIL = 0.025;
    private static final int DRAWS = 2000;

    private final Predictor presence;
    private final Outcome outcome;
    private final ProductOfParts product;
    private final ObservationTable table;
    private final double typicalOffset;

    TwoParts(Fit fit) {
        presence = new Predictor(fit.presence().orElseThrow(), Quantity.LINEAR, OptionalDouble.empty());
        outcome = fit.outcome().orElseThrow();
        product = new ProductOfParts(fit.curve());
        table = new ObservationTable(outcome);
        typicalOffset = NewObservations.typicalOffset(fit);
    }

    /** Of the first part's linear predictor. */
    Predictor presence() {
        return presence;
    }

    /** Draws of the first part's latent vector, to go with any of the second's. */
    Function<RandomGenerator, double[]> draws(long seed, Progress progress) {
        Memory.require(
                8.0 * DRAWS * presence.fit().design().size(), "Drawing from both parts", "give the field fewer nodes");
        List<double[]> kept = presence.fit().posterior().draw(DRAWS, ~seed, (x, random) -> x, progress);
        return random -> kept.get(random.nextInt(DRAWS));
    }

    /** The mean at known predictors. */
    double mean(double eta, double logit, boolean withOffset) {
        double offset = withOffset ? 0 : typicalOffset;
        return Link.LOGIT.invert(logit) * outcome.curve().mean(eta + offset) / Math.exp(offset);
    }

    /** The first part's predictions are of the same rows, from {@code first} on. */
    void combine(
            Predictions out,
            Table rows,
            Predictions logits,
            int first,
            boolean withOffset,
            IntToDoubleFunction threshold) {
        double offset = withOffset ? 0 : typicalOffset;
        double exposure = Math.exp(offset);
        boolean observed = out.statistics().contains(Statistic.OBS_EXC);
        ObservationTable.Reader lower = table.reader();
        ObservationTable.Reader upper = table.reader();
        for (int row = 0; row < rows.rows(); row++) {
            double eta = out.get(Statistic.ETA_MEAN)[row] + offset;
            double sd = out.get(Statistic.ETA_SD)[row];
            double logit = logits.get(Statistic.ETA_MEAN)[first + row];
            if (!(Math.abs(eta) + sd * sd < Math.log(Float.MAX_VALUE)) || Double.isNaN(logit)) {
                out.get(Statistic.MEAN)[row] = Double.NaN;
                continue;
            }
            ProductOfParts.Row both = product.new Row(eta, sd, logit, logits.get(Statistic.ETA_SD)[first + row]);
            double limit = threshold.applyAsDouble(row) * exposure;
            out.get(Statistic.PRESENCE)[row] = both.presence;
            out.get(Statistic.MEAN)[row] = both.mean / exposure;
            out.get(Statistic.SD)[row] = both.sd / exposure;
            out.get(Statistic.Q025)[row] = both.quantile(-Normal.Z_975) / exposure;
            out.get(Statistic.Q975)[row] = both.quantile(Normal.Z_975) / exposure;
            out.get(Statistic.EXCEEDANCE)[row] = 1 - both.cdf(Math.log(limit));
            if (observed) {
                NewObservation next = new NewObservation(outcome, eta, sd, 1);
                out.get(Statistic.OBS_Q025)[row] = beyond(lower, next, (1 - TAIL) / both.presence) / exposure;
                out.get(Statistic.OBS_Q975)[row] = beyond(upper, next, TAIL / both.presence) / exposure;
                out.get(Statistic.OBS_EXC)[row] = both.presence * upper.exceedance(next, limit);
            }
        }
    }

    /** The value that such a share of those above zero exceed. */
    private static double beyond(ObservationTable.Reader reader, NewObservation next, double share) {
        return share >= 1 ? 0 : reader.quantile(next, 1 - share);
    }
}
