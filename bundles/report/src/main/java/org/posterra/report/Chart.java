package org.posterra.report;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.posterra.core.style.ColourScale;

/** A small SVG chart with axes. Marks are given in the data's units. */
final class Chart {
    private static final double WIDTH = 340;
    private static final double HEIGHT = 200;
    private static final double RIGHT = WIDTH - 16;
    private static final double LEFT = 56;
    private static final double TOP = 10;
    private static final double BOTTOM = HEIGHT - 38;

    private final Markup svg;
    private final Axis x;
    private final Axis y;
    private final double left;

    /** A range with its ticks; {@code scale} is the increasing function along which it is even. */
    record Axis(String label, double low, double high, double[] ticks, DoubleUnaryOperator scale) {
        static Axis linear(String label, double low, double high) {
            double[] ticks = ColourScale.roundBreaks(low, high, 6);
            return high > low
                    ? new Axis(
                            label,
                            low,
                            high,
                            Arrays.stream(ticks)
                                    .filter(t -> t >= low && t <= high)
                                    .toArray(),
                            t -> t)
                    : new Axis(label, ticks[0], ticks[ticks.length - 1], ticks, t -> t);
        }

        /** For positive values. Over a short span the ticks are a linear axis's. */
        static Axis logarithmic(String label, double low, double high) {
            double decades = Math.log10(high / low);
            int stride = (int) Math.ceil(decades / 5);
            double[] ticks = decades < 0.7
                    ? linear(label, low, high).ticks
                    : IntStream.rangeClosed((int) Math.floor(Math.log10(low)), (int) Math.ceil(Math.log10(high)))
                            .filter(power -> power % stride == 0)
                            .mapToObj(power -> (decades < 2 ? DoubleStream.of(1, 2, 5) : DoubleStream.of(1))
                                    .map(digit -> digit * Math.pow(10, power)))
                            .flatMapToDouble(values -> values)
                            .filter(t -> t >= low && t <= high)
                            .toArray();
            return new Axis(label, low, high, ticks, Math::log);
        }

        /** From zero, with no ticks: for a density, whose height means little. */
        static Axis bare(double high) {
            return new Axis("", 0, high, new double[0], t -> t);
        }

        /** Named categories at 0, 1, 2 and so on are labelled by the caller. */
        static Axis slots(int count) {
            return new Axis("", -0.6, count - 0.4, new double[0], t -> t);
        }

        double share(double value) {
            double start = scale.applyAsDouble(low);
            return (scale.applyAsDouble(value) - start) / (scale.applyAsDouble(high) - start);
        }
    }

    Chart(String description, Axis x, Axis y) {
        this.x = x;
        this.y = y;
        this.left = y.ticks.length == 0 ? 16 : LEFT;
        svg = Markup.of(
                "svg", "viewBox", "0 0 " + (int) WIDTH + " " + (int) HEIGHT, "role", "img", "aria-label", description);
        for (double tick : y.ticks) {
            svg.add(
                    segment("grid", left, py(tick), RIGHT, py(tick)),
                    label(ColourScale.label(tick), left - 6, py(tick) + 3.5, "end"));
        }
        for (double tick : x.ticks) {
            svg.add(segment("axis", px(tick), BOTTOM, px(tick), BOTTOM + 4));
            labelX(tick, ColourScale.label(tick));
        }
        svg.add(segment("axis", left, BOTTOM, RIGHT, BOTTOM), label(x.label, (left + RIGHT) / 2, HEIGHT - 5, "middle"));
        svg.add(Markup.of("g", "transform", "rotate(-90)").add(label(y.label, -(TOP + BOTTOM) / 2, 11, "middle")));
    }

    /** With linear axes that hold these, widened until a unit is as long on both. */
    static Chart toScale(String description, Axis x, Axis y) {
        double unit = 1.05 * Math.max((x.high - x.low) / (RIGHT - LEFT), (y.high - y.low) / (BOTTOM - TOP));
        return new Chart(description, about(x, unit * (RIGHT - LEFT)), about(y, unit * (BOTTOM - TOP)));
    }

    private static Axis about(Axis axis, double span) {
        return Axis.linear(axis.label, (axis.low + axis.high - span) / 2, (axis.low + axis.high + span) / 2);
    }

    private double px(double value) {
        return left + (RIGHT - left) * x.share(value);
    }

    private double py(double value) {
        return BOTTOM - (BOTTOM - TOP) * Math.max(0, Math.min(1, y.share(value)));
    }

    static Markup segment(String style, double x1, double y1, double x2, double y2) {
        return Markup.of("line", "class", style, "x1", x1, "y1", y1, "x2", x2, "y2", y2);
    }

    static Markup label(String text, double atX, double atY, String anchor) {
        return Markup.of("text", "x", atX, "y", atY, "text-anchor", anchor).text(text);
    }

    Chart labelX(double value, String text) {
        svg.add(label(text, px(value), BOTTOM + 16, "middle"));
        return this;
    }

    Chart line(String style, double[] xs, double[] ys) {
        svg.add(Markup.of("polyline", "class", style, "points", points(xs, ys, false)));
        return this;
    }

    Chart dot(double atX, double atY) {
        svg.add(Markup.of("circle", "class", "bar", "cx", px(atX), "cy", py(atY), "r", 1.6));
        return this;
    }

    Chart level(String style, double value) {
        return line(style, new double[] {x.low, x.high}, new double[] {value, value});
    }

    Chart band(String style, double[] xs, double[] lows, double[] highs) {
        svg.add(Markup.of(
                "polygon", "class", style, "points", points(xs, highs, false) + " " + points(xs, lows, true)));
        return this;
    }

    Chart box(String style, double fromX, double toX, double low, double high) {
        return band(style, new double[] {fromX, toX}, new double[] {low, low}, new double[] {high, high});
    }

    private String points(double[] xs, double[] ys, boolean backwards) {
        return IntStream.range(0, xs.length)
                .map(k -> backwards ? xs.length - 1 - k : k)
                .mapToObj(k -> Markup.coordinate(px(xs[k])) + "," + Markup.coordinate(py(ys[k])))
                .collect(Collectors.joining(" "));
    }

    Markup figure(String title, String caption) {
        return Page.figure(title, List.of(svg), caption);
    }
}
