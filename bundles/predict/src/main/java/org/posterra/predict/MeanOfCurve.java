package org.posterra.predict;

import java.util.Optional;
import org.posterra.model.family.Link;
import org.posterra.model.family.MeanCurve;
import org.posterra.model.latent.Posterior;
import org.posterra.model.predictive.LinkMoments;
import org.posterra.numeric.Normal;
import org.posterra.numeric.sparse.SparseRows;

/**
 * The mean that a curve gives at eta. Eta is taken as normal unless the posterior gives it another shape.
 *
 * @param shapes the posterior to ask for that shape, if any
 */
record MeanOfCurve(MeanCurve curve, Optional<Posterior> shapes) implements Measure {
    @Override
    public double at(double eta) {
        return curve.link().invert(eta);
    }

    @Override
    public Rows over(SparseRows rows, double[] variances) {
        return new Summaries(
                curve,
                variances,
                shapes.flatMap(posterior -> posterior.mixture(rows, variances)).map(SkewedEta::new));
    }

    private static final class Summaries implements Rows {
        private final MeanCurve curve;
        private final double[] variances;
        private final Optional<SkewedEta> skewed;
        private final LinkMoments moments;
        private double lastThreshold = Double.NaN;
        private double limit;

        Summaries(MeanCurve curve, double[] variances, Optional<SkewedEta> skewed) {
            this.curve = curve;
            this.variances = variances;
            this.skewed = skewed;
            moments = new LinkMoments(curve);
        }

        @Override
        public double[] summarise(int row, double eta, double more, double threshold) {
            // Inverting a curve can take a search, and most rows share one threshold.
            if (threshold != lastThreshold) {
                lastThreshold = threshold;
                limit = curve.eta(threshold);
            }
            double sd = Math.sqrt(Math.max(0, variances[row] + more));
            if (skewed.isPresent()) {
                skewed.get().at(row, eta, more);
                return ofShape(skewed.get(), eta, sd);
            }
            moments.compute(eta, sd);
            return new double[] {
                eta,
                sd,
                moments.mean(),
                moments.sd(),
                curve.mean(eta - Normal.Z_975 * sd),
                curve.mean(eta + Normal.Z_975 * sd),
                sd > 0 ? Normal.cdf((eta - limit) / sd) : eta > limit ? 1 : 0
            };
        }

        private double[] ofShape(SkewedEta shape, double eta, double sd) {
            boolean straight = curve.link() == Link.IDENTITY;
            if (straight) {
                moments.compute(eta, sd);
            } else {
                shape.integrate(curve);
            }
            return new double[] {
                eta,
                sd,
                straight ? moments.mean() : shape.responseMean(),
                straight ? moments.sd() : shape.responseSd(),
                curve.mean(shape.quantile(-Normal.Z_975, 0.025)),
                curve.mean(shape.quantile(Normal.Z_975, 0.975)),
                1 - shape.cdf(limit)
            };
        }
    }
}
