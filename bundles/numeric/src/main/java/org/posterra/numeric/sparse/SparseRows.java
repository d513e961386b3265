package org.posterra.numeric.sparse;

import java.util.Arrays;
import java.util.Objects;
import org.posterra.core.json.JsonObject;

/** A sparse rectangular matrix stored by rows, such as a design matrix. Immutable. */
public final class SparseRows {
    final int[] start;
    final int[] column;
    final double[] value;
    private final int columns;

    private SparseRows(int columns, int[] start, int[] column, double[] value) {
        this.columns = columns;
        this.start = start;
        this.column = column;
        this.value = value;
    }

    /** A matrix with no rows. */
    public static SparseRows empty(int columns) {
        return new Builder(columns).build();
    }

    public int rows() {
        return start.length - 1;
    }

    public int columns() {
        return columns;
    }

    /** The first entry of a row; {@code start(rows())} is the number of entries. */
    public int start(int row) {
        return start[row];
    }

    public int column(int entry) {
        return column[entry];
    }

    public double value(int entry) {
        return value[entry];
    }

    /** A x. */
    public double[] times(double[] x) {
        double[] y = new double[rows()];
        for (int i = 0; i < y.length; i++) {
            y[i] = dot(i, x);
        }
        return y;
    }

    /** One row times x. */
    public double dot(int row, double[] x) {
        double sum = 0;
        for (int p = start[row]; p < start[row + 1]; p++) {
            sum += value[p] * x[column[p]];
        }
        return sum;
    }

    /** A' y. */
    public double[] transposeTimes(double[] y) {
        double[] x = new double[columns];
        for (int i = 0; i < y.length; i++) {
            for (int p = start[i]; p < start[i + 1]; p++) {
                x[column[p]] += value[p] * y[i];
            }
        }
        return x;
    }

    /** A B. */
    public SparseRows times(SparseRows b) {
        Builder product = new Builder(b.columns);
        int[] entryOf = new int[b.columns];
        Arrays.fill(entryOf, -1);
        for (int i = 0; i < rows(); i++) {
            int first = product.entries;
            for (int p = start[i]; p < start[i + 1]; p++) {
                for (int q = b.start[column[p]]; q < b.start[column[p] + 1]; q++) {
                    if (entryOf[b.column[q]] < first) {
                        entryOf[b.column[q]] = product.entries;
                        product.add(b.column[q], 0);
                    }
                    product.value[entryOf[b.column[q]]] += value[p] * b.value[q];
                }
            }
            product.endRow();
        }
        return product.build();
    }

    /** A' diag(weights) A. */
    public SymmetricMatrix gram(double[] weights) {
        SymmetricMatrix gram = SymmetricMatrix.zeros(
                new SparsePattern.Builder(columns).addProducts(this).build());
        RowProducts.of(this, gram.pattern()).orElseThrow().addGram(weights, gram.values());
        return gram;
    }

    /** A' A. */
    public SymmetricMatrix gram() {
        double[] ones = new double[rows()];
        Arrays.fill(ones, 1);
        return gram(ones);
    }

    /** The same matrix with zeros outside a run of columns. */
    public SparseRows keeping(int from, int to) {
        Builder kept = new Builder(columns);
        for (int i = 0; i < rows(); i++) {
            for (int p = start[i]; p < start[i + 1]; p++) {
                if (column[p] >= from && column[p] < to) {
                    kept.add(column[p], value[p]);
                }
            }
            kept.endRow();
        }
        return kept.build();
    }

    public double[] denseRow(int row) {
        double[] dense = new double[columns];
        for (int p = start[row]; p < start[row + 1]; p++) {
            dense[column[p]] = value[p];
        }
        return dense;
    }

    public JsonObject toJson() {
        return new JsonObject()
                .put("columns", columns)
                .pack("start", start)
                .pack("column", column)
                .pack("value", value);
    }

    public static SparseRows fromJson(JsonObject json) {
        int[] start = json.packedInts("start");
        int[] column = json.packedInts("column");
        double[] value = json.packedDoubles("value");
        Builder builder = new Builder(json.integer("columns"));
        for (int i = 0; i + 1 < start.length; i++) {
            for (int p = start[i]; p < start[i + 1]; p++) {
                builder.add(column[p], value[p]);
            }
            builder.endRow();
        }
        return builder.build();
    }

    /** Takes rows one after another. A column may appear once in a row. */
    public static final class Builder {
        private final int columns;
        private int[] start = new int[16];
        private int[] column = new int[16];
        private double[] value = new double[16];
        private int rows;
        private int entries;

        public Builder(int columns) {
            this.columns = columns;
        }

        public Builder add(int index, double weight) {
            Objects.checkIndex(index, columns);
            if (entries == column.length) {
                column = Arrays.copyOf(column, 2 * entries);
                value = Arrays.copyOf(value, 2 * entries);
            }
            column[entries] = index;
            value[entries++] = weight;
            return this;
        }

        /** Adds a row of {@code source} to the current row, its columns moved along by {@code offset}. */
        public Builder add(SparseRows source, int row, int offset) {
            for (int p = source.start[row]; p < source.start[row + 1]; p++) {
                add(source.column[p] + offset, source.value[p]);
            }
            return this;
        }

        /** Forgets what has been added to the current row. */
        public Builder clearRow() {
            entries = start[rows];
            return this;
        }

        public Builder endRow() {
            if (rows + 2 > start.length) {
                start = Arrays.copyOf(start, 2 * start.length);
            }
            start[++rows] = entries;
            return this;
        }

        public SparseRows build() {
            return new SparseRows(
                    columns,
                    Arrays.copyOf(start, rows + 1),
                    Arrays.copyOf(column, entries),
                    Arrays.copyOf(value, entries));
        }
    }

    /** The diagonal of A S A'. The pattern of S must hold every pair of columns that a row joins. */
    public double[] quadraticForms(SymmetricMatrix s) {
        return new RowGroups(this).quadraticForms(s);
    }
}
