package org.posterra.predict;

import org.posterra.numeric.sparse.SparseRows;

/** What is reported of a linear predictor: the mean that a curve gives, or survival to a time. Safe for several threads. */
interface Measure {
    /** Its value where eta is known. */
    double at(double eta);

    /** For the rows of one table and one thread. {@code variances} are the parts of eta's that come from the nodes. */
    Rows over(SparseRows rows, double[] variances);

    /** Summarises one row at a time. */
    interface Rows {
        /**
         * In the order of {@link Statistic#OF_QUANTITY}.
         *
         * @param more the part of eta's variance that does not come from the nodes
         */
        double[] summarise(int row, double eta, double more, double threshold);
    }
}
