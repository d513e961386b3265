package org.posterra.assess;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.IntPredicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.posterra.core.InputException;
import org.posterra.core.Progress;
import org.posterra.core.Words;
import org.posterra.fitting.Fitter;
import org.posterra.fitting.building.ModelBuilder;
import org.posterra.model.Estimate;
import org.posterra.model.Fit;
import org.posterra.model.ModelRequest;
import org.posterra.model.Pointwise;
import org.posterra.model.data.Table;
import org.posterra.model.family.Likelihood;
import org.posterra.model.family.Observations;
import org.posterra.model.family.Response;
import org.posterra.model.predictive.Predictive;
import org.posterra.numeric.Normal;
import org.posterra.numeric.Vectors;
import org.posterra.predict.Predictions;
import org.posterra.predict.Predictor;
import org.posterra.predict.Quantity;
import org.posterra.predict.Statistic;

/**
 * Refits a model with each fold's responses hidden, and scores its predictions of them. The hidden rows stay in the
 * table, so meshes and graphs cover them and they keep their offsets and trials. Arrays have one value for each
 * observation, NaN where it could not be predicted.
 */
public final class CrossValidation {
    /** The weight on each of the 2.5% and 97.5% points that, with the rest on the median, gives a normal's variance. */
    private static final double TAIL_WEIGHT = 1 / (2 * Normal.Z_975 * Normal.Z_975);

    private final ModelBuilder.Built whole;
    private final int[] fold;
    private boolean forecasts;
    private final Map<Statistic, double[]> predictions = new EnumMap<>(Statistic.class);
    private final double[] logDensity;
    private final double[] pit;
    private final double[] pitBelow;
    private final Map<String, List<Integer>> foldWarnings = new LinkedHashMap<>();

    /** Takes the model built on all the rows, and each of its observations' fold. */
    public CrossValidation(ModelBuilder.Built whole, int[] fold) {
        if (whole.family().isSurvival()) {
            throw new InputException(
                    "Cross-validation is not for times to an event. Rank such fits with compare, whose LPML leaves out each feature in turn.");
        }
        if (!whole.model().isPlain()
                || whole.model().response().table().support().isPresent()) {
            throw new InputException(
                    "Cross-validation is not for censored values, events or sums over areas. Rank such fits with compare, or by their logMarginalLikelihood.");
        }
        this.whole = whole;
        this.fold = fold;

        logDensity = blank();
        pit = blank();
        pitBelow = blank();
    }

    /** Each fold is then predicted from the earlier ones alone. */
    public CrossValidation forecasting() {
        forecasts = true;
        return this;
    }

    private double[] blank() {
        return DoubleStream.generate(() -> Double.NaN).limit(fold.length).toArray();
    }

    public CrossValidation run(
            Fitter fitter, ModelRequest request, Table table, OptionalDouble threshold, Progress progress) {
        int folds = Arrays.stream(fold).max().orElse(0) + 1;
        String response =
                table.resolve(request.formula().response().attributes().get(0)).orElseThrow();
        // Left to itself, a fold might choose another family than the whole data would.
        ModelRequest same = new ModelRequest(
                request.formula(),
                Optional.of(whole.family().name()),
                request.link(),
                request.trials(),
                request.priors(),
                request.boundary(),
                request.areas(),
                request.options());
        for (int k = 0; k < folds; k++) {
            int current = k;
            int[] held = IntStream.range(0, fold.length)
                    .filter(i -> fold[i] == current)
                    .toArray();
            int[] rows = Arrays.stream(held).map(i -> whole.rows()[i]).toArray();
            int[] hidden = forecasts
                    ? IntStream.range(0, fold.length)
                            .filter(i -> fold[i] >= current)
                            .map(i -> whole.rows()[i])
                            .toArray()
                    : rows;
            Table training = table.with(
                    response,
                    table.column(response).hiding(table.rows(), row -> Arrays.binarySearch(hidden, row) >= 0));
            Progress part = progress.part((double) k / folds, (k + 1.0) / folds);
            Fit fit;
            try {
                fit = fitter.fit(same, training, design -> Predictor.check(design, Quantity.RESPONSE, threshold), part);
            } catch (InputException e) {
                throw new InputException(
                        "Without fold " + (k + 1) + " the model cannot be fitted. " + e.getMessage(), e);
            }
            Predictions predicted = new Predictor(fit, Quantity.RESPONSE, threshold).fitted(table.select(rows), part);
            predicted.statistics().forEach(statistic -> predictions.putIfAbsent(statistic, blank()));
            predictions.forEach((statistic, all) -> IntStream.range(0, held.length)
                    .forEach(h -> all[held[h]] = predicted.get(statistic)[h]));
            score(fit, held);
            fit.presence().ifPresent(any -> addPresence(held));
            Stream.concat(fit.warnings().stream(), predicted.tally().featureWarnings().stream())
                    .filter(warning -> !whole.warnings().contains(warning) && !warning.contains(ModelBuilder.LEFT_OUT))
                    .forEach(warning -> foldWarnings
                            .computeIfAbsent(warning, key -> new ArrayList<>())
                            .add(current + 1));
        }
        return this;
    }

