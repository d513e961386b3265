package org.posterra.numeric;

import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.special.Gamma;

/** The correlation of a stationary field, as a function of x = distance / range. Safe for several threads. */
public final class Correlation {
    public static final String EXPONENTIAL = "exponential";
    public static final String POWERED = "powered";
    public static final String MATERN = "matern";
    public static final String SPHERICAL = "spherical";
    public static final String GAUSSIAN = "gaussian";

    private static final double DIFFERENCE_STEP = 1e-3;
    private static final double STRETCH = Math.exp(DIFFERENCE_STEP);
    private static final double FIRST_LOG = -24;
    private static final double LAST_LOG = 6;
    private static final double LOG_STEP = 1 / 128.0;

    private final String name;
    private final double shape;
    private final DoubleUnaryOperator function;

    /**
     * One of exp(-x), exp(-x^shape), exp(-x^2), the spherical 1 - 1.5 x + 0.5 x^3 up to x = 1, and the Matérn
     * x^nu K_nu(x) / (2^(nu - 1) Gamma(nu)) with nu = shape.
     */
    public Correlation(String name, double shape) {
        this.name = name;
        this.shape = shape;
        this.function = switch (name) {
            case EXPONENTIAL -> x -> Math.exp(-x);
            case POWERED -> x -> Math.exp(-Math.pow(x, shape));
            case GAUSSIAN -> x -> Math.exp(-x * x);
            case SPHERICAL -> x -> x < 1 ? 1 - x * (1.5 - 0.5 * x * x) : 0;
            case MATERN -> shape == 1.5 ? x -> (1 + x) * Math.exp(-x) : matern(shape);
            default -> throw new IllegalArgumentException("There is no correlation " + name);
        };
    }

    public String name() {
        return name;
    }

    public double shape() {
        return shape;
    }

    public double at(double x) {
        return function.applyAsDouble(x);
    }

    /** Writes the correlation and its first two derivatives in the log of the range. */
    public void derivatives(double x, double[] out) {
        out[0] = at(x);
        if (name.equals(EXPONENTIAL)) {
            out[1] = x * out[0];
            out[2] = (x - 1) * out[1];
        } else {
            double longer = at(x / STRETCH);
            double shorter = at(x * STRETCH);
            out[1] = (longer - shorter) / (2 * DIFFERENCE_STEP);
            out[2] = (longer - 2 * out[0] + shorter) / (DIFFERENCE_STEP * DIFFERENCE_STEP);
        }
    }

    /** The x at which the correlation has fallen to a level. */
    public double reach(double level) {
        return Roots.increasing(x -> -at(x), -level, 0, 1e4);
    }

    /** Cubic Hermite interpolation in log x. The slope there is -x^(nu + 1) K_(nu - 1)(x), scaled alike. */
    private static DoubleUnaryOperator matern(double nu) {
        int knots = (int) ((LAST_LOG - FIRST_LOG) / LOG_STEP) + 2;
        double logScale = (nu - 1) * Math.log(2) + Gamma.logGamma(nu);
        double[] values = new double[knots];
        double[] slopes = new double[knots];
        for (int k = 0; k < knots; k++) {
            double logX = FIRST_LOG + k * LOG_STEP;
            values[k] = Math.exp(nu * logX - logScale) * besselK(nu, Math.exp(logX));
            slopes[k] = -LOG_STEP * Math.exp((nu + 1) * logX - logScale) * besselK(nu - 1, Math.exp(logX));
        }
        return x -> {
            double position = (Math.log(x) - FIRST_LOG) / LOG_STEP;
            if (!(position > 0 && position < knots - 1)) {
                return x < 1 ? 1 : 0;
            }
            int k = (int) position;
            double t = position - k;
            double rise = values[k + 1] - values[k];
            return values[k] + t * (rise + (1 - t) * ((1 - t) * (slopes[k] - rise) - t * (slopes[k + 1] - rise)));
        };
    }

    /** The integral over t > 0 of exp(-x cosh t) cosh(nu t), for which the trapezoid rule converges geometrically. */
    static double besselK(double nu, double x) {
        double step = Math.min(0.2, 0.5 / Math.sqrt(x));
        double sum = Math.exp(-x) / 2;
        for (double t = step; x * (Math.cosh(t) - 1) < 80; t += step) {
            sum += Math.exp(-x * Math.cosh(t)) * Math.cosh(nu * t);
        }
        return step * sum;
    }
}
