package org.posterra.core.style;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.function.IntToDoubleFunction;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.junit.jupiter.api.Test;

class ColourScaleTest {
    @Property(seed = "1", tries = 300)
    void breaksAscendAndCoverTheirRange(
            @ForAll @DoubleRange(min = -1e9, max = 1e9) double low,
            @ForAll @DoubleRange(min = -12, max = 9) double logSpan) {
        double high = low + Math.pow(10, logSpan);
        double[] breaks = ColourScale.roundBreaks(low, high, 8);
        double slack = 1e-8 * (breaks[1] - breaks[0]);
        assertThat(breaks).isSorted().doesNotHaveDuplicates().hasSizeBetween(2, 10);
        assertThat(breaks[0]).isLessThanOrEqualTo(low + slack);
        assertThat(breaks[breaks.length - 1]).isGreaterThanOrEqualTo(high - slack);
    }

    @Test
    void aScaleIgnoresAnOutlierAndCentresAnEffect() {
        IntToDoubleFunction values = i -> i == 0 ? 1e9 : i == 1 ? Double.NaN : i / 1300.0;
        assertThat(ColourScale.fit(Ramp.LEVEL, 1000, values).breaks())
                .containsExactly(0, .1, .2, .3, .4, .5, .6, .7, .8);
        assertThat(ColourScale.fit(Ramp.EFFECT, 1000, values).hex(0)).isEqualTo("#f5f5f5");
        assertThat(ColourScale.fit(Ramp.PROBABILITY, 1000, values).breaks())
                .startsWith(0)
                .endsWith(1);
    }
}
