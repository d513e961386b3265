package org.posterra.space;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.locationtech.jts.algorithm.MinimumBoundingCircle;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.GeometryFactory;
import org.posterra.core.json.JsonObject;

/** Places in a plane. The arrays are shared, not copied; NaN marks a row with no place. */
public record Sites(double[] x, double[] y) {
    public Sites {
        if (x.length != y.length) {
            throw new IllegalArgumentException(x.length + " x values but " + y.length + " y values");
        }
    }

    public int size() {
        return x.length;
    }

    /** The given rows, in the given order. */
    public Sites select(int[] rows) {
        return new Sites(
                Arrays.stream(rows).mapToDouble(row -> x[row]).toArray(),
                Arrays.stream(rows).mapToDouble(row -> y[row]).toArray());
    }

    public double distance(int i, int j) {
        return distance(i, x[j], y[j]);
    }

    public double distance(int i, double toX, double toY) {
        return Math.sqrt(square(i, toX, toY));
    }

    /** The squared distance from a site to a place. */
    public double square(int i, double toX, double toY) {
        return (x[i] - toX) * (x[i] - toX) + (y[i] - toY) * (y[i] - toY);
    }

    /** The first so many. */
    public Sites first(int count) {
        return new Sites(Arrays.copyOf(x, count), Arrays.copyOf(y, count));
    }

    /**
     * The distinct places, in the order of x and then y.
     *
     * @param of each row's place
     */
    public record Distinct(Sites places, int[] of) {}

    /** Rows closer than a billionth of the extent in both coordinates may share a place. */
    public Distinct distinct() {
        double grain = Math.max(Double.MIN_NORMAL, 1e-9 * extent());
        Comparator<Integer> order = Comparator.<Integer>comparingDouble(i -> Math.rint(x[i] / grain) + 0.0)
                .thenComparingDouble(i -> Math.rint(y[i] / grain) + 0.0);
        List<Integer> sorted = IntStream.range(0, size()).boxed().sorted(order).toList();
        int[] of = new int[size()];
        int[] first = new int[size()];
        int count = 0;
        for (int row : sorted) {
            if (count == 0 || order.compare(first[count - 1], row) != 0) {
                first[count++] = row;
            }
            of[row] = count - 1;
        }
        return new Distinct(select(Arrays.copyOf(first, count)), of);
    }

    /** The greatest distance between two sites. */
    public double diameter() {
        Coordinate[] all = IntStream.range(0, size())
                .mapToObj(i -> new Coordinate(x[i], y[i]))
                .toArray(Coordinate[]::new);
        return new MinimumBoundingCircle(new GeometryFactory().createMultiPointFromCoords(all))
                .getMaximumDiameter()
                .getLength();
    }

    public JsonObject toJson() {
        return new JsonObject().pack("x", x).pack("y", y);
    }

    public static Sites fromJson(JsonObject json) {
        return new Sites(json.packedDoubles("x"), json.packedDoubles("y"));
    }

    public Envelope envelope() {
        Envelope envelope = new Envelope();
        for (int i = 0; i < x.length; i++) {
            envelope.expandToInclude(x[i], y[i]);
        }
        return envelope;
    }

    /** The diagonal of the bounding box: the length that default priors and meshes are scaled by. */
    public double extent() {
        return envelope().getDiameter();
    }
}
