package org.posterra.core.style;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * A ramp fitted to a layer's values.
 *
 * @param breaks round, evenly spaced and ascending; the ramp runs from the first to the last
 */
public record ColourScale(Ramp ramp, double[] breaks) {
    private static final int CLASSES = 8;
    /** This share of the values at each end may lie beyond the ramp, so that one outlier does not wash out the map. */
    private static final double TAIL = 0.005;

    /** Fits to values 0 to {@code count - 1}; those that are not finite are ignored. */
    public static ColourScale fit(Ramp ramp, int count, IntToDoubleFunction value) {
        return fit(ramp, List.of(new Values(count, value)));
    }

    /** The scale that a layer's hints prescribe, or else their ramp fitted to its values. */
    public static ColourScale hinted(Function<String, ? extends @Nullable Object> hints, Values values) {
        return hints.apply(Ramp.SCALE_KEY) instanceof ColourScale shared
                ? shared
                : fit(Ramp.hinted(hints), List.of(values));
    }

    /** One scale for several layers, which covers the bulk of each. */
    public static ColourScale fit(Ramp ramp, List<Values> layers) {
        double low = Double.POSITIVE_INFINITY;
        double high = Double.NEGATIVE_INFINITY;
        for (Values layer : layers) {
            double[] sorted = layer.sortedSample();
            if (sorted.length > 0) {
                int skipped = (int) (TAIL * sorted.length);
                low = Math.min(low, sorted[skipped]);
                high = Math.max(high, sorted[sorted.length - 1 - skipped]);
            }
        }
        if (ramp == Ramp.PROBABILITY || low > high) {
            return new ColourScale(ramp, roundBreaks(0, 1, 10));
        }
        double reach = Math.max(Math.abs(low), Math.abs(high));
        return new ColourScale(
                ramp, ramp == Ramp.EFFECT ? roundBreaks(-reach, reach, CLASSES) : roundBreaks(low, high, CLASSES));
    }

    /** Multiples of a round step that cover a range in about so many intervals; at least two, even for one value. */
    public static double[] roundBreaks(double low, double high, int intervals) {
        double size = Math.max(Math.abs(low), Math.abs(high));
        double span = high - low > 1e-6 * size ? high - low : size > 0 ? size / 10 : 1;
        BigDecimal step = BigDecimal.valueOf(roundUp(span / intervals));
        long first = (long) Math.floor(low / step.doubleValue() + 1e-9);
        long last = Math.max(first + 1, (long) Math.ceil(high / step.doubleValue() - 1e-9));
        return LongStream.rangeClosed(first, last)
                .mapToDouble(k -> step.multiply(BigDecimal.valueOf(k)).doubleValue())
                .toArray();
    }

    /** The least of 1, 2, 2.5 and 5 times a power of ten that is not below a positive length. */
    public static double roundUp(double length) {
        int exponent = (int) Math.floor(Math.log10(length));
        return DoubleStream.of(1, 2, 2.5, 5, 10, 20)
                .map(digits ->
                        BigDecimal.valueOf(digits).scaleByPowerOfTen(exponent).doubleValue())
                .filter(round -> round >= length * (1 - 1e-12))
                .findFirst()
                .orElse(length);
    }

    /** A break as short, exact text. */
    public static String label(double value) {
        BigDecimal exact = BigDecimal.valueOf(value).round(new MathContext(12)).stripTrailingZeros();
        return value != 0 && (Math.abs(value) < 1e-5 || Math.abs(value) >= 1e9)
                ? exact.toString()
                : exact.toPlainString();
    }

    /** How far along the ramp a value is; below 0 or above 1 if it is beyond the breaks. */
    public double share(double value) {
        return (value - breaks[0]) / (breaks[breaks.length - 1] - breaks[0]);
    }

    public String hex(double value) {
        return ramp.hex(share(value));
    }
}
