package org.posterra.numeric.sampling;

import java.util.function.DoubleUnaryOperator;
import java.util.random.RandomGenerator;

/** One step of a slice sampler, by stepping out and shrinking (Neal 2003, section 4). */
public final class Slice {
    private static final int MOST_STEPS = 16;
    private static final int MOST_SHRINKS = 100;

    private Slice() {}

    /** The next value from x, where the log density must be finite. Any width is valid; a few sds is quickest. */
    public static double step(DoubleUnaryOperator logDensity, double x, double width, RandomGenerator random) {
        double level = logDensity.applyAsDouble(x) - random.nextExponential();
        double left = x - width * random.nextDouble();
        double right = left + width;
        int leftSteps = random.nextInt(MOST_STEPS);
        for (int k = 0; k < leftSteps && logDensity.applyAsDouble(left) > level; k++) {
            left -= width;
        }
        for (int k = leftSteps + 1; k < MOST_STEPS && logDensity.applyAsDouble(right) > level; k++) {
            right += width;
        }
        for (int k = 0; k < MOST_SHRINKS; k++) {
            double trial = left + (right - left) * random.nextDouble();
            if (logDensity.applyAsDouble(trial) > level) {
                return trial;
            }
            if (trial < x) {
                left = trial;
            } else {
                right = trial;
            }
        }
        return x;
    }
}
