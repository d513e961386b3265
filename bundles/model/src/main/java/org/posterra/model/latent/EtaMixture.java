package org.posterra.model.latent;

/**
 * The posterior of the linear predictor in some rows, where sparse data leave it far from normal: a mixture of a few
 * skewed components. Arrays are by component and then by row.
 *
 * @param shifts each component's mean, less the overall mean
 * @param variances of the part that the nodes give
 * @param scales by which any variance beyond the nodes is multiplied in each component
 */
public record EtaMixture(
        double[] weights, double[][] shifts, double[][] variances, double[][] skewnesses, double[] scales) {
    /** Where the components end, as shares of the posterior in order of spread. The wide end decides the tails. */
    static final double[] ENDS = {0.3, 0.6, 0.8, 0.94, 1};
}
