package org.posterra.kriging;

import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.DoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.univariate.BrentOptimizer;
import org.apache.commons.math3.optim.univariate.SearchInterval;
import org.apache.commons.math3.optim.univariate.UnivariateObjectiveFunction;
import org.posterra.core.InputException;
import org.posterra.core.Words;
import org.posterra.model.data.Column;
import org.posterra.numeric.Correlation;
import org.posterra.numeric.Vectors;
import org.posterra.space.covariance.Covariance;

/**
 * What the user asked for: a whole model, or shapes to fit by weighted least squares.
 *
 * @param shapes the candidates, if no model is fixed
 */
public record VariogramChoice(Optional<VariogramModel> fixed, List<Correlation> shapes) {
    private static final List<String> NAMES =
            List.of(Correlation.SPHERICAL, Correlation.EXPONENTIAL, Correlation.GAUSSIAN, Correlation.MATERN);
    private static final List<String> PARAMETERS = List.of("nugget", "partialSill", "range");
    private static final int FEWEST_BINS = 3;
    private static final int TRIED_RANGES = 80;

    /** A model that is smooth at the origin gets at least this share of its sill as nugget, or kriging with it is wild. */
    private static final double SMOOTH_NUGGET = 1e-3;

    /** Reads {@code auto}, a model's name, or a name with its nugget, partialSill and range. */
    public static VariogramChoice parse(String text) {
        Matcher form = Pattern.compile("(\\w++)(?:\\(([^()]*+)\\))?").matcher(text.replaceAll("\\s", ""));
        String name = form.matches() ? form.group(1).toLowerCase(Locale.ROOT) : "";
        if (!name.equals("auto") && !NAMES.contains(name)) {
            throw fault(text, "it must be auto or one of " + Words.list(NAMES));
        }
        Map<String, Double> given = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        for (String setting : form.group(2) == null || form.group(2).isEmpty()
                ? new String[0]
                : form.group(2).split(",", -1)) {
            String[] parts = setting.split("=", 2);
            double value = parts.length == 2 ? Column.parse(parts[1]) : Double.NaN;
            if (!(value >= 0 && value < 1e100) || given.put(parts[0], value) != null) {
                throw fault(
                        text,
                        Words.quote(setting) + " is repeated, or is not a name with a number that is not negative");
            }
        }
        Optional<Double> smoothness =
                Optional.ofNullable(name.equals(Correlation.MATERN) ? given.remove("smoothness") : null);
        if (smoothness.filter(value -> value < 0.3 || value > 2.5).isPresent()) {
            throw fault(text, "the smoothness must be from 0.3 to 2.5");
        }
        if (given.isEmpty()) {
            return new VariogramChoice(
                    Optional.empty(),
                    NAMES.stream()
                            .filter(known -> name.equals("auto") || name.equals(known))
                            .flatMap(known -> (known.equals(Correlation.MATERN)
                                            ? smoothness.map(Stream::of).orElse(Stream.of(1.0, 1.5, 2.5))
                                            : Stream.of(1.0))
                                    .map(shape -> new Correlation(known, shape)))
                            .toList());
        }
        double[] values = PARAMETERS.stream()
                .mapToDouble(parameter -> given.getOrDefault(parameter, Double.NaN))
                .toArray();
        if (name.equals("auto") || given.size() != values.length || !(values[0] + values[1] > 0 && values[2] > 0)) {
            throw fault(
                    text,
                    "a fixed model needs a name and just nugget, partialSill and range, with a sill and a range above zero");
        }
        return new VariogramChoice(
                Optional.of(new VariogramModel(
                        values[0],
                        new Covariance(new Correlation(name, smoothness.orElse(1.5)), values[1], values[2]))),
                List.of());
    }

    private static InputException fault(String text, String problem) {
        return new InputException("The --variogram " + Words.quote(text) + " cannot be used: " + problem
                + ". An example is spherical(nugget=0.05,partialSill=0.2,range=800).");
    }

