package org.posterra.numeric.sparse;

import java.util.Arrays;
import org.posterra.core.json.JsonObject;
import org.posterra.numeric.Vectors;

/** A sparse symmetric matrix: one value for each entry of the pattern. */
public record SymmetricMatrix(SparsePattern pattern, double[] values) {
    public SymmetricMatrix {
        if (values.length != pattern.entries()) {
            throw new IllegalArgumentException(values.length + " values for " + pattern.entries() + " entries");
        }
    }

    /** All zeros, to be filled by {@link #add}. */
    public static SymmetricMatrix zeros(SparsePattern pattern) {
        return new SymmetricMatrix(pattern, new double[pattern.entries()]);
    }

    /** With each entry of the pattern from a function of its row and its column, which is not the greater. */
    public static SymmetricMatrix of(SparsePattern pattern, Entry entry) {
        SymmetricMatrix matrix = zeros(pattern);
        for (int j = 0; j < pattern.size(); j++) {
            for (int p = pattern.start[j]; p < pattern.start[j + 1]; p++) {
                matrix.values[p] = entry.at(pattern.row[p], j);
            }
        }
        return matrix;
    }

    /** The value at a row and a column. */
    @FunctionalInterface
    public interface Entry {
        double at(int row, int column);
    }

    public static SymmetricMatrix identity(int size) {
        SymmetricMatrix identity = zeros(new SparsePattern.Builder(size).build());
        Arrays.fill(identity.values, 1);
        return identity;
    }

    public int size() {
        return pattern.size();
    }

    /** The value at (i, j); zero outside the pattern. */
    public double get(int i, int j) {
        int entry = pattern.find(i, j);
        return entry < 0 ? 0 : values[entry];
    }

    /** Adds to (i, j), which is also (j, i), and must be in the pattern. */
    public void add(int i, int j, double value) {
        values[pattern.find(i, j)] += value;
    }

    /** Adds weight times another matrix's values, at the places that {@link SparsePattern#locate} gave for it. */
    public void addAt(int[] places, double weight, double[] others) {
        for (int p = 0; p < places.length; p++) {
            values[places[p]] += weight * others[p];
        }
    }

    /** Adds weight times u u', where the pattern has entries. */
    public void addOuterProduct(double weight, double[] u) {
        for (int j = 0; j < u.length; j++) {
            double scaled = weight * u[j];
            for (int p = pattern.start[j]; p < pattern.start[j + 1]; p++) {
                values[p] += scaled * u[pattern.row[p]];
            }
        }
    }

    /** The same matrix on a pattern that contains this one's. */
    public SymmetricMatrix on(SparsePattern wider) {
        SymmetricMatrix result = zeros(wider);
        result.addAt(wider.locate(pattern, 0), 1, values);
        return result;
    }

    /** Both triangles, row by row. */
    public SparseRows toRows() {
        int[][] neighbours = pattern.neighbours();
        SparseRows.Builder rows = new SparseRows.Builder(size());
        for (int i = 0; i < size(); i++) {
            rows.add(i, get(i, i));
            for (int j : neighbours[i]) {
                rows.add(j, get(i, j));
            }
            rows.endRow();
        }
        return rows.build();
    }

    public double[] times(double[] x) {
        double[] y = new double[size()];
        int[] start = pattern.start;
        int[] row = pattern.row;
        for (int j = 0; j < y.length; j++) {
            double xj = x[j];
            double sum = values[start[j]] * xj;
            for (int p = start[j] + 1; p < start[j + 1]; p++) {
                sum += values[p] * x[row[p]];
                y[row[p]] += values[p] * xj;
            }
            y[j] += sum;
        }
        return y;
    }

    public JsonObject toJson() {
        return new JsonObject().put("pattern", pattern.toJson()).pack("values", values);
    }

    public static SymmetricMatrix fromJson(JsonObject json) {
        return new SymmetricMatrix(SparsePattern.fromJson(json.object("pattern")), json.packedDoubles("values"));
    }

    /** The trace of this times {@code other}, a matrix on the same pattern. */
    public double traceOfProduct(SymmetricMatrix other) {
        double diagonal = 0;
        for (int j = 0; j < size(); j++) {
            diagonal += values[pattern.start[j]] * other.values[pattern.start[j]];
        }
        return 2 * Vectors.dot(values, other.values) - diagonal;
    }
}
