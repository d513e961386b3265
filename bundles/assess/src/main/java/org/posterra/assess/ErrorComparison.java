package org.posterra.assess;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.apache.commons.math3.stat.StatUtils;
import org.posterra.core.InputException;
import org.posterra.core.Words;
import org.posterra.core.json.JsonObject;
import org.posterra.model.LeftOut;
import org.posterra.numeric.Vectors;

/**
 * Methods with no likelihood in common, ranked by the root mean square of their leave-one-out errors over the features
 * that all of them predict. The standard error of a difference comes from the paired squared errors.
 */
public final class ErrorComparison {
    private static final int FEWEST_COMMON = 5;

    private final List<Contender> contenders;
    private final int[] common;

    public ErrorComparison(List<Contender> contenders) {
        Contender first = contenders.get(0);
        for (Contender contender : contenders) {
            if (!errors(contender).source().equals(errors(first).source())) {
                throw new InputException(
                        "The models " + Words.quote(first.name()) + " and " + Words.quote(contender.name())
                                + " were fitted to different data, so their errors cannot"
                                + " be compared. Give both the same layer, and make a kriging threshold and side match the yes/no response.");
            }
        }
        common = Arrays.stream(errors(first).rows())
                .filter(row -> contenders.stream()
                        .allMatch(contender ->
                                Arrays.binarySearch(errors(contender).rows(), row) >= 0))
                .toArray();
        if (common.length < FEWEST_COMMON) {
            throw new InputException("Only " + Words.count(common.length, "feature")
                    + " are predicted by every model. With lag(), edge=mean keeps them all.");
        }
        this.contenders = contenders.stream()
                .sorted(Comparator.comparingDouble(this::rmse))
                .toList();
    }

    private static LeftOut errors(Contender contender) {
        return contender
                .leftOut()
                .orElseThrow(() -> new InputException("The model " + Words.quote(contender.name())
                        + " has no leave-one-out predictions, so it cannot be compared"
                        + " here. Fit it with --method inla or mcmc; likelihood fits have their AIC in summary.json."));
    }

    private double[] squares(Contender contender) {
        LeftOut own = errors(contender);
        return Arrays.stream(common)
                .mapToDouble(row -> Math.pow(own.errors()[Arrays.binarySearch(own.rows(), row)], 2))
                .toArray();
    }

    /** Best first. */
    public List<Contender> ranking() {
        return contenders;
    }

    public double rmse(Contender contender) {
        return Math.sqrt(StatUtils.mean(squares(contender)));
    }

    public Comparison.Difference difference(Contender contender) {
        Contender best = contenders.get(0);
        double error =
                Math.sqrt(StatUtils.variance(Vectors.plus(squares(contender), -1, squares(best))) / common.length);
        return new Comparison.Difference(
                rmse(contender) - rmse(best), error / Math.max(Double.MIN_NORMAL, rmse(contender) + rmse(best)));
    }

    /** In sentences. */
    public List<String> verdict() {
        List<String> sentences = new ArrayList<>(
                List.of(Words.quote(contenders.get(0).name()) + " predicts left-out features best, with an RMSE of "
                        + Words.number(rmse(contenders.get(0))) + "."));
        for (Contender contender : contenders.subList(1, contenders.size())) {
            Comparison.Difference difference = difference(contender);
            sentences.add(Words.quote(contender.name())
                    + (difference.behind() > 2 * difference.standardError()
                            ? " is clearly worse"
                            : " cannot be told apart from it")
                    + ": its RMSE is " + Words.number(difference.behind()) + " higher, with a standard error of "
                    + Words.number(difference.standardError()) + ".");
        }
        return sentences;
    }

    public List<String> warnings() {
        List<String> warnings = new ArrayList<>();
        if (contenders.stream().anyMatch(contender -> errors(contender).rows().length > common.length)) {
            warnings.add("The errors are those of the " + common.length + " features that every model predicts.");
        }
        contenders.forEach(
                contender -> contender.warnings().forEach(warning -> warnings.add(contender.name() + ": " + warning)));
        return warnings;
    }

    public JsonObject toJson() {
        return new JsonObject()
                .put("verdict", String.join(" ", verdict()))
                .put("best", contenders.get(0).name())
                .put(
                        "ranking",
                        new JsonObject()
                                .put(
                                        "looRmse",
                                        contenders.stream().map(Contender::name).toList()))
                .put(
                        "models",
                        contenders.stream()
                                .map(contender -> new JsonObject()
                                        .put("name", contender.name())
                                        .put("description", contender.description())
                                        .put("criteria", new JsonObject().put("looRmse", rmse(contender)))
                                        .put(
                                                "differences",
                                                new JsonObject()
                                                        .put(
                                                                "looRmse",
                                                                difference(contender)
                                                                        .toJson())))
                                .toList())
                .put("observations", new JsonObject().put("used", common.length));
    }
}
