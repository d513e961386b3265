package org.posterra.predict;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.posterra.core.InputException;
import org.posterra.core.Parallel;
import org.posterra.core.Progress;
import org.posterra.core.Words;
import org.posterra.model.Design;
import org.posterra.model.EncodedRows;
import org.posterra.model.Fit;
import org.posterra.model.data.Support;
import org.posterra.model.data.Table;
import org.posterra.model.family.Link;
import org.posterra.model.family.MeanCurve;
import org.posterra.model.term.Basis;
import org.posterra.numeric.Vectors;
import org.posterra.numeric.sparse.SparsePattern;
import org.posterra.numeric.sparse.SparseRows;
import org.posterra.numeric.sparse.SymmetricMatrix;

/**
 * Predicts one quantity, row by row. Eta has the mean and variance that it has under the whole posterior,
 * hyperparameters integrated out. A {@link Measure} turns those into the summaries.
 */
public final class Predictor {
    static final String NO_OFFSET = "the offset is missing or undefined";
    static final String WIDER = ", so the interval is wider";

    private static final String CUT =
            "the estimate is below zero and was cut off there, since no value in the data is negative; if one could be, name the --family";
    private static final int CHUNK = 16_384;

    private final Fit fit;
    private final Quantity quantity;
    private final OptionalDouble threshold;
    private final MeanCurve curve;
    private final Optional<NewObservations> observations;
    private final double[] mean;
    private final double centre;
    private final OptionalDouble time;
    private final StudyArea studyArea;
    private final Measure measure;
    private final Optional<TwoParts> parts;

    /** The seed, if exceedance is to hold for all the rows at once. */
    private final OptionalLong joint;

    private final Map<String, Double> sigmaSquared = new HashMap<>();

    /** With no time. */
    public Predictor(Fit fit, Quantity quantity, OptionalDouble threshold) {
        this(fit, quantity, threshold, OptionalDouble.empty());
    }

    /**
     * Without a threshold, exceedance is of the data's overall level, or of zero for the spatial effect. The response of a
     * survival model is the probability of surviving a time; with no time, it is the ratio to a typical row.
     *
     * @param threshold on the scale of the quantity
     */
    public Predictor(Fit fit, Quantity quantity, OptionalDouble threshold, OptionalDouble time) {
        this(
                fit,
                quantity,
                threshold,
                time,
                quantity == Quantity.RESPONSE ? NewObservations.of(fit) : Optional.empty(),
                OptionalLong.empty());
    }

    private Predictor(
            Fit fit,
            Quantity quantity,
            OptionalDouble threshold,
            OptionalDouble time,
            Optional<NewObservations> observations,
            OptionalLong joint) {
        this.observations = observations;
        this.joint = joint;
        parts = fit.presence().filter(any -> quantity == Quantity.RESPONSE).map(any -> new TwoParts(fit));
        boolean ratio = fit.baseline().isPresent() && quantity == Quantity.RESPONSE && time.isEmpty();
        this.fit = ratio ? fit.relative() : fit;
        this.quantity = quantity;
        this.threshold = threshold;
        this.time = time;
        this.studyArea = new StudyArea(fit.design());
        this.curve = quantity == Quantity.RESPONSE ? fit.curve() : MeanCurve.of(Link.IDENTITY);
        this.mean = fit.posterior().mean();
        this.centre = quantity == Quantity.SPATIAL || ratio ? 0 : fit.overview().overallEta();
        fit.parameters()
                .forEach(p ->
                        sigmaSquared.put(p.name(), p.mean() * p.mean() + (fit.isBayesian() ? p.sd() * p.sd() : 0)));
        check(fit.design(), quantity, threshold);
        SurvivalAt.checkTime(fit.baseline().isPresent(), quantity, threshold, time);
        this.measure = time.isPresent()
                ? new SurvivalAt(fit, time.getAsDouble())
                : new MeanOfCurve(
                        curve,
                        Optional.of(fit.posterior())
                                .filter(posterior -> quantity != Quantity.SPATIAL
                                        && fit.baseline().isEmpty()
                                        && parts.isEmpty()));
    }

    /** The time to which survival is predicted, if any. */
    public OptionalDouble time() {
        return time;
    }

    /** Refuses a quantity or threshold that a model cannot have. It needs no fit, so it can come before one. */
    public static void check(Design design, Quantity quantity, OptionalDouble threshold) {
        if (design.bases().stream().noneMatch(quantity::includes)) {
            throw new InputException("The model has no spatial term, so it has no spatial effect to map. Add one to"
                    + " the formula, or choose another --quantity.");
        }
        if (quantity == Quantity.RESPONSE && !Double.isFinite(design.link().apply(threshold.orElse(0.5)))) {
            throw new InputException(
                    "The --threshold is " + Words.number(threshold.orElse(0)) + ", but it is compared with "
                            + (design.link().isForProbabilities()
                                    ? "a probability, so it must lie between 0 and 1: write 20% as 0.2."
                                    : "a mean that is positive, so it must be above 0."));
        }
    }

