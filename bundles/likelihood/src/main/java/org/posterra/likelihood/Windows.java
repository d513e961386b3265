package org.posterra.likelihood;

import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.locationtech.jts.geom.Envelope;
import org.posterra.numeric.Vectors;
import org.posterra.space.Sites;
import org.posterra.space.covariance.Covariance;

/**
 * The sandwich for large data, in linear time. The score's variance comes from its sums over overlapping square windows
 * (Heagerty and Lumley 2000), and its derivative from finite differences.
 *
 * @param cramped whether the data are too small, beside the range, for windows that are nearly independent
 */
record Windows(double[][] covariance, boolean cramped) {
    /** A window is so many cells wide, and moves one cell at a time. */
    private static final int CELLS = 4;

    private static final int MOST_ACROSS = 200;
    private static final double STEP = 0.01;

    static Windows of(Glmm glmm, Pairs pairs, PairPosteriors posteriors, double[] estimate) {
        Sites sites = glmm.sites();
        Envelope box = sites.envelope();
        Covariance field = glmm.covariance(estimate);
        double dependence = field.range() * field.correlation().reach(0.05) + pairs.radius();
        double side = Math.min(box.maxExtent() / 4, Math.max(8 * dependence, CELLS * box.maxExtent() / MOST_ACROSS));
        double cell = side / CELLS;
        int across = 1 + (int) (box.getWidth() / cell);
        int up = 1 + (int) (box.getHeight() / cell);
        IntUnaryOperator cellOf = p -> across * (int) ((sites.y()[pairs.first()[p]] - box.getMinY()) / cell)
                + (int) ((sites.x()[pairs.first()[p]] - box.getMinX()) / cell);
        double[][] scores = posteriors.expect(estimate).scores(estimate, across * up, cellOf);
        double[] shares = new double[scores.length];
        IntStream.range(0, pairs.size()).forEach(p -> shares[cellOf.applyAsInt(p)] += 1.0 / pairs.size());
        int size = estimate.length;
        double[][] variability = new double[size][size];
        double lost = 0;
        for (int window = 0; window < (across + CELLS) * (up + CELLS); window++) {
            double[] sum = new double[size];
            double share = 0;
            for (int k = 0; k < CELLS * CELLS; k++) {
                int column = window % (across + CELLS) - k % CELLS;
                int row = window / (across + CELLS) - k / CELLS;
                if (column >= 0 && column < across && row >= 0 && row < up) {
                    Vectors.addScaled(sum, 1, scores[row * across + column]);
                    share += shares[row * across + column];
                }
            }
            IntStream.range(0, size).forEach(j -> Vectors.addScaled(variability[j], sum[j] / (CELLS * CELLS), sum));
            lost += share * share / (CELLS * CELLS);
        }
        // The scores sum to zero at the estimate, which takes this share of their variance away.
        double kept = Math.max(0.1, 1 - lost);
        double[] centre = posteriors.moments.expand(estimate).score();
        double[][] sensitivity = new double[size][];
        for (int j = 0; j < size; j++) {
            double[] moved = estimate.clone();
            moved[j] += STEP;
            sensitivity[j] = Vectors.scaled(
                    Vectors.plus(
                            centre, -1, posteriors.expect(moved).expand(moved).score()),
                    1 / STEP);
            variability[j] = Vectors.scaled(variability[j], 1 / kept);
        }
        return new Windows(
                Sandwich.of(new Matrix(new DMatrixRMaj(sensitivity)).transpose().rows(), variability),
                side < 3 * dependence);
    }
}
