package org.posterra.fitting.laplace;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.posterra.core.Progress;
import org.posterra.model.EncodedRows;
import org.posterra.model.Model;
import org.posterra.model.coding.Aggregation;
import org.posterra.model.data.Support;
import org.posterra.model.latent.GaussianMixture;
import org.posterra.model.latent.Posterior;
import org.posterra.numeric.Vectors;
import org.posterra.numeric.sparse.SparsePattern;

/**
 * Corrects a model whose cells each take a field's value at one place. Within a cell the field bends, and is less well known, so
 * the cell's expected mean is not that of its centre. The log of the ratio of the two totals, at the mode, goes into every offset. A map then adds up to what was
 * fitted. Each cell's own ratio would depend on its own count, and so inflate the field.
 */
public final class FinerRule {
    private FinerRule() {}

    /** Any other model stays as it is. */
    public static Model applyTo(Model first, Progress progress) {
        Optional<Support> finer = first.response().table().support().flatMap(Support::finer);
        if (finer.isEmpty() || !first.design().hasField()) {
            return first;
        }
        HyperSearch search = HyperSearch.run(
                first, IntStream.range(0, first.hyperparameters().size()).toArray(), progress);
        LatentSystem system = search.system();
        LaplacePoint mode = search.mode().point();
        Model model = system.model;
        Expansion at = mode.mode().expansion();
        Posterior posterior = GaussianMixture.of(
                system.prior,
                system.dataPattern,
                List.of(new GaussianMixture.Part(
                        1,
                        at.x(),
                        new GaussianMixture.Shape(
                                model.priorSettings(mode.theta()), system.dataPrecision(at.curvature())),
                        model.familyTheta(mode.theta()))),
                List.of(mode.covariance()));
        EncodedRows points =
                model.settle(mode.theta()).given(posterior).encode(finer.get().cells(), basis -> true, true);
        double[] variances = points.matrix()
                .quadraticForms(posterior.covariance(
                        new SparsePattern.Builder(at.x().length)
                                .addProducts(points.matrix())
                                .build(),
                        progress));
        points.beyond().forEach(beyond -> variances[beyond.row()] += beyond.variance());
        double[] logMeans = Vectors.plus(points.times(at.x()), 0.5, variances);
        Aggregation sums = Aggregation.about(finer.get(), logMeans);
        double[] ofCells = Vectors.plus(sums.shares().times(logMeans), 1, sums.shift());
        double[] ofCentres =
                Vectors.plus(model.matrix().times(at.x()), 0.5, model.matrix().quadraticForms(mode.covariance()));
        double[] offset = model.response().offset();
        double ratio = Vectors.logSumExp(Vectors.plus(offset, 1, ofCells))
                - Vectors.logSumExp(Vectors.plus(offset, 1, ofCentres));
        return model.shifted(Vectors.filled(offset.length, ratio), mode.theta());
    }
}
