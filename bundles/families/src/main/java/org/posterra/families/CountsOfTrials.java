package org.posterra.families;

import java.util.Arrays;
import org.posterra.core.Words;
import org.posterra.model.data.Column;
import org.posterra.model.family.Link;
import org.posterra.model.family.Observations;
import org.posterra.model.family.Response;
import org.posterra.numeric.RisingFactorial;

/** What the binomial and beta-binomial share: checked counts of successes out of trials. */
abstract class CountsOfTrials implements Observations {
    final double[] successes;
    final double[] trials;
    final double[] logChoose;
    final Link link;
    private final double centre;

    CountsOfTrials(Response response, Link link, String family) {
        this.successes = response.values();
        this.trials = response.trials();
        this.link = link;
        String trialsName = Words.quote(response.trialsName().orElse(""));
        response.table()
                .refuse(
                        row -> !Response.isCount(trials[row]),
                        row -> "Attribute " + trialsName + " is " + Column.label(trials[row]),
                        "the number of trials must be a whole number that is not negative.");
        response.require(
                Response::isCount,
                "the " + family + " family needs counts: whole numbers that are not negative. For a proportion,"
                        + " give its count as the response and its total as --trials.");
        response.table()
                .refuse(
                        row -> successes[row] > trials[row],
                        row -> response.describe(row)
                                + response.trialsName()
                                        .map(name -> " but " + trialsName + " is " + Column.label(trials[row]))
                                        .orElse(""),
                        response.trialsName().isPresent()
                                ? "a count cannot exceed its number of trials. Correct the values, or check that the response"
                                        + " and --trials are not swapped."
                                : "without --trials the response must be 0 or 1. Name the attribute that holds the number of"
                                        + " trials with --trials.");
        logChoose = new double[trials.length];
        Arrays.setAll(
                logChoose,
                row -> RisingFactorial.logFactorial(trials[row])
                        - RisingFactorial.logFactorial(successes[row])
                        - RisingFactorial.logFactorial(trials[row] - successes[row]));
        double pooled =
                (Arrays.stream(successes).sum() + 0.5) / (Arrays.stream(trials).sum() + 1);
        centre = link.apply(pooled) - Arrays.stream(response.offset()).average().orElse(0);
    }

    @Override
    public double centre() {
        return centre;
    }

    @Override
    public boolean isDiscrete() {
        return true;
    }

    @Override
    public int extreme(int row) {
        return successes[row] == 0 ? -1 : successes[row] == trials[row] ? 1 : 0;
    }
}
