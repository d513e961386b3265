package org.posterra.inla;

import java.util.List;
import org.posterra.numeric.Dense;
import org.posterra.numeric.Vectors;

/**
 * The posterior of the standardised hyperparameters u between and beyond the design points. Its departure from the
 * standard normal, r(u) = log p(u) + |u|^2 / 2, is interpolated by a cubic polyharmonic spline with a linear part.
 * Beyond the design r keeps its value at the edge, so the tails are Gaussian.
 */
final class HyperDensity {
    /** A wall in the density would make the spline ring, and so little mass lies behind one that its depth is moot. */
    private static final double DEEPEST = 8;

    private final List<double[]> places;
    private final double[] coefficients;

    /** The first place is the origin. */
    HyperDensity(List<double[]> places, List<Double> logDensities) {
        this.places = places;
        int count = places.size();
        int size = count + 1 + places.get(0).length;
        double[][] matrix = new double[size][size];
        double[] residuals = new double[size];
        for (int k = 0; k < count; k++) {
            double[] u = places.get(k);
            matrix[k] = features(u);
            for (int j = count; j < size; j++) {
                matrix[j][k] = matrix[k][j];
            }
            residuals[k] = Math.max(-DEEPEST, logDensities.get(k) - logDensities.get(0) + Vectors.dot(u, u) / 2);
        }
        // A trace of smoothing keeps the system regular when failed points leave the places in one plane.
        for (int j = count + 1; j < size; j++) {
            matrix[j][j] = -1e-9;
        }
        coefficients = Dense.solve(matrix, residuals);
    }

    private double[] features(double[] u) {
        double[] features = new double[places.size() + 1 + u.length];
        for (int k = 0; k < places.size(); k++) {
            double[] place = places.get(k);
            double square = 0;
            for (int j = 0; j < u.length; j++) {
                square += (u[j] - place[j]) * (u[j] - place[j]);
            }
            features[k] = square * Math.sqrt(square);
        }
        features[places.size()] = 1;
        System.arraycopy(u, 0, features, places.size() + 1, u.length);
        return features;
    }

    /** The log density at u, less that at the origin. */
    double logRatio(double[] u) {
        double square = Vectors.dot(u, u);
        double reach = 0;
        for (double[] place : places) {
            reach = Math.max(reach, Vectors.dot(place, u));
        }
        // reach / square is how far along u the design extends, as a share of u.
        double[] within = reach < square ? Vectors.scaled(u, reach / square) : u;
        return Vectors.dot(features(within), coefficients) - square / 2;
    }
}
