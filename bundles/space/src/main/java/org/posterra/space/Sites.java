package org.posterra.space;

import java.util.Arrays;
import org.locationtech.jts.geom.Envelope;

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
