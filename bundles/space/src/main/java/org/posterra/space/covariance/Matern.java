package org.posterra.space.covariance;

import java.util.Arrays;
import org.posterra.numeric.MaternTable;
import org.posterra.numeric.sparse.SymmetricMatrix;
import org.posterra.space.Sites;

/**
 * A sum of independent Matérn fields of smoothness 1. Each has the covariance sigma^2 x K_1(x), where x is sqrt(8) times
 * the distance over the range. With a {@link Stretch}, the range is the geometric mean of the two axes, and distances must have it undone.
 */
public final class Matern {
    /** This share of the variance is each place's own, which keeps places that nearly coincide from being singular. */
    static final double JITTER = 1e-9;

    private final Stretch stretch;
    private final double[] theta;
    private final double[] kappaSquared;
    private final double[] variances;

    /** From the log range and the log sigma of each field in turn. */
    public Matern(double... theta) {
        this(Stretch.NONE, theta);
    }

    public Matern(Stretch stretch, double... theta) {
        this.stretch = stretch;
        if (theta.length == 0 || theta.length % 2 != 0) {
            throw new IllegalArgumentException(theta.length + " parameters");
        }
        this.theta = theta.clone();
        kappaSquared = new double[theta.length / 2];
        variances = new double[theta.length / 2];
        Arrays.setAll(kappaSquared, s -> 8 * Math.exp(-2 * theta[2 * s]));
        Arrays.setAll(variances, s -> Math.exp(2 * theta[2 * s + 1]));
    }

    public double[] theta() {
        return theta.clone();
    }

    public Stretch stretch() {
        return stretch;
    }

    public int scales() {
        return variances.length;
    }

    /** One of the fields. */
    public Matern scale(int scale) {
        return new Matern(stretch, theta[2 * scale], theta[2 * scale + 1]);
    }

    public double range(int scale) {
        return Math.exp(theta[2 * scale]);
    }

    public double variance() {
        return Arrays.stream(variances).sum();
    }

    /** The covariance at a squared distance. */
    public double at(double square) {
        double sum = 0;
        for (int s = 0; s < variances.length; s++) {
            sum += variances[s] * MaternTable.at(kappaSquared[s] * square);
        }
        return sum;
    }

    /** The derivative of {@link #at} in one of the parameters. */
    double slope(double square, int parameter) {
        int s = parameter / 2;
        double u = kappaSquared[s] * square;
        return variances[s] * (parameter % 2 == 0 ? MaternTable.slope(u) : 2 * MaternTable.at(u));
    }

    /** The derivative of {@link #at} in the squared distance. It is unbounded at zero, where no stretch changes that. */
    double fall(double square) {
        double sum = 0;
        for (int s = 0; s < variances.length && square > 0; s++) {
            sum -= slope(square, 2 * s) / (2 * square);
        }
        return sum;
    }

    /** The variance of a weighted sum of the field at some places. */
    public double varianceOfSum(Sites places, double[] weights) {
        return quadraticForm((a, b) -> at(places.square(b, places.x()[a], places.y()[a])), weights);
    }

    /** The variance of a weighted sum of values with these covariances. */
    public static double quadraticForm(SymmetricMatrix.Entry covariance, double[] weights) {
        double sum = 0;
        for (int a = 0; a < weights.length; a++) {
            double inner = weights[a] * covariance.at(a, a) / 2;
            for (int b = 0; b < a; b++) {
                inner += weights[b] * covariance.at(a, b);
            }
            sum += 2 * weights[a] * inner;
        }
        return Math.max(0, sum);
    }
}