    /** The same with nothing of new observations. */
    public Predictor ofMeanAlone() {
        return new Predictor(fit, quantity, threshold, time, Optional.empty(), joint);
    }

    /** The same, with exceedance as an {@link Excursion} over the rows or cells that are predicted together. */
    public Predictor jointly(long seed) {
        return new Predictor(fit, quantity, threshold, time, observations, OptionalLong.of(seed));
    }

    public boolean isJoint() {
        return joint.isPresent();
    }

    OptionalLong joint() {
        return joint;
    }

    Optional<TwoParts> parts() {
        return parts;
    }

    /** The same for a small picture, at less cost and with nothing of new observations. */
    public Predictor rough() {
        return new Predictor(fit.rough(), quantity, threshold, time, Optional.empty(), joint);
    }

    /** What its predictions at points have. */
    public List<Statistic> statistics() {
        boolean presence = parts.isPresent()
                || observations.filter(NewObservations::hasPresence).isPresent();
        return Stream.of(Statistic.values())
                .filter(one -> one == Statistic.PRESENCE
                        ? presence
                        : observations.isPresent() || Statistic.OF_QUANTITY.contains(one))
                .toList();
    }

    /** What a new observation on a map is taken to be, if that needs saying. */
    public Optional<String> observationOnMap(boolean withOffset) {
        return observations.flatMap(known -> known.assumption(withOffset));
    }

    public boolean hasThreshold() {
        return threshold.isPresent();
    }

    public Fit fit() {
        return fit;
    }

    public Quantity quantity() {
        return quantity;
    }

    StudyArea studyArea() {
        return studyArea;
    }

    MeanCurve curve() {
        return curve;
    }

    /** The threshold for a row with this offset: the user's, or else the overall level at that offset. */
    public double threshold(double offset) {
        return threshold.orElseGet(() -> measure.at(centre + offset));
    }

    /** Predicts at a table's rows; those outside the study area are counted. */
    public Predictions predict(Table targets, Progress progress) {
        return predict(targets, quantity::includes, false, true, progress);
    }

    /** As {@link #predict}, for typical subjects: a group or a place that the table does not give has no effect. */
    public Predictions typical(Table targets, Progress progress) {
        return predict(targets, basis -> !basis.isGrouping() || targets.has(basis.attributes()), false, true, progress);
    }

    /** Predicts at the rows that were fitted, wherever they lie. */
    public Predictions fitted(Table data, Progress progress) {
        return predict(data, quantity::includes, true, true, progress);
    }

    /** As {@link #fitted}, with any offset left at zero, and so any term whose attributes the table lacks. It has nothing of new observations. */
    public Predictions rates(Table table, Progress progress) {
        return ofMeanAlone()
                .predict(
                        table,
                        basis -> quantity.includes(basis) && table.has(basis.attributes()),
                        true,
                        false,
                        progress);
    }

    /** A covariance that holds every pair of nodes that a row joins. */
    SymmetricMatrix covariance(SparseRows rows, Progress progress) {
        return fit.posterior()
                .covariance(
                        new SparsePattern.Builder(rows.columns())
                                .addProducts(rows)
                                .build(),
                        progress);
    }

    /** The variance of each row, with what it gains by lying beyond a term's nodes. */
    double[] variances(SparseRows rows, EncodedRows encoded, SymmetricMatrix covariance) {
        return Vectors.plus(rows.quadraticForms(covariance), 1, priorVariances(encoded, beyond -> true));
    }

    private Predictions predict(
            Table table, Predicate<Basis> chosen, boolean anywhere, boolean withOffset, Progress progress) {
        double[] offset = withOffset ? offsets(table) : new double[table.rows()];
        Optional<Predictions> logits =
                parts.map(own -> own.presence().predict(table, chosen, anywhere, false, progress));
        List<Table> chunks = IntStream.iterate(0, first -> first < table.rows(), first -> first + CHUNK)
                .mapToObj(first -> table.select(IntStream.range(first, Math.min(table.rows(), first + CHUNK))
                        .toArray()))
                .toList();
        List<EncodedRows> encoded = Parallel.map(chunks.size(), c -> {
            progress.checkCancelled();
            return chunks.get(c)
                    .support()
                    .map(support -> CellSums.encode(this, support, chosen, progress))
                    .orElseGet(() -> fit.design().encode(chunks.get(c), chosen, anywhere));
        });
        SparsePattern.Builder pairs = new SparsePattern.Builder(mean.length);
        encoded.forEach(rows -> pairs.addProducts(rows.matrix()));
        SymmetricMatrix covariance = fit.posterior().covariance(pairs.build(), progress);
        List<Predictions> runs = Parallel.map(chunks.size(), c -> {
            progress.checkCancelled();
            Predictions part = summarise(
                    chunks.get(c),
                    encoded.get(c),
                    Arrays.copyOfRange(
                            offset, c * CHUNK, c * CHUNK + chunks.get(c).rows()),
                    withOffset,
                    covariance,
                    logits,
                    c * CHUNK);
            if (!anywhere) {
                extrapolation(chosen).note(chunks.get(c), part);
                noteRemote(chunks.get(c), part);
            }
            return part;
        });
        Predictions all = new Predictions(table.rows(), statistics());
        IntStream.range(0, runs.size()).forEach(c -> all.copyFrom(runs.get(c), c * CHUNK));
        if (joint.isPresent() && table.support().isEmpty()) {
            double[] exceedance = all.get(Statistic.EXCEEDANCE);
            System.arraycopy(
                    Excursion.of(
                            this,
                            exceedance,
                            table::select,
                            chosen,
                            Optional.<Function<Table, double[]>>of(this::offsets)
                                    .filter(any -> withOffset),
                            joint.getAsLong(),
                            progress),
                    0,
                    exceedance,
                    0,
                    exceedance.length);
        }
        return all;
    }

