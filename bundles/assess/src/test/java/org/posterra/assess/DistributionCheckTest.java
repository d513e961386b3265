package org.posterra.assess;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Map;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.posterra.core.Progress;
import org.posterra.model.data.Column;
import org.posterra.model.data.Table;
import org.posterra.numeric.Variates;

class DistributionCheckTest {
    private static double pValue(String family, long seed, ToDoubleFunction<Random> draw) {
        Random random = new Random(seed);
        Table table = Fits.table(40, seed)
                .with(
                        "y",
                        Column.of(DoubleStream.generate(() -> draw.applyAsDouble(random))
                                .limit(40)
                                .toArray()));
        return DistributionCheck.of(Fits.build("y ~ 1", family, table), 19, seed, Progress.NONE)
                .pValue();
    }

    /** Tables made for known parameters would put the mean near 0.8. */
    @Test
    void pValuesAreUniformWhenTheFamilyIsRight() {
        Map.<String, ToDoubleFunction<Random>>of(
                        "beta", random -> Variates.beta(2, 9, random), "poisson", random -> Variates.poisson(3, random))
                .forEach((family, draw) -> assertThat(IntStream.range(0, 60)
                                .mapToDouble(seed -> pValue(family, seed, draw))
                                .average()
                                .orElseThrow())
                        .as(family)
                        .isCloseTo(0.525, within(0.11)));
    }

    @Test
    void twoHumpsAreNotOneBeta() {
        assertThat(pValue("beta", 1, random -> Variates.beta(random.nextBoolean() ? 10 : 90, 100, random)))
                .isEqualTo(0.05);
    }

    @Test
    void theDistanceIsTheTextbookOneForContinuousValues() {
        double[] pit = {0.9, 0.1, 0.15};

        assertThat(DistributionCheck.distance(pit, pit)).isCloseTo(2 / 3.0 - 0.15, within(1e-12));
    }
}
