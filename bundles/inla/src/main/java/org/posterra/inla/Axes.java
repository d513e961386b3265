package org.posterra.inla;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import org.posterra.core.Parallel;
import org.posterra.numeric.Dense;
import org.posterra.numeric.Vectors;

/**
 * Coordinates u in which the posterior of theta is nearly standard normal. Each principal axis of the curvature at the
 * mode is scaled to unit variance, and then stretched on each side by how far the density really reaches there.
 *
 * @param directions for each axis, the change in theta for one standard deviation of the curvature
 * @param below the stretch of each axis on its negative side
 */
record Axes(double[] centre, double[][] directions, double[] below, double[] above) {
    /** How many standard deviations out the stretch is measured. */
    static final double PROBE = 2;

    private static final double MOST_STRETCH = 3;

    /** A log density that is told which side it is probed on: the negative one of each axis, then the positive ones. */
    interface Probe {
        double at(int side, double[] theta);
    }

    /** Measures the stretches of a log density whose mode is {@code centre}, with value {@code top}. */
    static Axes measure(double[] centre, double top, Dense.Eigen curvature, Probe logDensity) {
        int size = centre.length;
        double[][] directions = new double[size][];
        Arrays.setAll(
                directions,
                j -> Vectors.scaled(
                        curvature.vectors()[j], 1 / Math.sqrt(curvature.values()[j])));
        List<Double> stretches = Parallel.map(2 * size, k -> {
            double[] direction = Vectors.scaled(directions[k % size], k < size ? -1 : 1);
            return stretch(distance -> top - logDensity.at(k, Vectors.plus(centre, distance, direction)));
        });
        double[] all = stretches.stream().mapToDouble(Double::doubleValue).toArray();
        return new Axes(centre, directions, Arrays.copyOf(all, size), Arrays.copyOfRange(all, size, 2 * size));
    }

    /** The s at which the density has fallen, at s times the probe, by as much as a standard normal's at the probe. */
    private static double stretch(DoubleUnaryOperator fall) {
        double wanted = PROBE * PROBE / 2;
        double stretch = 1;
        for (int attempt = 0; attempt < 4; attempt++) {
            double ratio = wanted / Math.max(fall.applyAsDouble(stretch * PROBE), 1e-3);
            // A steep wall would throw the square-root rule far off, so each correction is limited.
            stretch = Math.min(MOST_STRETCH, stretch * Math.max(0.6, Math.min(1.8, Math.sqrt(ratio))));
            if (Math.abs(Math.log(ratio)) < 0.4 || stretch == MOST_STRETCH) {
                break;
            }
        }
        return stretch;
    }

    int size() {
        return centre.length;
    }

    /** The largest relative stretch or shrinkage: near zero for a Gaussian posterior. */
    double asymmetry() {
        return Vectors.largest(DoubleStream.concat(Arrays.stream(below), Arrays.stream(above))
                .map(Math::log)
                .toArray());
    }

    /**
     * The distance along axis j for a coordinate u. Its slope runs smoothly from the stretch on one side to that on the
     * other, because a kink at the mode would spoil the integration rules.
     */
    private double distance(int j, double u) {
        double bend = (Math.hypot(u, PROBE) - PROBE) / (Math.sqrt(2) - 1);
        return (above[j] + below[j]) / 2 * u + halfGap(j) * bend;
    }

    /** Half the difference of the stretches, limited so that the slope stays well above zero in the far tail. */
    private double halfGap(int j) {
        double most = 0.75 * (Math.sqrt(2) - 1) * (above[j] + below[j]) / 2;
        return Math.max(-most, Math.min(most, (above[j] - below[j]) / 2));
    }

    double[] theta(double[] u) {
        double[] theta = centre.clone();
        for (int j = 0; j < u.length; j++) {
            Vectors.addScaled(theta, distance(j, u[j]), directions[j]);
        }
        return theta;
    }

    /** log |d theta / d u|. */
    double logJacobian(double[] u) {
        double sum = 0;
        for (int j = 0; j < u.length; j++) {
            double slope = (above[j] + below[j]) / 2 + halfGap(j) * u[j] / Math.hypot(u[j], PROBE) / (Math.sqrt(2) - 1);
            sum += Math.log(slope * Math.sqrt(Vectors.dot(directions[j], directions[j])));
        }
        return sum;
    }

    /** The same axes about the place now at {@code u}. */
    Axes movedTo(double[] u) {
        return new Axes(theta(u), directions, below, above);
    }
}
