package org.posterra.model.term;

import java.util.List;
import org.posterra.numeric.sparse.SymmetricMatrix;

/**
 * A prior precision as a weighted sum of fixed sparse matrices. Only the weights depend on the hyperparameters, so one
 * symbolic analysis serves a whole fit. Safe for several threads.
 */
public interface Precision {
    /** The fixed matrices. */
    List<SymmetricMatrix> structure();

    /** Whether the precision is no such sum: there is then one matrix, for its pattern, and its entries are the weights. */
    default boolean isEntrywise() {
        return false;
    }

    /** The weight of each matrix, at these internal values of the hyperparameters. */
    double[] weights(double[] theta);
}
