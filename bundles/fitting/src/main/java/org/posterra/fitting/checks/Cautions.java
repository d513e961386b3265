package org.posterra.fitting.checks;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.posterra.core.Words;
import org.posterra.model.Estimate;
import org.posterra.model.Inference;
import org.posterra.model.Model;
import org.posterra.model.Pointwise;
import org.posterra.model.coding.Regressors;
import org.posterra.model.data.Column;
import org.posterra.model.data.Table;
import org.posterra.model.family.Link;
import org.posterra.model.family.Observations;
import org.posterra.model.formula.Variables;
import org.posterra.model.term.Reaching;

/** Signs that a fit, though it can be computed, should not be taken at face value. */
public final class Cautions {
    private static final int FEW_ROWS = 5;
    /** A coefficient whose posterior keeps this share of its prior's standard deviation has learnt little. */
    private static final double MOSTLY_PRIOR = 0.4;

    private static final double TAIL = 0.005;
    private static final int MOST_NAMED = 5;

    private Cautions() {}

    public static List<String> beforeFitting(Model model) {
        Table table = model.response().table();
        Observations observations = model.observations();
        if (sharedExtreme(observations, IntStream.range(0, table.rows()).toArray())
                .isPresent()) {
            return List.of("Every value of " + Words.quote(model.response().name()) + " is at the same extreme, so the"
                    + " data only bound the risk: the estimates and the map rest on the priors.");
        }
        List<String> warnings = new ArrayList<>();
        for (Regressors.Part part : model.fixed().regressors().parts()) {
            Column column = Variables.categories(part.variable(), table);
            boolean isSwitch = part.levels().isEmpty()
                    && IntStream.range(0, table.rows())
                            .allMatch(row -> column.number(row) == 0 || column.number(row) == 1);
            List<String> levels = isSwitch ? List.of("0", "1") : part.levels();
            if (!levels.isEmpty()) {
                warnings.addAll(thinLevels(part.label(), levels, column, model));
            }
        }
        return warnings;
    }

    private static List<String> thinLevels(String label, List<String> levels, Column column, Model model) {
        int[] codes = IntStream.range(0, model.response().size())
                .map(column.codes(levels))
                .toArray();
        List<String> warnings = new ArrayList<>();
        for (int level = 0; level < levels.size(); level++) {
            int code = level;
            int[] rows = IntStream.range(0, codes.length)
                    .filter(row -> codes[row] == code)
                    .toArray();
            String start = "Level " + Words.quote(levels.get(level)) + " of " + Words.quote(label) + " has ";
            Optional<String> extreme = sharedExtreme(model.observations(), rows);
            if (rows.length > 0 && extreme.isPresent()) {
                warnings.add(start + "the " + extreme.get() + " possible response in all of its "
                        + Words.count(rows.length, "feature")
                        + " (separation): only a prior keeps its effect finite, and a likelihood fit is unreliable."
                        + " Merge it with another level, or set a prior.");
            } else if (rows.length < FEW_ROWS) {
                warnings.add(start + "only " + Words.count(rows.length, "feature") + ", so its effect is poorly known."
                        + " Consider merging it with another level.");
            }
        }
        return firstFew(warnings, "levels of " + Words.quote(label) + " have too little data");
    }

    private static Optional<String> sharedExtreme(Observations observations, int[] rows) {
        int sum = Arrays.stream(rows).map(observations::extreme).sum();
        return Math.abs(sum) == rows.length ? Optional.of(sum < 0 ? "lowest" : "highest") : Optional.empty();
    }