    /** The family's parameter is integrated over three points, taken as independent of eta. */
    private void score(Fit fit, int[] held) {
        Observations observations = whole.model().observations();
        List<Likelihood> likelihoods = Stream.<ToDoubleFunction<Estimate>>of(
                        Estimate::q025, Estimate::q50, Estimate::q975)
                .map(quantile -> observations.at(observations.hyperparameters().stream()
                        .mapToDouble(own -> own.scale()
                                .internal(quantile.applyAsDouble(
                                        fit.parameter(own.name()).orElseThrow())))
                        .toArray()))
                .toList();
        double[] weights = {TAIL_WEIGHT, 1 - 2 * TAIL_WEIGHT, TAIL_WEIGHT};
        for (int i : held) {
            double mean = get(Statistic.ETA_MEAN)[i];
            if (Double.isNaN(mean + get(Statistic.ETA_SD)[i])) {
                continue;
            }
            double[] logs = new double[weights.length];
            pit[i] = 0;
            for (int q = 0; q < weights.length; q++) {
                double variance =
                        Math.max(Math.pow(get(Statistic.ETA_SD)[i], 2), Math.pow(1e-8 * observations.spread(), 2));
                Predictive predictive = new Predictive(observations, likelihoods.get(q), i, mean, variance);
                double peak = predictive.peak();
                logs[q] = Math.log(weights[q]) + predictive.logDensity(peak);
                pit[i] += weights[q] * predictive.pit(peak);
            }
            logDensity[i] = Vectors.logSumExp(logs);
            pitBelow[i] = Math.max(0, pit[i] - (observations.hasMass(i) ? Math.exp(logDensity[i]) : 0));
        }
    }

    /** For a family in two parts, whose second has been scored. */
    private void addPresence(int[] held) {
        for (int i : held) {
            double present = get(Statistic.PRESENCE)[i];
            boolean above = whole.model().response().values()[i] > 0;
            logDensity[i] += Math.log(above ? present : 1 - present);
            pit[i] = 1 - present + (above ? present * pit[i] : 0);
            pitBelow[i] = above ? 1 - present + present * pitBelow[i] : 0;
        }
    }

    public List<Statistic> statistics() {
        return List.copyOf(predictions.keySet());
    }

    public double[] get(Statistic statistic) {
        return Objects.requireNonNull(predictions.get(statistic));
    }

    public double[] logDensity() {
        return logDensity;
    }

    public double[] pit() {
        return pit;
    }

    public double[] pitBelow() {
        return pitBelow;
    }

    /** Each response per trial, less its predicted mean. */
    public double[] errors() {
        Response response = whole.model().response();
        return IntStream.range(0, fold.length)
                .mapToDouble(i -> response.values()[i] / response.trials()[i] - get(Statistic.MEAN)[i])
                .toArray();
    }

    /** The observations that were predicted. */
    public int[] scored() {
        return IntStream.range(0, fold.length)
                .filter(i -> !Double.isNaN(logDensity[i]))
                .toArray();
    }

    /** Of the observations in some folds. */
    public Scores scores(IntPredicate inFold) {
        int[] chosen = Arrays.stream(scored()).filter(i -> inFold.test(fold[i])).toArray();
        double[] errors = errors();
        double[] scores = Arrays.stream(chosen).mapToDouble(i -> -logDensity[i]).toArray();
        return new Scores(
                Math.sqrt(Arrays.stream(chosen)
                        .mapToDouble(i -> errors[i] * errors[i])
                        .average()
                        .orElse(Double.NaN)),
                StatUtils.mean(scores),
                Math.sqrt(StatUtils.variance(scores) / scores.length),
                coverage(chosen, 50),
                coverage(chosen, 80),
                coverage(chosen, 95));
    }

    private double coverage(int[] chosen, int percent) {
        double tail = (100 - percent) / 200.0;
        return Arrays.stream(chosen)
                .mapToDouble(i -> Pointwise.pitShare(pitBelow[i], pit[i], tail, 1 - tail))
                .average()
                .orElse(Double.NaN);
    }

    /** Each fold's size and scores. */
    public List<ValidationSummary.Fold> folds() {
        return IntStream.rangeClosed(0, Arrays.stream(fold).max().orElse(0))
                .mapToObj(k -> new ValidationSummary.Fold(
                        k + 1, (int) Arrays.stream(fold).filter(own -> own == k).count(), scores(own -> own == k)))
                .toList();
    }

    /** What went wrong in the folds, each warning once. */
    public List<String> warnings() {
        return foldWarnings.entrySet().stream()
                .map(entry -> "In fold "
                        + Words.list(
                                entry.getValue().stream().map(String::valueOf).toList()) + ": " + entry.getKey())
                .toList();
    }
}