    double[] offsets(Table table) {
        return quantity == Quantity.SPATIAL
                ? new double[table.rows()]
                : Vectors.plus(
                        fit.design().offset(table),
                        1,
                        table.support().map(Support::logTotals).orElseGet(() -> new double[table.rows()]));
    }

    /** The variance that each row gains by lying beyond a term's nodes. */
    public double[] priorVariances(EncodedRows encoded, Predicate<EncodedRows.Beyond> counted) {
        double[] variances = new double[encoded.matrix().rows()];
        for (EncodedRows.Beyond beyond : encoded.beyond()) {
            if (counted.test(beyond)) {
                variances[beyond.row()] += beyond.multiple() == 0
                        ? beyond.variance()
                        : beyond.multiple() * sigmaSquared.getOrDefault(beyond.label() + ".sigma", Double.NaN);
            }
        }
        return variances;
    }

    /** The covariance must hold every pair of nodes that a row joins. With two parts, the logits of these rows start at {@code first}. */
    Predictions summarise(
            Table table,
            EncodedRows encoded,
            double[] offset,
            boolean withOffset,
            SymmetricMatrix covariance,
            Optional<Predictions> logits,
            int first) {
        Predictions out = new Predictions(table.rows(), statistics());
        double[] means = encoded.times(mean);

        double[] more = priorVariances(encoded, beyond -> true);
        double[][] columns = Statistic.OF_QUANTITY.stream().map(out::get).toArray(double[][]::new);
        double usualThreshold = threshold(0);
        Measure.Rows rows = measure.over(encoded.matrix(), encoded.matrix().quadraticForms(covariance));
        for (int row = 0; row < means.length; row++) {
            Optional<String> problem = encoded.problem(row);
            if (problem.isPresent() || !Double.isFinite(offset[row])) {
                out.tally().addMissing(problem.orElse(NO_OFFSET), table, row);
                continue;
            }
            double[] values = rows.summarise(
                    row,
                    means[row] + offset[row],
                    more[row],
                    offset[row] == 0 ? usualThreshold : threshold(offset[row]));
            for (int k = 0; k < values.length; k++) {
                columns[k][row] = values[k];
            }
        }
        if (parts.isPresent()) {
            parts.get().combine(out, table, logits.orElseThrow(), first, withOffset, row -> threshold(offset[row]));
        } else {
            observations.ifPresent(known -> known.addTo(out, table, withOffset, row -> threshold(offset[row])));
        }
        out.dropOverflows(table);
        IntStream.range(0, means.length)
                .filter(row -> out.get(Statistic.ETA_MEAN)[row] < curve.floor())
                .forEach(row -> out.tally().addCaveat(CUT, table, row));
        for (EncodedRows.Beyond beyond : encoded.beyond()) {
            if (!beyond.reason().isEmpty() && encoded.problem(beyond.row()).isEmpty()) {
                out.tally().addCaveat(beyond.reason() + WIDER, table, beyond.row());
            }
        }
        return out;
    }

    private void noteRemote(Table table, Predictions out) {
        IntStream.range(0, table.rows())
                .filter(row -> !Double.isNaN(out.get(Statistic.MEAN)[row]) && studyArea.excludes(table, row))
                .forEach(row -> out.tally().addCaveat(StudyArea.REMOTE, table, row));
    }

    Extrapolation extrapolation(Predicate<Basis> chosen) {
        return new Extrapolation(fit.design(), attributes(chosen));
    }

    /** The attributes that the chosen parts of the quantity read. */
    List<String> attributes(Predicate<Basis> chosen) {
        return fit.design().bases().stream()
                .filter(chosen.and(quantity::includes))
                .flatMap(basis -> basis.attributes().stream())
                .distinct()
                .toList();
    }
}
