package org.posterra.terms.matern;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.posterra.model.Estimate;
import org.posterra.model.Summary;
import org.posterra.model.explanation.Wording;

/** What a report says of a fitted {@link Spde}. */
record MaternFindings(String label, Summary summary, Wording wording) {
    private static final String BEYOND = ". Further than that from the data, the map shows little but the average.";

    List<String> sentences() {
        boolean passing = summary.details()
                .find("time")
                .filter(time -> time.text("term").equals(label))
                .isPresent();
        return passing ? ofPeriods() : ofLasting();
    }

    private List<String> ofPeriods() {
        List<String> sentences = new ArrayList<>();
        summary.parameter(label + ".range")
                .ifPresent(range -> sentences.add(
                        "Within one period, places depart from the trend together up to about " + reach(range) + "."));
        summary.parameter(Spde.NAME + ".rho")
                .ifPresent(rho -> sentences.add(
                        "From one period to the next that pattern has a correlation of " + wording.number(rho.q50())
                                + " (95% interval " + wording.interval(rho.q025(), rho.q975()) + ")."));
        return sentences;
    }

    private List<String> ofLasting() {
        List<String> sentences = new ArrayList<>();
        Optional<Estimate> broad = summary.parameter(Spde.BROAD + ".range");
        summary.parameter(Spde.NAME + ".range")
                .ifPresent(range -> sentences.add(
                        "Places resemble each other up to about " + reach(range) + (broad.isPresent() ? "." : BEYOND)));
        broad.ifPresent(range -> sentences.add(
                "On top of that lies a broad pattern, which links places up to about " + reach(range) + BEYOND));
        summary.details()
                .find("field")
                .filter(field -> field.has("broadGain"))
                .ifPresent(field -> sentences.add(
                        broad.isPresent()
                                ? "The broad field was added because the data call for it: in a trial it raised the log likelihood by "
                                        + Math.round(field.number("broadGain")) + "."
                                : "A second, broad field was tried, and the data do not call for it."));
        double broadSigma =
                summary.parameter(Spde.BROAD + ".sigma").map(Estimate::q50).orElse(0.0);
        summary.parameter(Spde.NAME + ".sigma")
                .ifPresent(sigma -> sentences.add(wording.spatialSize(Math.hypot(sigma.q50(), broadSigma))));
        return sentences;
    }

    private String reach(Estimate range) {
        return wording.distance(range.q50()) + " apart (95% interval " + wording.distance(range.q025()) + " to "
                + wording.distance(range.q975()) + ")";
    }
}
