package org.posterra.inla;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.posterra.core.Parallel;
import org.posterra.core.Progress;
import org.posterra.model.Model;
import org.posterra.model.Pointwise;
import org.posterra.model.family.Likelihood;
import org.posterra.model.family.Observations;
import org.posterra.model.family.Predictive;
import org.posterra.numeric.Normal;
import org.posterra.numeric.Vectors;

/**
 * DIC (Spiegelhalter et al. 2002), WAIC (Watanabe 2010, in its variance form), and the leave-one-out CPO and PIT, mixed
 * over the design. Without observation i, a design point's weight is proportional to its weight over its CPO_i.
 */
record Criteria(Pointwise pointwise, Map<String, Double> totals) {
    private static final int CHUNK = 2048;

    /** What one design point contributes for each observation. */
    record Shares(
            double[] logCpo,
            double[] meanLog,
            double[] varianceLog,
            double[] logMean,
            double[] cavityMean,
            double[] cavityVariance,
            int failures) {
        static Shares of(TiltedMoments tilted) {
            return new Shares(
                    tilted.logCpo,
                    tilted.meanLogLikelihood,
                    tilted.varianceLogLikelihood,
                    tilted.logMeanLikelihood,
                    tilted.cavityMean,
                    tilted.cavityVariance,
                    tilted.failures);
        }
    }

    /** DIC plugs in {@code eta}, the posterior means, and the likelihood at {@code median}. */
    static Criteria of(
            Model model, List<Shares> points, double[] weights, double[] eta, double[] median, Progress progress) {
        int size = eta.length;
        Pointwise out = new Pointwise(
                new double[size],
                new double[size],
                new double[size],
                new double[size],
                new double[size],
                new double[size]);
        double[] pd = new double[size];
        double[] logWeights = Arrays.stream(weights).map(Math::log).toArray();
        Parallel.forEach((size + CHUNK - 1) / CHUNK, chunk -> {
            progress.checkCancelled();
            Likelihood likelihood = model.likelihood(median);
            for (int i = chunk * CHUNK; i < Math.min(size, (chunk + 1) * CHUNK); i++) {
                double meanLog = information(i, points, weights, logWeights, out);
                pd[i] = 2 * (likelihood.logDensity(i, eta[i]) - meanLog);
                out.dic()[i] = pd[i] - 2 * meanLog;
                leaveOut(i, points, logWeights, likelihood, model.observations(), eta[i], out);
                double halfJump =
                        model.observations().isDiscrete() ? Math.exp(likelihood.logDensity(i, eta[i])) / 2 : 0;
                out.residual()[i] =
                        Normal.quantile(Math.max(1e-12, Math.min(1 - 1e-12, likelihood.cdf(i, eta[i]) - halfJump)));
            }
        });
        double lpml = Arrays.stream(out.logCpo()).sum();
        Map<String, Double> totals = new LinkedHashMap<>();
        totals.put("dic", Arrays.stream(out.dic()).sum());
        totals.put("pd", Arrays.stream(pd).sum());
        totals.put("waic", Arrays.stream(out.waic()).sum());
        totals.put("lpml", lpml);
        totals.put("logScore", -lpml / size);
        return new Criteria(out, totals);
    }

    /** Writes the observation's WAIC and returns its mean log likelihood. */
    private static double information(
            int i, List<Shares> points, double[] weights, double[] logWeights, Pointwise out) {
        double mean = 0;
        double[] logMeans = new double[weights.length];
        for (int k = 0; k < weights.length; k++) {
            mean += weights[k] * points.get(k).meanLog[i];
            logMeans[k] = logWeights[k] + points.get(k).logMean[i];
        }
        double variance = 0;
        for (int k = 0; k < weights.length; k++) {
            double gap = points.get(k).meanLog[i] - mean;
            variance += weights[k] * (points.get(k).varianceLog[i] + gap * gap);
        }
        out.waic()[i] = 2 * (variance - Vectors.logSumExp(logMeans));
        return mean;
    }

    private static void leaveOut(
            int i,
            List<Shares> points,
            double[] logWeights,
            Likelihood likelihood,
            Observations observations,
            double eta,
            Pointwise out) {
        double[] without = new double[logWeights.length];
        for (int k = 0; k < without.length; k++) {
            without[k] = logWeights[k] - points.get(k).logCpo[i];
        }
        out.logCpo()[i] = -Vectors.logSumExp(without);
        double shift = 0;
        double square = 0;
        for (int k = 0; k < without.length; k++) {
            double weight = Math.exp(without[k] + out.logCpo()[i]);
            double gap = points.get(k).cavityMean[i] - eta;
            shift += weight * gap;
            square += weight * (points.get(k).cavityVariance[i] + gap * gap);
        }
        out.pit()[i] =
                new Predictive(observations, likelihood, i, eta + shift, Math.max(0, square - shift * shift)).pit(eta);
        out.pitBelow()[i] = Math.max(0, out.pit()[i] - (observations.isDiscrete() ? Math.exp(out.logCpo()[i]) : 0));
    }
}
