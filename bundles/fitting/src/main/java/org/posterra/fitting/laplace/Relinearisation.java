package org.posterra.fitting.laplace;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.posterra.core.Progress;
import org.posterra.model.Inference;
import org.posterra.model.Model;
import org.posterra.model.coding.Aggregation;
import org.posterra.model.data.Support;
import org.posterra.numeric.Vectors;
import org.posterra.numeric.sparse.SparseRows;

/**
 * Moves the {@link Aggregation} of a model whose rows are sums over cells to its own posterior, by Gauss-Newton steps
 * (Lindgren, Bachl, Illian, Suen, Rue and Seaton 2024). A step is halved whenever it is no shorter than the last.
 */
public record Relinearisation(Model model, boolean converged) {
    private static final int MOST_STEPS = 40;

    /** In eta at any cell: with coefficients alone, and with effects, which are far less well known. */
    private static final double EXACT = 1e-5;

    private static final double ROUGH = 0.03;

    /** Any other model stays as it is. */
    public static Relinearisation of(Model first, Progress progress) {
        if (first.aggregation().isEmpty()) {
            return new Relinearisation(first, true);
        }
        Support support = first.response().table().support().orElseThrow();
        Model model = first;
        double[] about = new double[support.weights().length];
        double[] raised = new double[model.response().size()];
        double share = 1;
        double last = Double.POSITIVE_INFINITY;
        for (int step = 0; step < MOST_STEPS; step++) {
            HyperSearch search = HyperSearch.run(
                    model,
                    IntStream.range(0, model.hyperparameters().size()).toArray(),
                    progress.part(step / (step + 4.0), (step + 1) / (step + 5.0)));
            model = search.system().model;
            LaplacePoint mode = search.mode().point();
            SparseRows cells = model.cellMatrix();
            double[] move = Vectors.plus(cells.times(mode.mode().expansion().x()), -1, about);
            double length = Vectors.largest(move);
            share = step > 1 && length > 0.9 * last ? Math.max(0.1, share / 2) : share;
            last = length;
            Vectors.addScaled(about, share, move);
            Aggregation next = Aggregation.about(support, about);
            double[] uneven =
                    next.unevenness(cells.keeping(model.design().start(1), cells.columns()), mode.covariance());
            raised = Vectors.plus(Vectors.scaled(raised, 1 - share), share, uneven);
            model = model.aggregated(next.raised(raised), mode.theta());
            if (length < (model.terms().size() == 1 ? EXACT : ROUGH)) {
                return new Relinearisation(model, true);
            }
        }
        return new Relinearisation(model, false);
    }

    /**
     * The steps know only the hyperparameters' mode. If the whole posterior makes the areas more or less uneven than that did, this
     * is the model to fit again.
     */
    public static Optional<Model> after(Inference inference, Progress progress) {
        Model model = inference.model();
        return model.aggregation().filter(any -> model.terms().size() > 1).flatMap(last -> {
            SparseRows cells = model.cellMatrix();
            double[] eta = cells.times(inference.posterior().mean());
            Aggregation plain =
                    Aggregation.about(model.response().table().support().orElseThrow(), eta);
            Aggregation next = plain.raised(plain.unevenness(
                    cells.keeping(model.design().start(1), cells.columns()),
                    inference.posterior().covariance(model.matrix().gram().pattern(), progress)));
            double[] change = Vectors.plus(
                    Vectors.plus(next.shares().times(eta), 1, next.shift()),
                    -1,
                    Vectors.plus(last.shares().times(eta), 1, last.shift()));
            // An area with few cases has little say in the fit, or in the map's total.
            double[] counts = model.response().values();
            double mean = Vectors.dot(Vectors.map(change, Math::abs), counts) / Math.max(1, StatUtils.sum(counts));
            return Optional.of(next)
                    .filter(any -> mean > ROUGH / 2)
                    .map(better -> model.aggregated(better, inference.theta()));
        });
    }

    public List<String> warnings() {
        return converged
                ? List.of()
                : List.of(
                        "The rates within the areas did not converge, so the map may be wrong below their size. Use fewer covariates, or more informative priors.");
    }
}
