package org.posterra.model.family;

import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import org.posterra.core.Internal;
import org.posterra.numeric.Roots;

/** The mean response as an increasing function of eta. For most families it is the inverse of the link. */
public final class MeanCurve {
    private final Link link;
    private final double shift;
    private final Optional<DoubleUnaryOperator> own;

    private final double floor;

    private MeanCurve(Link link, double shift, Optional<DoubleUnaryOperator> own, double floor) {
        this.floor = floor;
        this.link = link;
        this.shift = shift;
        this.own = own;
    }

    public static MeanCurve of(Link link) {
        return shifted(link, 0);
    }

    /** The inverse of the link at eta plus a shift. */
    public static MeanCurve shifted(Link link, double shift) {
        return new MeanCurve(link, shift, Optional.empty(), Double.NEGATIVE_INFINITY);
    }

    /** A curve that bends about as the inverse of the link does, and keeps to its range. */
    public static MeanCurve like(Link link, DoubleUnaryOperator mean) {
        return new MeanCurve(link, 0, Optional.of(mean), Double.NEGATIVE_INFINITY);
    }

    /** Eta itself, or zero where that is negative. */
    public static MeanCurve notNegative() {
        return new MeanCurve(Link.IDENTITY, 0, Optional.empty(), 0);
    }

    /** Where it is cut off; minus infinity if it is not. */
    public double floor() {
        return floor;
    }

    /** Whether it is no shift of the inverse link. */
    @Internal
    public boolean isOwn() {
        return own.isPresent();
    }

    public Link link() {
        return link;
    }

    public double mean(double eta) {
        return own.isPresent() ? own.get().applyAsDouble(eta) : Math.max(floor, link.invert(eta + shift));
    }

    /** The eta that has this mean. */
    public double eta(double mean) {
        if (mean < floor) {
            return Double.NEGATIVE_INFINITY;
        }
        return own.isPresent() ? Roots.increasing(own.get(), mean, -50, 50) : link.apply(mean) - shift;
    }
}
