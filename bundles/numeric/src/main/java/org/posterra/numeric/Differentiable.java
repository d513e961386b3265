package org.posterra.numeric;

/** A log density, or any function to be maximised, with its gradient. */
@FunctionalInterface
public interface Differentiable {
    /** The value at x, which is not finite where there is none. The gradient is written into an array of zeros. */
    double at(double[] x, double[] gradient);

    /** For {@link QuasiNewton}, which calls the function from several threads. */
    default Place start(double[] x) {
        double[] gradient = new double[x.length];
        return new Place(this, x, at(x, gradient), gradient);
    }

    /** The function at one place. */
    record Place(Differentiable function, double[] position, double value, double[] gradient)
            implements QuasiNewton.Point<Place> {
        @Override
        public Place moveTo(double[] next) {
            return function.start(next);
        }
    }
}
