package org.posterra.model.prior;

import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import org.posterra.core.Internal;

/**
 * A function of the hyperparameters whose estimate is nearer normal on another scale.
 *
 * @param natural increasing, from that scale
 */
@Internal
public record Transformed(ToDoubleFunction<double[]> internal, DoubleUnaryOperator natural)
        implements ToDoubleFunction<double[]> {
    /** Any other function is on its own scale. */
    public static Transformed of(ToDoubleFunction<double[]> function) {
        return function instanceof Transformed own ? own : new Transformed(function, value -> value);
    }

    /** The same function of some part of a longer theta. */
    public Transformed after(UnaryOperator<double[]> part) {
        return new Transformed(theta -> internal.applyAsDouble(part.apply(theta)), natural);
    }

    @Override
    public double applyAsDouble(double[] theta) {
        return natural.applyAsDouble(internal.applyAsDouble(theta));
    }
}