    public static List<String> afterFitting(Inference inference, boolean bayesian) {
        Model model = inference.model();
        List<String> mostlyPrior = new ArrayList<>();
        for (int j = 0; bayesian && j < model.fixed().names().size(); j++) {
            Estimate estimate = inference.parameters().get(j);
            if (estimate.sd() > MOSTLY_PRIOR * model.fixed().priorSd(j)) {
                mostlyPrior.add("The data say little about " + Words.quote(estimate.name()) + ": its interval, "
                        + Words.number(estimate.q025()) + " to " + Words.number(estimate.q975())
                        + ", is largely its prior's.");
            }
        }
        List<String> warnings = new ArrayList<>(firstFew(mostlyPrior, "coefficients rest largely on their priors"));
        for (int t = 0; t < model.terms().size(); t++) {
            warnings.addAll(model.terms().get(t).warnings(model.thetaOf(t, inference.theta())));
        }
        if (model.observations().hasHeavyTails()
                && inference.posterior().mean().length == model.design().size()) {
            Outliers.of(
                            model,
                            inference.theta(),
                            model.eta(inference.posterior().mean()))
                    .warning(model.family())
                    .ifPresent(warnings::add);
        }
        if (!bayesian) {
            longRange(inference).ifPresent(warnings::add);
        }
        inference
                .extras()
                .pointwise()
                .flatMap(pointwise -> surprises(pointwise, model))
                .ifPresent(warnings::add);
        return warnings;
    }

    /**
     * Whether it is worth trying other families: the leave-one-out probabilities are not uniform, or latent terms stand in for
     * a spread that the family lacks, or a response that is never negative reaches zero or is fitted below it.
     */
    public static boolean doubtsFamily(Inference inference) {
        Model model = inference.model();
        Optional<Pointwise> pointwise = inference.extras().pointwise();
        if (pointwise.isEmpty() || model.observations().baseline().isPresent()) {
            return false;
        }
        int size = model.response().size();
        double gap = 0;
        for (double level : new double[] {0.02, 0.1, 0.25, 0.5, 0.75, 0.9, 0.98}) {
            double below = IntStream.range(0, size)
                    .mapToDouble(row -> Pointwise.pitShare(
                            pointwise.get().pitBelow()[row], pointwise.get().pit()[row], 0, level))
                    .sum();
            gap = Math.max(gap, Math.abs(below / size - level) / Math.sqrt(level * (1 - level)));
        }
        boolean overworked = model.observations().hyperparameters().isEmpty()
                && inference.criteria().getOrDefault("pd", 0.0) > 0.4 * size;
        boolean negative = model.design().link() == Link.IDENTITY
                && model.response().least() >= 0
                && (model.response().least() == 0
                        || StatUtils.min(model.eta(inference.posterior().mean())) < 0);
        return gap > 0.05 + 2 / Math.sqrt(size) || overworked || negative;
    }

    /** A field that reaches across a fifth of the data has few independent parts, and its estimated variance is then too low. */
    private static Optional<String> longRange(Inference inference) {
        Model model = inference.model();
        return IntStream.range(0, model.terms().size())
                .filter(t -> model.terms().get(t) instanceof Reaching field
                        && model.design().hasField()
                        && field.reach(model.thetaOf(t, inference.theta()))
                                > model.response().table().sites().extent() / 5)
                .boxed()
                .findFirst()
                .map(
                        term ->
                                "The field reaches across much of the data, and this method treats its range and variance as known. So the intervals"
                                        + " of the intercept, and of covariates that vary smoothly over the map, are too narrow. Those of a Bayesian --method allow for that.");
    }

    /** Compares how many observations fall outside their 99% leave-one-out intervals with the 1% that should. */
    private static Optional<String> surprises(Pointwise pointwise, Model model) {
        int[] found = IntStream.range(0, pointwise.pit().length)
                .filter(row -> pointwise.pit()[row] < TAIL || pointwise.pitBelow()[row] > 1 - TAIL)
                .toArray();
        double expected = 2 * TAIL * pointwise.pit().length;
        if (found.length <= 2 * expected + 3 * Math.sqrt(expected) + 1) {
            return Optional.empty();
        }
        return Optional.of(found.length + " of " + pointwise.pit().length + " features lie outside their 99% predictive"
                + " intervals (" + model.response().table().features(found) + "), where " + Words.number(expected)
                + " are expected. The data vary more than the model allows, so its intervals are too narrow. Try a"
                + " family with more spread, an iid() term or further covariates.");
    }

    private static List<String> firstFew(List<String> warnings, String theRest) {
        return warnings.size() <= MOST_NAMED + 1
                ? warnings
                : Stream.concat(
                                warnings.stream().limit(MOST_NAMED),
                                Stream.of((warnings.size() - MOST_NAMED) + " more " + theRest + "."))
                        .toList();
    }
}
