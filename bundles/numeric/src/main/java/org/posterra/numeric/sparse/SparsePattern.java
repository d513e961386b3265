package org.posterra.numeric.sparse;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.posterra.core.InputException;
import org.posterra.core.json.JsonObject;

/**
 * Where a symmetric matrix may be non-zero: its lower triangle by columns, rows ascending. The diagonal is always
 * present, so it is each column's first entry. Immutable.
 */
public final class SparsePattern {
    final int[] start;
    final int[] row;

    private SparsePattern(int[] start, int[] row) {
        this.start = start;
        this.row = row;
    }

    /** Every entry. */
    public static SparsePattern full(int size) {
        int[] start = new int[size + 1];
        IntStream.range(0, size).forEach(j -> start[j + 1] = Math.addExact(start[j], size - j));
        return new SparsePattern(
                start,
                IntStream.range(0, size).flatMap(j -> IntStream.range(j, size)).toArray());
    }

    /** The number of rows and of columns. */
    public int size() {
        return start.length - 1;
    }

    /** The number of stored entries. */
    public int entries() {
        return row.length;
    }

    /** The first entry of a column; {@code start(size())} is {@link #entries}. */
    public int start(int column) {
        return start[column];
    }

    public int row(int entry) {
        return row[entry];
    }

    /** The entry that holds (i, j) and (j, i), or a negative number if there is none. */
    public int find(int i, int j) {
        int column = Math.min(i, j);
        return Arrays.binarySearch(row, start[column], start[column + 1], Math.max(i, j));
    }

    /** The entries of both. */
    public SparsePattern union(SparsePattern other) {
        return new Builder(size()).add(this, 0).add(other, 0).build();
    }

    /** For each entry of {@code block}, its entry here when the block's first row and column are at {@code offset}. */
    public int[] locate(SparsePattern block, int offset) {
        int[] places = new int[block.entries()];
        for (int j = 0; j < block.size(); j++) {
            for (int p = block.start[j]; p < block.start[j + 1]; p++) {
                places[p] = find(block.row[p] + offset, j + offset);
                if (places[p] < 0) {
                    throw new IllegalArgumentException("no entry at row " + block.row[p] + ", column " + j);
                }
            }
        }
        return places;
    }

    public JsonObject toJson() {
        return new JsonObject().pack("start", start).pack("row", row);
    }

    public static SparsePattern fromJson(JsonObject json) {
        int[] start = json.packedInts("start");
        int[] row = json.packedInts("row");
        int size = start.length - 1;
        boolean valid = size >= 0 && start[0] == 0 && start[size] == row.length;
        for (int j = 0; valid && j < size; j++) {
            valid = start[j] < start[j + 1] && start[j + 1] <= row.length && row[start[j]] == j;
            for (int p = start[j] + 1; valid && p < start[j + 1]; p++) {
                valid = row[p - 1] < row[p] && row[p] < size;
            }
        }
        if (!valid) {
            throw new InputException("a sparse pattern is inconsistent");
        }
        return new SparsePattern(start, row);
    }

    /** Collects positions in any order; repeats cost no memory. */
    public static final class Builder {
        private final int[][] rows;
        private final int[] counts;

        public Builder(int size) {
            rows = new int[size][];
            counts = new int[size];
            for (int j = 0; j < size; j++) {
                rows[j] = new int[8];
                rows[j][counts[j]++] = j;
            }
        }

        public Builder add(int i, int j) {
            int column = Math.min(i, j);
            int row = Math.max(i, j);
            int count = counts[column];
            int place = -1 - Arrays.binarySearch(rows[column], 0, count, row);
            if (place >= 0) {
                if (count == rows[column].length) {
                    rows[column] = Arrays.copyOf(rows[column], 2 * count);
                }
                System.arraycopy(rows[column], place, rows[column], place + 1, count - place);
                rows[column][place] = row;
                counts[column]++;
            }
            return this;
        }

        /** Adds a diagonal block whose first row and column are at {@code offset}. */
        public Builder add(SparsePattern block, int offset) {
            for (int j = 0; j < block.size(); j++) {
                for (int p = block.start[j] + 1; p < block.start[j + 1]; p++) {
                    add(block.row[p] + offset, j + offset);
                }
            }
            return this;
        }

        /** Adds the pattern of A'A. */
        public Builder addProducts(SparseRows a) {
            for (int i = 0; i < a.rows(); i++) {
                for (int p = a.start[i]; p < a.start[i + 1]; p++) {
                    for (int q = p + 1; q < a.start[i + 1]; q++) {
                        add(a.column[p], a.column[q]);
                    }
                }
            }
            return this;
        }

        public SparsePattern build() {
            int[] start = new int[rows.length + 1];
            for (int j = 0; j < rows.length; j++) {
                start[j + 1] = Math.addExact(start[j], counts[j]);
            }
            int[] row = new int[start[rows.length]];
            for (int j = 0; j < rows.length; j++) {
                System.arraycopy(rows[j], 0, row, start[j], counts[j]);
            }
            return new SparsePattern(start, row);
        }
    }
}
