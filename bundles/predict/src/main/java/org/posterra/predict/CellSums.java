package org.posterra.predict;

import java.util.function.Predicate;
import org.posterra.core.Progress;
import org.posterra.model.Design;
import org.posterra.model.EncodedRows;
import org.posterra.model.coding.Aggregation;
import org.posterra.model.data.Support;
import org.posterra.model.term.Basis;
import org.posterra.numeric.sparse.SparseRows;

/** Encodes rows that are made up of cells, by the {@link Aggregation} about the posterior mean. */
final class CellSums {
    private CellSums() {}

    static EncodedRows encode(Predictor predictor, Support support, Predicate<Basis> chosen, Progress progress) {
        Design design = predictor.fit().design();
        EncodedRows cells = design.encode(support.cells(), chosen, true);
        Aggregation sums = Aggregation.about(
                support, cells.times(predictor.fit().posterior().mean()));
        SparseRows effects = cells.matrix().keeping(design.start(1), design.size());
        return cells.summed(sums.raised(
                sums.unevenness(effects, predictor.covariance(sums.shares().times(cells.matrix()), progress))));
    }
}
