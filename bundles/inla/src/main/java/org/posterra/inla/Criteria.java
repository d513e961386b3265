package org.posterra.inla;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.posterra.core.Parallel;
import org.posterra.core.Progress;
import org.posterra.model.Model;
import org.posterra.model.Pointwise;
import org.posterra.model.family.Likelihood;
import org.posterra.model.family.Observations;
import org.posterra.model.predictive.LinkMoments;
import org.posterra.model.predictive.Predictive;
import org.posterra.numeric.Vectors;

/**
 * DIC (Spiegelhalter et al. 2002), WAIC (Watanabe 2010, in its variance form), and the leave-one-out CPO and PIT, mixed
 * over the design. Without observation i, a design point's weight is proportional to its weight over its CPO_i.
 */
record Criteria(Pointwise pointwise, double[] errors, Map<String, Double> totals) {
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
        Pointwise out = Pointwise.zeros(size);
        double[] pd = new double[size];
        double[] errors = new double[size];
        double[] logWeights = Arrays.stream(weights).map(Math::log).toArray();
        Parallel.forEach((size + CHUNK - 1) / CHUNK, chunk -> {
            progress.checkCancelled();
            Likelihood likelihood = model.likelihood(median);
            LinkMoments moments = new LinkMoments(model.curve(model.familyTheta(median)));
            for (int i = chunk * CHUNK; i < Math.min(size, (chunk + 1) * CHUNK); i++) {
                double meanLog = information(i, points, weights, logWeights, out);
                pd[i] = 2 * (likelihood.logDensity(i, eta[i]) - meanLog);
                out.dic()[i] = pd[i] - 2 * meanLog;
                Predictive others = leaveOut(i, points, logWeights, likelihood, model.observations(), eta[i], out);
                errors[i] = model.response().perTrial(i)
                        - moments.compute(others.mean(), Math.sqrt(others.variance()))
                                .mean();
                out.residual()[i] = Pointwise.residual(model.observations(), likelihood, i, eta[i]);
            }
        });
        return new Criteria(out, errors, out.totals(Arrays.stream(pd).sum()));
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

    private static Predictive leaveOut(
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
        Predictive others =
                new Predictive(observations, likelihood, i, eta + shift, Math.max(0, square - shift * shift));
        out.pit()[i] = others.pit(eta);
        out.pitBelow()[i] = Math.max(0, out.pit()[i] - (observations.hasMass(i) ? Math.exp(out.logCpo()[i]) : 0));
        return others;
    }
}
