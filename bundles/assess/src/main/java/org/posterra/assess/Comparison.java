package org.posterra.assess;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.posterra.core.InputException;
import org.posterra.core.Words;
import org.posterra.core.json.JsonObject;
import org.posterra.model.Fit;
import org.posterra.model.Pointwise;
import org.posterra.model.Summary;
import org.posterra.numeric.Vectors;

/**
 * Several fits of the same data, side by side. A criterion is a sum over observations, so the standard error of a
 * difference comes from the spread of the paired differences (Vehtari, Gelman and Gabry 2017, section 5.2).
 */
public final class Comparison {
    /** A difference counts as clear at so many standard errors. */
    private static final double CLEAR = 2;
    /** A difference in LPML below this is too small to matter, whatever its standard error. */
    private static final double NEGLIGIBLE = 2;

    private static final int FEW_OBSERVATIONS = 100;

    private final List<Entry> entries;

    /** A fit and what to call it. */
    public record Entry(String name, Fit fit) {
        public Pointwise pointwise() {
            return fit.pointwise()
                    .orElseThrow(() -> new InputException("The model " + Words.quote(name) + " has no criteria for each"
                            + " feature, so it cannot be compared. Fit it with a Bayesian --method."));
        }

        public double total(Criterion criterion) {
            return Arrays.stream(criterion.shares(pointwise())).sum();
        }
    }

    /** How far a fit is behind the best, which is never negative. */
    public record Difference(double behind, double standardError) {
        JsonObject toJson() {
            return new JsonObject().put("behindBest", behind).put("se", standardError);
        }
    }

    /** What fits are compared by. */
    public enum Criterion {
        DIC("dic", "DIC"),
        WAIC("waic", "WAIC"),
        LPML("lpml", "LPML"),
        LOG_SCORE("logScore", "Log score");

        private final String key;
        private final String title;

        Criterion(String key, String title) {
            this.key = key;
            this.title = title;
        }

        public String title() {
            return title;
        }

        double[] shares(Pointwise pointwise) {
            return switch (this) {
                case DIC -> pointwise.dic();
                case WAIC -> pointwise.waic();
                case LPML -> pointwise.logCpo();
                case LOG_SCORE -> Vectors.scaled(pointwise.logCpo(), -1.0 / pointwise.logCpo().length);
            };
        }
    }

    /** Refuses fits whose criteria are not about the same thing. */
    public Comparison(List<Entry> entries) {
        this.entries = List.copyOf(entries);
        Entry first = entries.get(0);
        for (Entry entry : entries) {
            String pair = "The models " + Words.quote(first.name) + " and " + Words.quote(entry.name);
            if (!entry.fit.sample().fingerprint().equals(first.fit.sample().fingerprint())) {
                throw new InputException(
                        pair + " were fitted to different data (" + describe(first) + "; " + describe(entry)
                                + "), so their criteria cannot be compared. Fit both to the same response in the same rows and order;"
                                + " a covariate with gaps leaves rows out.");
            }
            boolean oneCounts =
                    entry.fit.sample().discrete() != first.fit.sample().discrete();
            if (!oneCounts && entry.fit.sample().masses() != first.fit.sample().masses()) {
                throw new InputException(
                        pair
                                + " differ in whether values at a limit, such as zero, have a probability, which cannot be compared with a density."
                                + " Fit with no --family, which scores the families on one measure, or use cross-validate and compare the RMSE.");
            }
            if (oneCounts && !isWide((entry.fit.sample().discrete() ? first : entry).fit)) {
                throw new InputException(
                        pair + " treat the response one as counts and one as continuous, and a probability"
                                + " cannot be compared with a density. Use cross-validate and compare the RMSE.");
            }
        }
    }

    /** Whether each density is so flat that it is the probability of the whole number that it rounds to. */
    private static boolean isWide(Fit continuous) {
        return continuous
                .pointwise()
                .filter(pointwise -> StatUtils.max(pointwise.logCpo()) < Math.log(0.2))
                .isPresent();
    }

    private static String describe(Entry entry) {
        return Words.quote(entry.fit.overview().response()) + " in "
                + Words.count(entry.fit.sample().rows().length, "feature");
    }

