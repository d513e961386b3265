package org.posterra.assess;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.commons.math3.stat.StatUtils;
import org.posterra.core.Progress;
import org.posterra.numeric.sparse.SparsePattern;
import org.posterra.space.Graph;

class MoranTest {
    private static void permute(double[] values, int from, Consumer<double[]> visit) {
        if (from == values.length) {
            visit.accept(values);
        }
        for (int k = from; k < values.length; k++) {
            double[] swapped = values.clone();
            swapped[from] = values[k];
            swapped[k] = values[from];
            permute(swapped, from + 1, visit);
        }
    }

    private static double byDefinition(Graph graph, double[] values) {
        double mean = StatUtils.mean(values);
        double[] sum = new double[1];
        graph.forEachLink((i, j) ->
                sum[0] += (values[i] - mean) * (values[j] - mean) * (1.0 / graph.degree(i) + 1.0 / graph.degree(j)));
        return sum[0] / (values.length * StatUtils.populationVariance(values));
    }

    @Property(seed = "4", tries = 10)
    void momentsAndPValueAreThoseOfAllThePermutations(@ForAll long seed) {
        Random random = new Random(seed);
        SparsePattern.Builder links = new SparsePattern.Builder(7);
        IntStream.range(1, 7)
                .forEach(area -> links.add(area, random.nextInt(area)).add(area, random.nextInt(area)));
        Graph graph = new Graph(links.build());
        double[] values = random.doubles(7).map(u -> u * u * u).toArray();
        DoubleStream.Builder deals = DoubleStream.builder();
        permute(values, 0, deal -> deals.add(byDefinition(graph, deal)));
        double[] all = deals.build().toArray();

        Moran moran = Moran.of(graph, values, 9999, 1, Progress.NONE);

        assertThat(moran.statistic()).isCloseTo(byDefinition(graph, values), within(1e-12));
        assertThat(moran.expectation()).isCloseTo(StatUtils.mean(all), within(1e-12));
        assertThat(moran.variance()).isCloseTo(StatUtils.populationVariance(all), within(1e-12));
        assertThat(moran.pPermutation())
                .isCloseTo(
                        Arrays.stream(all)
                                        .filter(i -> i >= moran.statistic() - 1e-12)
                                        .count()
                                / 5040.0,
                        within(0.02));
    }
}
