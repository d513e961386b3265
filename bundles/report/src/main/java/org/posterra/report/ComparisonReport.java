package org.posterra.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.posterra.assess.Comparison;
import org.posterra.assess.ErrorComparison;
import org.posterra.core.Words;
import org.posterra.model.Summary;

/** The page that compares several fits. */
public final class ComparisonReport {
    private static final int MOST_OUTLIERS = 40;

    private ComparisonReport() {}

    /** The whole HTML document; the models are lettered from the best. */
    public static String html(Comparison comparison, String subject, String command) {
        List<Comparison.Entry> ranking = comparison.ranking(Comparison.Criterion.LPML);
        List<List<Object>> models = new ArrayList<>();
        List<List<Object>> criteria = new ArrayList<>();
        for (int k = 0; k < ranking.size(); k++) {
            Comparison.Entry entry = ranking.get(k);
            Summary summary = entry.fit().overview();
            String name = letter(k) + ": " + entry.name();
            models.add(List.of(
                    name,
                    summary.family(),
                    Markup.holding("code", summary.formula()),
                    Page.number(summary.criteria().getOrDefault("pd", Double.NaN))));
            criteria.add(Stream.<Object>concat(
                            Stream.of(name),
                            Arrays.stream(Comparison.Criterion.values())
                                    .map(criterion -> cell(comparison, entry, criterion)))
                    .toList());
        }
        List<String> headings = Stream.concat(
                        Stream.of("Model"),
                        Arrays.stream(Comparison.Criterion.values()).map(Comparison.Criterion::title))
                .toList();
        List<Markup> sections = List.of(
                Page.section("Verdict", "").add(Page.list("plain", comparison.verdict())),
                Page.section(
                                "Criteria",
                                "Lower is better, except for LPML. In brackets: how far a model is behind the best, and the standard error of that.")
                        .add(Page.table(headings, criteria)),
                Page.section("Models", "").add(Page.table(List.of("Model", "Family", "Formula", "pD"), models)),
                Page.section("How well each feature is predicted", "")
                        .add(Page.gallery("halves", List.of(boxPlots(ranking)))),
                Page.reproduction(command));
        List<String> facts = List.of(
                Words.count(ranking.size(), "model"),
                Words.count(ranking.get(0).fit().sample().rows().length, "feature"));
        return Page.of("Which model for " + subject + "?", "", facts, comparison.warnings(), sections);
    }

    /** The same for methods that are compared by their errors alone. */
    public static String html(ErrorComparison comparison, String command) {
        List<List<Object>> rows = comparison.ranking().stream()
                .map(contender -> List.<Object>of(
                        contender.name(),
                        Page.number(comparison.rmse(contender)),
                        Page.number(comparison.difference(contender).behind()) + " ± "
                                + Page.number(comparison.difference(contender).standardError()),
                        Markup.holding("code", contender.description())))
                .toList();
        return Page.of(
                "Which method?",
                "",
                List.of(Words.count(rows.size(), "model")),
                comparison.warnings(),
                List.of(
                        Page.section("Verdict", "").add(Page.list("plain", comparison.verdict())),
                        Page.section("Leave-one-out error", "Lower is better.")
                                .add(Page.table(List.of("Model", "RMSE", "Behind the best", "What it is"), rows)),
                        Page.reproduction(command)));
    }

    private static String letter(int rank) {
        return Character.toString('A' + rank);
    }

    private static Markup cell(Comparison comparison, Comparison.Entry entry, Comparison.Criterion criterion) {
        String format = criterion == Comparison.Criterion.LOG_SCORE ? "%.3f" : "%.1f";
        String total = String.format(Locale.ROOT, format, entry.total(criterion));
        Comparison.Difference difference = comparison.difference(entry, criterion);
        return difference.behind() == 0
                ? Markup.holding("strong", total)
                : Markup.holding(
                        "span",
                        total
                                + String.format(
                                        Locale.ROOT,
                                        " (" + format + " ± " + format + ")",
                                        difference.behind(),
                                        difference.standardError()));
    }

    /** Tukey's boxes. A badly fitting model's outliers would flatten the rest, so the axis stops short of them. */
    private static Markup boxPlots(List<Comparison.Entry> ranking) {
        List<double[]> sorted = ranking.stream()
                .map(entry -> Arrays.stream(entry.pointwise().logCpo()).sorted().toArray())
                .toList();
        double top = sorted.stream()
                .mapToDouble(values -> values[values.length - 1])
                .max()
                .orElseThrow();
        double lowest = sorted.stream().mapToDouble(values -> values[0]).min().orElseThrow();
        double fence =
                sorted.stream().mapToDouble(values -> whiskers(values)[0]).min().orElseThrow();
        double bottom = Math.max(lowest, fence - (top - fence) / 2);
        double margin = (top - bottom) / 30;
        Chart chart = new Chart(
                "Box plots of log CPO",
                Chart.Axis.slots(sorted.size()),
                Chart.Axis.linear("log CPO", bottom - margin, top + margin));
        for (int k = 0; k < sorted.size(); k++) {
            double[] values = sorted.get(k);
            double[] whiskers = whiskers(values);
            double median = StatUtils.percentile(values, 50);
            chart.labelX(k, letter(k))
                    .line("axis", new double[] {k, k}, whiskers)
                    .box("box", k - 0.28, k + 0.28, StatUtils.percentile(values, 25), StatUtils.percentile(values, 75))
                    .line("posterior", new double[] {k - 0.28, k + 0.28}, new double[] {median, median});
            double[] outliers = Arrays.stream(values)
                    .filter(value -> value < whiskers[0] || value > whiskers[1])
                    .toArray();
            for (int i = 0; i < outliers.length; i += outliers.length / MOST_OUTLIERS + 1) {
                chart.dot(k, outliers[i]);
            }
        }
        return chart.figure(
                "Log CPO of each feature",
                "Higher is better: the log probability of a feature's value, predicted from all the others."
                        + (bottom > lowest ? " Dots on the lower edge lie beyond it." : ""));
    }

    private static double[] whiskers(double[] sorted) {
        double lower = StatUtils.percentile(sorted, 25);
        double upper = StatUtils.percentile(sorted, 75);
        double[] inside = Arrays.stream(sorted)
                .filter(value -> value >= lower - 1.5 * (upper - lower) && value <= upper + 1.5 * (upper - lower))
                .toArray();
        return new double[] {inside[0], inside[inside.length - 1]};
    }
}
