package org.posterra.space.covariance;

import org.posterra.numeric.Vectors;
import org.posterra.space.Sites;

/**
 * Geometric anisotropy that keeps areas: distance is sqrt(h' H^-1 h), where H is the exponential of the matrix [[first,
 * second], [second, -first]]. The two numbers are log(ratio) (cos 2a, sin 2a), with a the long axis anticlockwise from the x axis, so
 * they pass smoothly through isotropy (Llamazares-Elias, Latz and Lindgren 2024).
 */
public record Stretch(double first, double second) {
    public static final Stretch NONE = new Stretch(0, 0);

    /** From the long axis over the short, and the long one's bearing in degrees clockwise from north. */
    public static Stretch of(double ratio, double bearing) {
        double twice = 2 * Math.toRadians(90 - bearing);
        return new Stretch(Math.log(ratio) * Math.cos(twice), Math.log(ratio) * Math.sin(twice));
    }

    public boolean isNone() {
        return first == 0 && second == 0;
    }

    public double logRatio() {
        return Math.hypot(first, second);
    }

    public double ratio() {
        return Math.exp(logRatio());
    }

    /** From 0 up to 180. */
    public double bearing() {
        return (90 - Math.toDegrees(Math.atan2(second, first)) / 2) % 180;
    }

    public Stretch plus(double share, Stretch other) {
        return new Stretch(first + share * other.first, second + share * other.second);
    }

    /** A power of H, as the multiples of I, [[1, 0], [0, -1]] and [[0, 1], [1, 0]] that add up to it. */
    public double[] power(double exponent) {
        double length = logRatio();
        double slope = length == 0 ? exponent : Math.sinh(exponent * length) / length;
        return new double[] {Math.cosh(exponent * length), slope * first, slope * second};
    }

    /** The places in a plane where plain distances are the stretched ones. */
    public Sites undo(Sites places) {
        double[] root = power(-0.5);
        return isNone()
                ? places
                : new Sites(
                        Vectors.map(places.x(), places.y(), (x, y) -> (root[0] + root[1]) * x + root[2] * y),
                        Vectors.map(places.x(), places.y(), (x, y) -> root[2] * x + (root[0] - root[1]) * y));
    }
}
