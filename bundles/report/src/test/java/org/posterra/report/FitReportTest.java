package org.posterra.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.posterra.assess.Comparison;
import org.posterra.core.Progress;
import org.posterra.fitting.Fitter;
import org.posterra.model.Catalogue;
import org.posterra.model.Estimate;
import org.posterra.model.Fit;
import org.posterra.model.ModelRequest;
import org.posterra.model.data.Column;
import org.posterra.model.data.Table;
import org.posterra.model.formula.Formula;
import org.posterra.numeric.Variates;
import org.posterra.numeric.Vectors;
import org.posterra.space.Sites;

class FitReportTest {
    private static final Catalogue CATALOGUE = Catalogue.fromClassPath();
    private static final String ODD = "<b>&\"";

    /** Counts whose rate doubles with one unit of the odd attribute, and rises and falls across 10,000 units of distance. */
    private static Fit fit(String right) {
        Random random = new Random(1);
        double[] x = random.doubles(80, 0, 10_000).toArray();
        double[] z = random.doubles(80, -1, 1).toArray();
        Table table = Table.at(new Sites(x, random.doubles(80, 0, 10_000).toArray()))
                .with(ODD, Column.of(z))
                .with("soil", Column.ofText(row -> row % 2 == 0 ? "clay" : "sand"))
                .with(
                        "y",
                        Column.of(Vectors.map(
                                x,
                                z,
                                (east, own) -> Variates.poisson(
                                        200 * Math.pow(2, own) * Math.exp(0.3 * Math.sin(east / 2000)), random))));
        ModelRequest request = new ModelRequest(
                Formula.parse("y ~ " + right),
                Optional.of("poisson"),
                Optional.empty(),
                Optional.empty(),
                List.of(),
                Optional.empty(),
                Optional.empty(),
                Map.of());
        return new Fitter(CATALOGUE, Optional.empty()).fit(request, table, design -> {}, Progress.NONE);
    }

    private static String html(Fit fit, Optional<String> crs) {
        return FitReport.html(
                fit,
                ODD,
                List.of(),
                List.of(),
                List.of(),
                List.of(),
                CATALOGUE,
                new Circumstances(crs, List.of("Mind " + ODD), "./posterra " + ODD));
    }

    @Test
    void effectsAndTermsArePutInWordsWithTheFitsOwnNumbers() {
        Fit fit = fit("`" + ODD + "` + soil + spde()");
        Estimate range = fit.parameter("spde.range").orElseThrow();
        double ratio = Math.exp(fit.coefficients().get(1).q50());

        assertThat(ratio).isCloseTo(2, within(0.1));
        assertThat(html(fit, Optional.of("EPSG:32633")))
                .containsSubsequence(
                        "Read this first",
                        "In brief",
                        "in 80 features",
                        "Places resemble each other up to about " + Page.number(range.q50() / 1000) + " km",
                        "Location alone typically multiplies",
                        Page.number(ratio) + " times the rate",
                        "do not settle the direction of",
                        "soil[sand]",
                        "Rate ratio",
                        "correlation falls to about 0.14",
                        "DIC",
                        "Priors")
                .contains("&lt;b&gt;&amp;&quot;", "EPSG:32633")
                .doesNotContain("<b>", "NaN");
        assertThat(html(fit, Optional.empty())).contains("no CRS: plane units").doesNotContain(" km");
    }

    @Test
    void aTermThatIsAbsentIsNotSpokenOf() {
        assertThat(html(fit("soil"), Optional.empty()))
                .doesNotContain("Places resemble", "Location alone", "Hyperparameters");
    }

    @Test
    void aComparisonLettersTheBetterModelFirst() {
        Comparison comparison = new Comparison(
                List.of(new Comparison.Entry("flat", fit("1")), new Comparison.Entry(ODD, fit("`" + ODD + "`"))));

        assertThat(ComparisonReport.html(comparison, "y", ""))
                .containsSubsequence("clearly worse", "A: &lt;b&gt;", "B: flat")
                .doesNotContain("<b>");
    }
}
