package org.posterra.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.posterra.model.Fit;
import org.posterra.model.Pointwise;
import org.posterra.numeric.Normal;
import org.posterra.numeric.Vectors;

/** The section on criteria and calibration. */
final class CheckingSection {
    private static final int BINS = 10;
    private static final Map<String, List<String>> CRITERIA = Map.ofEntries(
            Map.entry("dic", List.of("DIC", "lower is better")),
            Map.entry("pd", List.of("pD", "effective number of parameters")),
            Map.entry("waic", List.of("WAIC", "lower is better")),
            Map.entry("lpml", List.of("LPML", "leave-one-out; higher is better")),
            Map.entry("logScore", List.of("Log score", "leave-one-out; lower is better")),
            Map.entry(
                    "logMarginalLikelihood",
                    List.of("Log marginal likelihood", "higher is better; sensitive to priors")),
            Map.entry("logLikelihood", List.of("Log likelihood", "the method's own; higher is better")),
            Map.entry("aic", List.of("AIC", "lower is better")),
            Map.entry("bic", List.of("BIC", "lower is better")),
            Map.entry("rmse", List.of("RMSE", "of the fitted values")),
            Map.entry("looRmse", List.of("Leave-one-out RMSE", "lower is better")));

    private CheckingSection() {}

    static Markup of(Fit fit) {

        List<List<Object>> rows = new ArrayList<>();
        fit.overview().criteria().forEach((name, value) -> {
            List<String> words = CRITERIA.getOrDefault(name, List.of(name, ""));

            rows.add(List.of(
                    words.get(0),
                    String.format(Locale.ROOT, Math.abs(value) < 10 ? "%.3f" : "%.1f", value),
                    words.get(1)));
        });
        List<Markup> parts = new ArrayList<>(List.of(Page.table(List.of("Criterion", "Value", "Reading"), rows)));
        fit.pointwise()
                .ifPresent(pointwise -> parts.add(calibration(
                        "Each feature predicted from all the others", pointwise.pitBelow(), pointwise.pit())));
        return Page.section(
                        "Criteria and calibration",
                        "The criteria mean nothing alone: they compare models of the same data.")
                .add(Page.gallery("halves", parts));
    }

    static double[] histogram(double[] below, double[] pit) {
        double[] heights = new double[BINS];
        int size = pit.length;
        for (int i = 0; i < size; i++) {
            for (int bin = 0; bin < BINS; bin++) {
                heights[bin] +=
                        Pointwise.pitShare(below[i], pit[i], (double) bin / BINS, (bin + 1.0) / BINS) * BINS / size;
            }
        }
        return heights;
    }

    static Markup calibration(String title, double[] below, double[] pit) {
        double[] heights = histogram(below, pit);
        double chance = Normal.Z_975 * Math.sqrt((BINS - 1.0) / pit.length);
        Chart chart = new Chart(
                "Histogram of the PIT",
                Chart.Axis.linear("probability integral transform (PIT)", 0, 1),
                Chart.Axis.linear("relative frequency", 0, 1.1 * Math.max(1 + chance, Vectors.largest(heights))));
        chart.box("chance", 0, 1, 1 - chance, 1 + chance);
        for (int bin = 0; bin < BINS; bin++) {
            chart.box("bar", (bin + 0.06) / BINS, (bin + 0.94) / BINS, 0, heights[bin]);
        }
        double central = Arrays.stream(heights, 1, BINS - 1).sum() / BINS;
        return chart.level("prior", 1)
                .figure(
                        title,
                        Math.round(100 * central) + "% fall within their 80% predictive intervals."
                                + " Honest intervals give level bars, mostly within the grey band; a U shape means too narrow, a hump too wide.");
    }
}
