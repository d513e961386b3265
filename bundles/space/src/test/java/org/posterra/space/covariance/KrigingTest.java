package org.posterra.space.covariance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.posterra.numeric.Correlation;
import org.posterra.numeric.Dense;
import org.posterra.numeric.DenseCholesky;
import org.posterra.numeric.Variates;
import org.posterra.numeric.Vectors;
import org.posterra.space.Sites;
import org.posterra.space.nearness.SiteIndex;

class KrigingTest {
    private static final Covariance FIELD = new Covariance(new Correlation("exponential", 1), 2, 0.3);

    private static Sites scattered(int count, long seed) {
        Random random = new Random(seed);
        return new Sites(random.doubles(count).toArray(), random.doubles(count).toArray());
    }

    @Property(seed = "1", tries = 25)
    void theIndexFindsWhatAFullScanFinds(@ForAll @IntRange(min = 1, max = 400) int count, @ForAll long seed) {
        Sites plain = scattered(count, seed);
        Sites sites = new Sites(
                Vectors.map(plain.x(), x -> Math.rint(16 * x) / 16),
                Vectors.map(plain.y(), y -> Math.rint(16 * y) / 16));
        SiteIndex index = new SiteIndex(sites);
        SiteIndex.Search search = index.search(12).at(0.5, 0.25);

        assertThat(IntStream.range(0, search.size()).map(search::site).boxed().toList())
                .isEqualTo(IntStream.range(0, count)
                        .boxed()
                        .sorted(Comparator.comparingDouble(i -> sites.distance(i, 0.5, 0.25)))
                        .limit(12)
                        .toList());
        assertThat(index.within(0.5, 0.25, 0.25))
                .containsExactly(IntStream.range(0, count)
                        .filter(i -> sites.distance(i, 0.5, 0.25) <= 0.25)
                        .toArray());
    }

    @ParameterizedTest
    @ValueSource(ints = {10, 40})
    void ordinaryWeightsSolveTheBorderedSystem(int neighbours) {
        Sites sites = scattered(40, 3);
        Kriging.Weights weights = new Kriging(sites, FIELD, Vectors.filled(40, 0.3), neighbours, false)
                .weights()
                .ordinary(0.4, 0.7, -1);
        int[] chosen = IntStream.range(0, neighbours).map(weights::site).toArray();
        double[][] system = new double[neighbours + 1][];
        Arrays.setAll(
                system,
                a -> a == neighbours
                        ? Vectors.join(Vectors.filled(neighbours, 1), 0)
                        : Vectors.join(
                                Arrays.stream(chosen)
                                        .mapToDouble(j ->
                                                FIELD.at(sites.distance(chosen[a], j)) + (j == chosen[a] ? 0.3 : 0))
                                        .toArray(),
                                1));
        double[] target = Vectors.join(
                Arrays.stream(chosen)
                        .mapToDouble(j -> FIELD.at(sites.distance(j, 0.4, 0.7)))
                        .toArray(),
                1);

        double[] exact = Dense.solve(system, target);

        assertThat(IntStream.range(0, neighbours).mapToDouble(weights::weight).toArray())
                .containsExactly(Arrays.copyOf(exact, neighbours), within(1e-10));
        assertThat(weights.variance()).isCloseTo(2 - Vectors.dot(exact, target), within(1e-10));
    }

    /** Along a line, the largest step of a continuous prediction shrinks with the spacing; a seam's does not. */
    @Test
    void fadingNeighbourhoodsLeaveNoSeams() {
        Sites sites = scattered(400, 5);
        double[] values = Variates.normals(400, new Random(6));
        ToDoubleFunction<Boolean> largestStep = seamless -> {
            Kriging.Weights weights = new Kriging(sites, FIELD, Vectors.filled(400, 2), 16, seamless).weights();
            double[] line = IntStream.range(0, 20_000)
                    .mapToDouble(k -> weights.simple(0.3 + k * 1e-5, 0.5).apply(values))
                    .toArray();
            return Vectors.largest(Vectors.plus(Arrays.copyOfRange(line, 1, line.length), -1, line));
        };

        assertThat(largestStep.applyAsDouble(true)).isLessThan(0.002);
        assertThat(largestStep.applyAsDouble(false)).isGreaterThan(0.03);
    }

    @Test
    void jointErrorsAreTheConditionalCovariance() {
        Sites sites = scattered(30, 7);
        Sites places = scattered(5, 8);
        Kriging kriging = new Kriging(sites, FIELD, Vectors.filled(30, 0.2), 30, true);
        IntFunction<double[]> with = a -> IntStream.range(0, 30)
                .mapToDouble(j -> FIELD.at(sites.distance(j, places.x()[a], places.y()[a])))
                .toArray();
        DenseCholesky errors = kriging.errors(places);
        Kriging local = new Kriging(sites, FIELD, Vectors.filled(30, 0.2), 8, true);

        double[] column = errors.times(errors.transposeTimes(new double[] {0, 0, 1, 0, 0}));

        for (int a = 0; a < 5; a++) {
            assertThat(column[a])
                    .isCloseTo(
                            FIELD.at(places.distance(a, 2))
                                    - Vectors.dot(
                                            with.apply(a),
                                            kriging.whole().orElseThrow().solve(with.apply(2))),
                            within(1e-7));
        }
        assertThat(Math.pow(local.errors(places).row(0)[0], 2))
                .isCloseTo(local.weights().simple(places.x()[0], places.y()[0]).variance(), within(1e-7));
    }
}