    /** Best first. */
    public List<Entry> ranking(Criterion criterion) {
        double sign = criterion == Criterion.LPML ? -1 : 1;
        return entries.stream()
                .sorted(Comparator.comparingDouble(entry -> sign * entry.total(criterion)))
                .toList();
    }

    public Difference difference(Entry entry, Criterion criterion) {
        double[] gaps = Vectors.plus(
                criterion.shares(entry.pointwise()),
                -1,
                criterion.shares(ranking(criterion).get(0).pointwise()));
        return new Difference(Math.abs(Arrays.stream(gaps).sum()), Math.sqrt(gaps.length * StatUtils.variance(gaps)));
    }

    /** In sentences. It rests on LPML, which judges each model by predictions of data it has not seen. */
    public List<String> verdict() {
        List<Entry> ranking = ranking(Criterion.LPML);
        List<String> sentences =
                new ArrayList<>(List.of(Words.quote(ranking.get(0).name) + " predicts left-out features best."));
        boolean anyClose = false;
        for (Entry entry : ranking.subList(1, ranking.size())) {
            Difference difference = difference(entry, Criterion.LPML);
            boolean clear = difference.behind > Math.max(NEGLIGIBLE, CLEAR * difference.standardError);
            anyClose |= !clear;
            sentences.add(Words.quote(entry.name)
                    + (clear ? " is clearly worse" : " cannot be told apart from it")
                    + String.format(
                            Locale.ROOT,
                            ": its LPML is %.1f lower, with a standard error of %.1f.",
                            difference.behind,
                            difference.standardError));
        }
        if (anyClose) {
            sentences.add(
                    "Among models that cannot be told apart, prefer the simplest, and check that your conclusion holds in each.");
        }
        List<String> dissent = Stream.of(Criterion.DIC, Criterion.WAIC)
                .filter(criterion -> !ranking(criterion).get(0).name.equals(ranking.get(0).name))
                .map(criterion -> criterion.title + " prefers "
                        + Words.quote(ranking(criterion).get(0).name))
                .toList();
        sentences.add(
                dissent.isEmpty()
                        ? "DIC and WAIC agree on the best."
                        : String.join(" and ", dissent)
                                + "; these two flatter models that follow single features closely.");
        return sentences;
    }

    /** The fits' own warnings, since a fit that failed can still come first. */
    public List<String> warnings() {
        List<String> warnings = new ArrayList<>();
        int size = entries.get(0).fit.sample().rows().length;
        if (size < FEW_OBSERVATIONS) {
            warnings.add(
                    "With only " + size + " features, the standard errors of the differences are themselves rough.");
        }
        entries.forEach(entry -> entry.fit.warnings().forEach(warning -> warnings.add(entry.name + ": " + warning)));
        return warnings;
    }

    public JsonObject toJson() {
        JsonObject ranking = new JsonObject();
        Arrays.stream(Criterion.values())
                .forEach(criterion -> ranking.put(
                        criterion.key,
                        ranking(criterion).stream().map(Entry::name).toList()));
        if (entries.stream().allMatch(entry -> entry.fit.leftOut().isPresent())) {
            ranking.put(
                    "looRmse",
                    entries.stream()
                            .sorted(Comparator.comparingDouble(
                                    entry -> entry.fit.leftOut().orElseThrow().rmse()))
                            .map(Entry::name)
                            .toList());
        }
        return new JsonObject()
                .put("verdict", String.join(" ", verdict()))
                .put("best", ranking(Criterion.LPML).get(0).name)
                .put("ranking", ranking)
                .put("models", entries.stream().map(this::toJson).toList())
                .put(
                        "observations",
                        entries.get(0).fit.overview().observations().toJson());
    }

    private JsonObject toJson(Entry entry) {
        JsonObject differences = new JsonObject();
        for (Criterion criterion : Criterion.values()) {
            differences.put(criterion.key, difference(entry, criterion).toJson());
        }
        Summary summary = entry.fit.overview();
        return new JsonObject()
                .put("name", entry.name)
                .put("formula", summary.formula())
                .put("family", summary.family())
                .put("criteria", JsonObject.ofNumbers(summary.criteria()))
                .put("differences", differences);
    }
}
