package org.posterra.mcmc;

import java.util.List;
import java.util.random.RandomGenerator;
import org.apache.commons.math3.special.Gamma;
import org.posterra.numeric.Dense;
import org.posterra.numeric.DenseCholesky;
import org.posterra.numeric.Normal;
import org.posterra.numeric.Variates;
import org.posterra.numeric.Vectors;
import org.posterra.numeric.sampling.Cloud;
import org.posterra.numeric.sampling.Trace;

/**
 * Where the joint block is proposed to go: a random step shaped like the posterior, or an independent draw from a
 * smoothed copy of the warm-up's draws. That copy follows curved ridges, and has a share of heavy tails for safety.
 *
 * @param kernels the standardised centres of the smoothed copy; none before there are draws
 */
record Proposal(Cloud cloud, List<double[]> kernels) {
    private static final int MOST_KERNELS = 250;
    private static final double HEAVY_SHARE = 0.3;
    private static final double DEGREES = 4;

    static Proposal around(double[] mode, Dense.Eigen curvature) {
        return new Proposal(new Cloud(mode, DenseCholesky.of(curvature.rebuild(value -> 1 / value))), List.of());
    }

    static Proposal like(List<double[]> draws) {
        Cloud cloud = Cloud.of(draws);
        return new Proposal(
                cloud,
                Trace.spread(draws, MOST_KERNELS).stream()
                        .map(cloud::standardise)
                        .toList());
    }

    private double bandwidth() {
        return Math.pow(kernels.size(), -1.0 / (cloud.mean().length + 4));
    }

    double[] step(double[] from, double length, RandomGenerator random) {
        return Vectors.plus(from, length, cloud.root().times(Variates.normals(from.length, random)));
    }

    double[] draw(RandomGenerator random) {
        int size = cloud.mean().length;
        return cloud.restore(
                kernels.isEmpty() || random.nextDouble() < HEAVY_SHARE
                        ? Variates.student(size, DEGREES, random)
                        : Vectors.plus(
                                kernels.get(random.nextInt(kernels.size())),
                                bandwidth(),
                                Variates.normals(size, random)));
    }

    /** Of {@link #draw}, up to a constant. */
    double logDensity(double[] place) {
        double[] u = cloud.standardise(place);
        int size = u.length;
        double heavy = Gamma.logGamma((DEGREES + size) / 2)
                - Gamma.logGamma(DEGREES / 2)
                - size * Math.log(DEGREES * Math.PI) / 2
                - (DEGREES + size) / 2 * Math.log1p(Vectors.dot(u, u) / DEGREES);
        double width = bandwidth();
        double near = 0;
        for (double[] kernel : kernels) {
            double square = 0;
            for (int j = 0; j < size; j++) {
                square += (u[j] - kernel[j]) * (u[j] - kernel[j]);
            }
            near += Math.exp(-square / (2 * width * width));
        }
        return kernels.isEmpty()
                ? heavy
                : Vectors.logSumExp(new double[] {
                    Math.log(HEAVY_SHARE) + heavy,
                    Math.log((1 - HEAVY_SHARE) * near / kernels.size()) - size * (Math.log(width) + Normal.LOG_SQRT_2PI)
                });
    }
}
