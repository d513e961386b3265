package org.posterra.assess;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.locationtech.jts.geom.Envelope;
import org.posterra.core.Progress;
import org.posterra.model.Pointwise;
import org.posterra.model.data.Table;
import org.posterra.space.Sites;

class ChoosingTest {
    private static final Table TABLE = Fits.table(60, 2);

    private static Comparison.Entry entry(String formula, String family, Table table) {
        return new Comparison.Entry(formula + " " + family, Fits.fit(formula, family, table));
    }

    @Test
    void theVerdictTellsARealCovariateFromNoise() {
        Comparison comparison = new Comparison(Stream.of("y ~ 1", "y ~ z", "y ~ z + w")
                .map(formula -> entry(formula, "poisson", TABLE))
                .toList());

        for (Comparison.Criterion criterion : Comparison.Criterion.values()) {
            assertThat(comparison.ranking(criterion).get(2).name()).isEqualTo("y ~ 1 poisson");
        }
        assertThat(String.join(" ", comparison.verdict()))
                .contains("'y ~ 1 poisson' is clearly worse", "cannot be told apart");
    }

    @Test
    void otherDataAndOtherMeasuresAreRefused() {
        Comparison.Entry first = entry("y ~ z", "poisson", TABLE);

        assertThatThrownBy(() -> new Comparison(List.of(first, entry("y ~ z", "poisson", Fits.table(60, 3)))))
                .hasMessageContaining("different data");
        assertThatThrownBy(() -> new Comparison(List.of(first, entry("y ~ z", "gaussian", TABLE))))
                .hasMessageContaining("density");
    }

    @Test
    void refittingWithoutEachRowGivesItsCpoAndPit() {
        Pointwise pointwise = Fits.fit("y ~ z", "poisson", TABLE).pointwise().orElseThrow();

        CrossValidation validation = new CrossValidation(Fits.build("y ~ z", "poisson", TABLE), Folds.random(60, 60, 1))
                .run(Fits.FITTER, Fits.request("y ~ z", "poisson"), TABLE, OptionalDouble.empty(), Progress.NONE);

        assertThat(validation.logDensity()).containsExactly(pointwise.logCpo(), within(0.02));
        assertThat(validation.pit()).containsExactly(pointwise.pit(), within(0.005));
        assertThat(validation.scores(fold -> true).coverage95()).isBetween(0.88, 1.0);
    }

    @Test
    void aBlockIsNeverSplitBetweenFolds() {
        Sites sites = TABLE.sites();
        Envelope box = sites.envelope();
        int[] fold = Folds.blocks(sites, 0.25, 4, 1);

        Map<List<Integer>, Set<Integer>> byBlock = IntStream.range(0, 60)
                .boxed()
                .collect(Collectors.groupingBy(
                        i -> List.of(
                                (int) (4 * (sites.x()[i] - box.getMinX())), (int) (4 * (sites.y()[i] - box.getMinY()))),
                        Collectors.mapping(i -> fold[i], Collectors.toSet())));
        assertThat(byBlock.values()).allMatch(folds -> folds.size() == 1);
        assertThat(fold).contains(0, 1, 2, 3);
        assertThatThrownBy(() -> Folds.blocks(sites, 2, 4, 1)).hasMessageContaining("--block-size");
    }
}
