package org.posterra.model.predictive;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.posterra.model.family.Link;
import org.posterra.numeric.Normal;
import org.posterra.numeric.Vectors;

class LinkMomentsTest {
    @Property(seed = "1", tries = 400)
    void momentsMatchAFineIntegral(
            @ForAll Link link,
            @ForAll @DoubleRange(min = -12, max = 12) double mean,
            @ForAll @DoubleRange(min = -4, max = 3) double logSd) {
        double sd = link == Link.LOG ? Math.min(1.5, Math.exp(logSd)) : Math.exp(logSd);
        int steps = 20_000;
        double[] weights = new double[steps];
        double[] values = new double[steps];
        for (int k = 0; k < steps; k++) {
            double z = -10 + 20 * (k + 0.5) / steps;
            weights[k] = Math.exp(Normal.logDensity(z)) * 20 / steps;
            values[k] = link.invert(mean + sd * z);
        }
        double expected = Vectors.dot(weights, values);
        double spread = Math.sqrt(Vectors.dot(
                weights,
                Arrays.stream(values).map(v -> (v - expected) * (v - expected)).toArray()));
        LinkMoments moments = new LinkMoments(link);
        moments.compute(mean, sd);
        assertThat(moments.mean()).isCloseTo(expected, within(2e-3 * spread + 1e-5));
        assertThat(moments.sd()).isCloseTo(spread, within(2e-3 * spread + 1e-4));
    }
}
