package org.posterra.numeric;

import java.util.function.DoubleUnaryOperator;

/** Inverts a function that may have steps and infinite values, which a library's root finders do not allow. */
public final class Roots {
    private static final int HALVINGS = 64;

    private Roots() {}

    /** The least x between two limits at which a function that never falls reaches a target, by bisection. */
    public static double increasing(DoubleUnaryOperator function, double target, double from, double to) {
        double low = from;
        double high = to;
        for (int k = 0; k < HALVINGS; k++) {
            double middle = (low + high) / 2;
            if (function.applyAsDouble(middle) >= target) {
                high = middle;
            } else {
                low = middle;
            }
        }
        return high;
    }
}
