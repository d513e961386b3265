package org.posterra.predict;

import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import org.posterra.core.Words;
import org.posterra.model.Fit;
import org.posterra.model.Summary;
import org.posterra.model.data.Column;
import org.posterra.model.data.Table;
import org.posterra.model.family.Link;
import org.posterra.model.family.Outcome;
import org.posterra.model.predictive.NewObservation;
import org.posterra.model.predictive.ObservationTable;

/**
 * Adds where a new observation would fall, on the scale of the mean. A row with no number of trials has the data's median
 * number; and a rate, whose offset is left out, is that of an observation at the median exposure.
 */
final class NewObservations {
    private final Outcome outcome;
    private final ObservationTable table;
    private final Optional<String> trialsName;
    private final double typicalTrials;
    private final double typicalOffset;

    private NewObservations(Fit fit, Outcome outcome) {
        this.outcome = outcome;
        table = new ObservationTable(outcome);
        Optional<Summary.Trials> trials = fit.overview().trials();
        trialsName = trials.map(Summary.Trials::attribute);
        typicalTrials =
                trials.map(known -> Math.max(1, known.typical().orElseThrow())).orElse(1.0);
        typicalOffset = typicalOffset(fit);
    }

    /** That of the median exposure. */
    static double typicalOffset(Fit fit) {
        Map<String, String> held = new TreeMap<>();
        fit.design().covariates().forEach(covariate -> held.put(covariate.name(), covariate.reference()));
        double offset = fit.design()
                .offset(new Scenario(Map.of(), held).applyTo(new Table(1, row -> "1", Map.of(), Optional.empty())))[0];
        return fit.design().link() == Link.LOG && Double.isFinite(offset) ? offset : 0;
    }

    /** Empty if the family does not say, for a rate over cells, which nobody observes, or if the fit has trials and is too old to know how many are usual. */
    static Optional<NewObservations> of(Fit fit) {
        return fit.outcome()
                .filter(any -> fit.overview().ratePer().isEmpty())
                .filter(outcome -> fit.overview().trials().stream()
                        .allMatch(trials -> trials.typical().isPresent()))
                .map(outcome -> new NewObservations(fit, outcome));
    }

    boolean hasPresence() {
        return outcome.isInflated();
    }

    /** In words, what a map takes a new observation to be. */
    Optional<String> assumption(boolean withOffset) {
        if (trialsName.isPresent()) {
            return Optional.of(
                    "a share of " + Words.count(Math.round(typicalTrials), "trial") + ", the median in the data");
        }
        return withOffset || typicalOffset == 0
                ? Optional.empty()
                : Optional.of("a rate at an exposure of " + Words.number(Math.exp(typicalOffset))
                        + ", the median in the data");
    }

    /** For the rows that have a prediction, each with its threshold. */
    void addTo(Predictions out, Table rows, boolean withOffset, IntToDoubleFunction threshold) {
        Optional<Column> trials = trialsName.flatMap(rows::resolve).map(rows::column);
        double offset = withOffset ? 0 : typicalOffset;
        double exposure = Math.exp(offset);
        double[] means = out.get(Statistic.ETA_MEAN);
        double[] sds = out.get(Statistic.ETA_SD);
        double[] lower = out.get(Statistic.OBS_Q025);
        double[] upper = out.get(Statistic.OBS_Q975);
        double[] above = out.get(Statistic.OBS_EXC);
        ObservationTable.Reader reader = table.reader();
        ObservationTable.Reader ofZero = table.reader();
        for (int row = 0; row < means.length; row++) {
            if (Math.abs(out.get(Statistic.MEAN)[row]) + out.get(Statistic.SD)[row] <= Float.MAX_VALUE) {
                double own = trials.isPresent() ? trials.get().number(row) : 0;
                double count = own >= 1 ? Math.rint(own) : typicalTrials;
                NewObservation next = new NewObservation(outcome, means[row] + offset, sds[row], count);
                lower[row] = reader.lower(next) / (count * exposure);
                upper[row] = reader.upper(next) / (count * exposure);
                above[row] = reader.exceedance(next, threshold.applyAsDouble(row) * count * exposure);
                if (outcome.isInflated()) {
                    out.get(Statistic.PRESENCE)[row] = ofZero.exceedance(next, 0);
                }
            }
        }
    }
}
