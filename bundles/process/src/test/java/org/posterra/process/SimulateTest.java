package org.posterra.process;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.correlation.PearsonsCorrelation;
import org.geotools.api.feature.simple.SimpleFeature;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.posterra.core.json.JsonObject;

class SimulateTest {
    private static List<SimpleFeature> simulate(int count, Object... inputs) {
        return Layers.features(Layers.run(
                        "Simulate",
                        Stream.concat(
                                        Stream.of("data", Layers.layer(Layers.UTM, Layers.rows(count))),
                                        Arrays.stream(inputs))
                                .toArray())
                .get("simulated"));
    }

    /** The moments at eta = 0.5, from each family's definition. */
    @ParameterizedTest
    @CsvSource({
        "binomial,,12.449,4.700",
        "betabinomial,family.gamma=3,12.449,27.025",
        "poisson,,1.6487,1.6487",
        "negbinomial,family.size=2,1.6487,3.0079",
        "beta,family.phi=9,0.62246,0.0235",
        "gamma,family.shape=4,1.6487,0.67957",
        "gaussian,family.sigma=3,0.5,9"
    })
    void drawsHaveTheirFamilysMoments(String family, String parameter, double mean, double variance) {
        List<Object> inputs = new ArrayList<>(List.of(
                "formula",
                "v ~ 1",
                "family",
                family,
                "parameter",
                Stream.of("(Intercept)=0.5", parameter).filter(Objects::nonNull).toList()));
        if (List.of("binomial", "betabinomial").contains(family)) {
            inputs.addAll(List.of("trials", "n"));
        }
        double[] drawn = Layers.column(simulate(10_000, inputs.toArray()), "v");

        assertThat(StatUtils.mean(drawn)).isCloseTo(mean, within(4 * Math.sqrt(variance / drawn.length)));
        assertThat(StatUtils.variance(drawn)).isCloseTo(variance, withinPercentage(8));
    }

    @Test
    void censoredTimesGiveBackTheirParameters() {
        Object drawn = Layers.run(
                        "Simulate",
                        "data",
                        Layers.layer(Layers.UTM, Layers.rows(2000)),
                        "formula",
                        "Surv(t, d) ~ exposure",
                        "family",
                        "weibull-ph",
                        "followUp",
                        40,
                        "parameter",
                        List.of("(Intercept)=-5", "exposure=0.8", "family.shape=1.4"))
                .get("simulated");
        List<JsonObject> found = Layers.json(
                        Layers.run("Fit", "data", drawn, "formula", "Surv(t, d) ~ exposure", "family", "weibull-ph")
                                .get("summary"))
                .objects("parameters");

        assertThat(StatUtils.mean(Layers.column(Layers.features(drawn), "d"))).isBetween(0.2, 0.8);
        assertThat(found.get(1).number("mean"))
                .isCloseTo(0.8, within(3 * found.get(1).number("sd")));
        assertThat(found.get(2).number("mean"))
                .isCloseTo(1.4, within(3 * found.get(2).number("sd")));
    }

    @Test
    void aDrawFromAFitResemblesItsDataAndFollowsTheSeed() {
        Object model = Layers.run(
                        "Fit",
                        "data",
                        Layers.layer(Layers.UTM, Layers.rows(200)),
                        "formula",
                        "y ~ road + spde(nodes=200)",
                        "trials",
                        "n")
                .get("model");
        List<SimpleFeature> drawn = simulate(200, "model", model);

        assertThat(new PearsonsCorrelation().correlation(Layers.column(drawn, "y"), Layers.column(drawn, "y_in")))
                .isBetween(0.4, 0.9);
        assertThat(Layers.column(drawn, "y"))
                .isEqualTo(Layers.column(simulate(200, "model", model), "y"))
                .isNotEqualTo(Layers.column(simulate(200, "model", model, "seed", 2), "y"));
    }

    @Test
    void missingAndUnknownParametersAreNamed() {
        Layers.assertRefused(
                () -> simulate(30, "formula", "v ~ spde()", "family", "poisson", "parameter", "(Intercept)=0"),
                "spde.range",
                "spde.sigma");
        Layers.assertRefused(
                () -> simulate(
                        30, "formula", "v ~ age", "family", "poisson", "parameter", List.of("(Intercept)=0", "aeg=1")),
                "'aeg' is not in this model");
    }
}
