package org.posterra.kriging;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.posterra.core.InputException;
import org.posterra.core.Progress;
import org.posterra.numeric.Vectors;
import org.posterra.space.Sites;

class IndicatorTest {
    private static final VariogramModel MODEL = VariogramChoice.parse(
                    "Spherical(nugget=0.02, partialSill=0.2, range=0.5)")
            .fixed()
            .orElseThrow();
    private static final Sites SITES = new Sites(
            new Random(1).doubles(40).toArray(), new Random(2).doubles(40).toArray());
    private static final double[] VALUES =
            Vectors.map(SITES.x(), SITES.y(), (x, y) -> Math.sin(6 * x) + Math.cos(9 * y));

    private static double[] above(double threshold) {
        return Vectors.map(VALUES, value -> value > threshold ? 1 : 0);
    }

    @ParameterizedTest
    @ValueSource(ints = {12, 40})
    void leavingOneOutEqualsKrigingWithoutIt(int neighbours) {
        double[] errors = new Indicator(SITES.distinct(), above(0), MODEL, neighbours).leftOutErrors(Progress.NONE);

        for (int row = 0; row < 40; row++) {
            int out = row;
            int[] rest = IntStream.range(0, 40).filter(i -> i != out).toArray();
            Indicator without =
                    new Indicator(SITES.select(rest).distinct(), Vectors.select(above(0), rest), MODEL, neighbours);
            assertThat(errors[row])
                    .isCloseTo(
                            above(0)[row]
                                    - Probabilities.at(List.of(without), new int[1], SITES.select(new int[] {row}))
                                            .mean()[0][0],
                            within(1e-10));
        }
    }

    @Test
    void theDataAreHonouredAndRepeatsAreAveraged() {
        Sites repeated = SITES.select(IntStream.range(0, 41).map(i -> i % 40).toArray());
        Indicator indicator = new Indicator(repeated.distinct(), Vectors.join(above(0), 1 - above(0)[0]), MODEL, 16);

        Probabilities found = Probabilities.at(List.of(indicator), new int[1], SITES);

        assertThat(found.mean()[0]).containsExactly(Vectors.replaced(above(0), new int[1], new double[] {0.5}));
        assertThat(found.sd()[0]).containsOnly(0);
    }

    @Test
    void probabilitiesComeOutPossibleAndInOrderWithTheChangesCounted() {
        List<Indicator> indicators = DoubleStream.of(0.3, -0.3, 0)
                .mapToObj(level -> new Indicator(SITES.distinct(), above(level), MODEL, 40))
                .toList();

        Probabilities found = Probabilities.at(
                indicators,
                new int[] {0, 2, 1},
                new Sites(
                        new Random(3).doubles(500).toArray(),
                        new Random(4).doubles(500).toArray()));

        IntStream.range(0, 500)
                .forEach(
                        i -> assertThat(new double[] {0, found.mean()[0][i], found.mean()[2][i], found.mean()[1][i], 1})
                                .isSorted());
        assertThat(found.clipped().count()).isPositive();
        assertThat(found.reordered().count()).isPositive();
    }

    @Test
    void theVariogramOfATrendIsItsSquareAlongItAndZeroAcross() {
        Sites grid = new Sites(
                IntStream.range(0, 25).mapToDouble(k -> k % 5).toArray(),
                IntStream.range(0, 25).mapToDouble(k -> k / 5).toArray());

        List<Variogram> found = Variogram.of(grid, grid.x(), 2, 1, 4, Progress.NONE);

        assertThat(found.get(1).bins()).containsExactly(new Variogram.Bin(20, 1, 0), new Variogram.Bin(15, 2, 0));
        assertThat(found.get(3).bins()).containsExactly(new Variogram.Bin(20, 1, 0.5), new Variogram.Bin(15, 2, 2));
        assertThat(found.get(0).bins().get(0)).isEqualTo(new Variogram.Bin(40, 1, 0.25));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "spherical(nugget=0.05,partialSill=0.2,range=800)",
                "exponential(nugget=0.01,partialSill=3,range=250)",
                "gaussian(nugget=1,partialSill=2,range=400)",
                "matern(nugget=0.1,partialSill=1,range=150,smoothness=1)"
            })
    void anExactVariogramGivesBackItsModel(String text) {
        VariogramModel truth = VariogramChoice.parse(text).fixed().orElseThrow();
        Variogram exact = new Variogram(IntStream.rangeClosed(1, 15)
                .mapToObj(k -> new Variogram.Bin(30.0 * k, 90.0 * k, truth.at(90.0 * k)))
                .toList());

        assertThat(VariogramChoice.parse("auto").models(exact).get(0).text()).isEqualTo(text);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "linear",
                "spherical(range=3)",
                "spherical(nugget=-1,partialSill=1,range=1)",
                "spherical(nugget=0,partialSill=0,range=1)",
                "auto(nugget=0,partialSill=1,range=1)",
                "matern(smoothness=9)",
                "spherical(("
            })
    void aBadModelIsRefusedWithAnExample(String text) {
        assertThatThrownBy(() -> VariogramChoice.parse(text))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("An example is");
    }
}