    /** The fixed model, or each shape fitted, best first. */
    public List<VariogramModel> models(Variogram variogram) {
        if (fixed.isEmpty() && variogram.bins().size() < FEWEST_BINS) {
            throw new InputException(
                    "The variogram has pairs in only "
                            + Words.count(variogram.bins().size(), "bin") + ", and fitting a model needs " + FEWEST_BINS
                            + ". Use a longer --cutoff or a narrower --width, both in metres, or give the whole model with --variogram.");
        }
        return fixed.map(List::of)
                .orElseGet(() -> shapes.stream()
                        .map(shape -> fit(variogram, shape))
                        .sorted(Comparator.comparingDouble(model -> model.weightedError(variogram)))
                        .toList());
    }

    /**
     * As {@link #models}, with those that no indicator can have put last. An indicator's variogram obeys the triangle
     * inequality, gamma(2h) at most 2 gamma(h); kriging with a smoother one overshoots 0 and 1.
     */
    public List<VariogramModel> indicatorModels(Variogram variogram) {
        return models(variogram).stream()
                .sorted(Comparator.comparing(model -> IntStream.rangeClosed(1, TRIED_RANGES)
                        .mapToDouble(k -> 2 * model.covariance().range() * k / TRIED_RANGES)
                        .anyMatch(h -> model.at(2 * h) > 2 * model.at(h))))
                .toList();
    }

    /** The error has several minima in the range, so a scan comes before the search. */
    private static VariogramModel fit(Variogram variogram, Correlation shape) {
        double reach = shape.reach(0.05);
        double least = Math.log(variogram.bins().get(0).distance() / reach);
        double step =
                (Math.log(10 * variogram.bins().get(variogram.bins().size() - 1).distance() / reach) - least)
                        / TRIED_RANGES;
        DoubleFunction<VariogramModel> at = position -> sills(variogram, shape, Math.exp(least + position * step));
        int best = IntStream.rangeClosed(0, TRIED_RANGES)
                .boxed()
                .min(Comparator.comparingDouble(k -> at.apply(k).weightedError(variogram)))
                .orElseThrow();
        return at.apply(new BrentOptimizer(1e-10, 1e-8)
                .optimize(
                        new MaxEval(1000),
                        GoalType.MINIMIZE,
                        new UnivariateObjectiveFunction(
                                position -> at.apply(position).weightedError(variogram)),
                        new SearchInterval(Math.max(0, best - 1), Math.min(TRIED_RANGES, best + 1), best))
                .getPoint());
    }

    /** At a given range the model is linear in its two sills, which must not be negative. */
    private static VariogramModel sills(Variogram variogram, Correlation shape, double range) {
        double floor = List.of(Correlation.GAUSSIAN, Correlation.MATERN).contains(shape.name()) ? SMOOTH_NUGGET : 0;
        double[] sums = new double[5];
        for (Variogram.Bin bin : variogram.bins()) {
            double rise = 1 + floor - shape.at(bin.distance() / range);
            Vectors.addScaled(sums, VariogramModel.weight(bin), new double[] {
                1, rise, rise * rise, bin.gamma(), rise * bin.gamma()
            });
        }
        double sill = (sums[0] * sums[4] - sums[1] * sums[3]) / (sums[0] * sums[2] - sums[1] * sums[1]);
        return Stream.of(new double[] {sums[3] / sums[0], 0}, new double[] {0, sums[4] / sums[2]}, new double[] {
                    (sums[3] - sill * sums[1]) / sums[0], sill
                })
                .filter(pair -> pair[0] >= 0 && pair[1] >= 0 && Double.isFinite(pair[0] + pair[1]))
                .map(pair -> new VariogramModel(pair[0] + floor * pair[1], new Covariance(shape, pair[1], range)))
                .min(Comparator.comparingDouble(model -> model.weightedError(variogram)))
                .orElseThrow();
    }
}
