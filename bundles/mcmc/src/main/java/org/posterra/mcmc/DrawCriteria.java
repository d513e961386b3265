package org.posterra.mcmc;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.posterra.core.Parallel;
import org.posterra.core.Progress;
import org.posterra.model.Model;
import org.posterra.model.Pointwise;
import org.posterra.model.family.Likelihood;
import org.posterra.model.family.MeanCurve;
import org.posterra.model.family.Observations;
import org.posterra.numeric.Vectors;
import org.posterra.numeric.sampling.Trace;

/**
 * DIC, WAIC and the leave-one-out CPO and PIT from draws. Leaving an observation out is done by importance sampling,
 * with weights of one over its likelihood cut off at the square root of the number of draws times their mean (Ionides
 * 2008).
 *
 * @param unreliable how many observations have weights that rest on a handful of draws
 */
record DrawCriteria(Pointwise pointwise, double[] errors, Map<String, Double> totals, long unreliable) {
    private static final double MOST_VALUES = 2e6;
    private static final int FEWEST_DRAWS = 200;
    private static final double FEWEST_EFFECTIVE = 0.02;

    /** The distribution function, which can be slow, is taken at one draw in so many. */
    private static final int PIT_STRIDE = 4;

    /** What one draw says of each observation. The last is the log density at the mean of eta, for a mixture. */
    private record Terms(double[] eta, double[] logDensity, double[] cdf, double[] atMean) {}

    static DrawCriteria of(Model model, List<Run.Draw> all, double[] eta, double[] theta, Progress progress) {
        int size = eta.length;
        List<Run.Draw> draws = Trace.spread(all, (int) Math.max(FEWEST_DRAWS, MOST_VALUES / size));
        boolean mixture = model.observations().isMixture();
        List<Terms> terms = Parallel.map(draws.size(), d -> {
            progress.checkCancelled();
            Likelihood likelihood = model.likelihood(draws.get(d).theta());
            double[] own = model.eta(draws.get(d).x());
            return new Terms(
                    own,
                    IntStream.range(0, size)
                            .mapToDouble(i -> likelihood.logDensity(i, own[i]))
                            .toArray(),
                    IntStream.range(0, d % PIT_STRIDE == 0 ? size : 0)
                            .mapToDouble(i -> likelihood.cdf(i, own[i]))
                            .toArray(),
                    IntStream.range(0, mixture ? size : 0)
                            .mapToDouble(i -> likelihood.logDensity(i, eta[i]))
                            .toArray());
        });
        Pointwise out = Pointwise.zeros(size);
        double[] errors = new double[size];
        double pd = 0;
        long unreliable = 0;
        Likelihood central = model.likelihood(theta);
        MeanCurve curve = model.curve(model.familyTheta(theta));
        for (int row = 0; row < size; row++) {
            int i = row;
            double[] logs =
                    terms.stream().mapToDouble(draw -> draw.logDensity[i]).toArray();
            double mean = StatUtils.mean(logs);
            double pluggedIn = mixture
                    ? Vectors.logSumExp(terms.stream()
                                    .mapToDouble(draw -> draw.atMean[i])
                                    .toArray())
                            - Math.log(logs.length)
                    : central.logDensity(i, eta[i]);
            double own = 2 * (pluggedIn - mean);
            pd += own;
            out.dic()[i] = own - 2 * mean;
            out.waic()[i] = 2 * (StatUtils.variance(logs, mean) - Vectors.logSumExp(logs) + Math.log(logs.length));
            out.residual()[i] = Pointwise.residual(model.observations(), central, i, eta[i]);
            double[] weights = leaveOut(i, logs, terms, model.observations(), out);
            errors[i] = model.response().perTrial(i)
                    - Vectors.dot(
                            weights,
                            terms.stream()
                                    .mapToDouble(draw -> curve.mean(draw.eta[i]))
                                    .toArray());
            unreliable += 1 / Vectors.dot(weights, weights) < FEWEST_EFFECTIVE * weights.length ? 1 : 0;
        }
        return new DrawCriteria(out, errors, out.totals(pd), unreliable);
    }

    /** Writes the observation's CPO and PIT, and returns the weights. */
    private static double[] leaveOut(
            int i, double[] logs, List<Terms> terms, Observations observations, Pointwise out) {
        double cap = 1 / Math.sqrt(logs.length);
        double[] logWeights =
                Vectors.map(Vectors.normaliseLogs(Vectors.scaled(logs, -1)), weight -> Math.log(Math.min(cap, weight)));
        out.logCpo()[i] = Vectors.logSumExp(Vectors.plus(logWeights, 1, logs)) - Vectors.logSumExp(logWeights);
        double[] weights = Vectors.normaliseLogs(logWeights);
        double total = Double.MIN_NORMAL;
        double pit = 0;
        double mass = 0;
        for (int d = 0; d < logs.length; d += PIT_STRIDE) {
            total += weights[d];
            pit += weights[d] * terms.get(d).cdf[i];
            mass += observations.hasMass(i) ? weights[d] * Math.exp(logs[d]) : 0;
        }
        out.pit()[i] = pit / total;
        out.pitBelow()[i] = Math.max(0, pit - mass) / total;
        return weights;
    }
}
