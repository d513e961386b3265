package org.posterra.survival;

import java.util.function.DoubleUnaryOperator;
import org.posterra.core.json.JsonObject;
import org.posterra.model.family.Baseline;
import org.posterra.model.family.Likelihood;
import org.posterra.model.family.Link;
import org.posterra.model.family.Times;

/**
 * A Bernstein baseline in one of the three models.
 *
 * @param centre the link whose inverse is the centring distribution of z
 */
record BernsteinBaseline(Link link, boolean isAccelerated, Link centre) implements Baseline {
    BernsteinCurve curve(double[] theta) {
        return new BernsteinCurve(Law.of(centre), theta);
    }

    /** The function serves one thread. */
    @Override
    public DoubleUnaryOperator level(double[] theta) {
        return level(curve(theta));
    }

    private DoubleUnaryOperator level(BernsteinCurve curve) {
        return logTime -> {
            double[] values = curve.values(curve.standardise(logTime));
            return link == Link.LOGIT ? Math.log(values[2]) - values[0] : Math.log(-values[0]);
        };
    }

    Likelihood likelihood(Times times, double[] theta) {
        BernsteinCurve curve = curve(theta);
        if (isAccelerated) {
            return new Lifetimes(
                    times,
                    curve,
                    -curve.shape,
                    curve::standardise,
                    (row, level) -> theta[1] - Math.log(times.left()[row]));
        }
        Law law = Law.of(link);
        double[] standard = new double[4];
        // The baseline's density is the law's at h(t), times h'(t).
        return new Lifetimes(times, law, 1, level(curve), (row, level) -> {
            double logTime = Math.log(times.left()[row]);
            law.logDensity(level, standard);
            return curve.values(curve.standardise(logTime))[1] + theta[1] - logTime - standard[0];
        });
    }

    @Override
    public JsonObject toJson() {
        return new JsonObject().put("centre", centre.name());
    }
}
