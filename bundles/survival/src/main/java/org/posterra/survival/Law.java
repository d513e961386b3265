package org.posterra.survival;

import java.util.Arrays;
import org.posterra.model.family.Link;
import org.posterra.model.predictive.LogProbabilities;
import org.posterra.numeric.Normal;

/** A distribution on the real line. Each method writes a value and its first three derivatives at u. */
interface Law {
    void logSurvival(double u, double[] out);

    void logDensity(double u, double[] out);

    /** The distribution whose distribution function is a link's inverse. */
    static Standard of(Link link) {
        return link == Link.CLOGLOG ? Standard.EXTREME : link == Link.LOGIT ? Standard.LOGISTIC : Standard.NORMAL;
    }

    /** The distributions of the logarithms of Weibull, log-logistic and log-normal times. */
    enum Standard implements Law {
        EXTREME {
            @Override
            public void logSurvival(double u, double[] out) {
                Arrays.fill(out, -Math.exp(Math.min(u, 300)));
            }

            @Override
            public void logDensity(double u, double[] out) {
                logSurvival(u, out);
                out[0] += u;
                out[1] += 1;
            }
        },
        LOGISTIC {
            @Override
            public void logSurvival(double u, double[] out) {
                double small = Math.exp(-Math.abs(u));
                double variance = small / ((1 + small) * (1 + small));
                double failure = (u > 0 ? 1 : small) / (1 + small);
                LogProbabilities.set(
                        out,
                        -Math.max(u, 0) - (small < 1e-3 ? Math.log1p(small) : Math.log(1 + small)),
                        -failure,
                        -variance,
                        variance * (2 * failure - 1));
            }

            @Override
            public void logDensity(double u, double[] out) {
                logSurvival(u, out);
                LogProbabilities.set(out, u + 2 * out[0], 1 + 2 * out[1], 2 * out[2], 2 * out[3]);
            }
        },
        NORMAL {
            @Override
            public void logSurvival(double u, double[] out) {
                LogProbabilities.logNormalCdf(-u, -1, out);
            }

            @Override
            public void logDensity(double u, double[] out) {
                LogProbabilities.set(out, Normal.logDensity(u), -u, -1, 0);
            }
        }
    }
}
