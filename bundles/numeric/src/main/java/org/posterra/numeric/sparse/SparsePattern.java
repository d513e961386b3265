package org.posterra.numeric.sparse;

import java.util.Arrays;
import java.util.List;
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

    /** The pairs that lie together in any of the cliques, whose negative members are passed over. */
    public static SparsePattern ofCliques(int size, List<int[]> cliques) {
        int[] counts = new int[size];
        cliques.forEach(clique -> Arrays.stream(clique).filter(j -> j >= 0).forEach(j -> counts[j]++));
        int[][] cliquesOf = new int[size][];
        Arrays.setAll(cliquesOf, j -> new int[counts[j]]);
        for (int c = 0; c < cliques.size(); c++) {
            for (int j : cliques.get(c)) {
                if (j >= 0) {
                    cliquesOf[j][--counts[j]] = c;
                }
            }
        }
        int[] start = new int[size + 1];
        int[] row = new int[2 * size];
        int[] seenBy = new int[size];
        int count = 0;
        for (int j = 0; j < size; j++) {
            row = count + size > row.length ? Arrays.copyOf(row, 2 * row.length) : row;
            row[count++] = j;
            for (int c : cliquesOf[j]) {
                count = collect(cliques.get(c), j, seenBy, row, count);
            }
            Arrays.sort(row, start[j], count);
            start[j + 1] = count;
        }
        return new SparsePattern(start, Arrays.copyOf(row, count));
    }

    private static int collect(int[] clique, int column, int[] seenBy, int[] row, int from) {
        int count = from;
        for (int i : clique) {
            if (i > column && seenBy[i] <= column) {
                seenBy[i] = column + 1;
                row[count++] = i;
            }
        }
        return count;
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
        int[] starts = new int[start.length];
        int[] rows = new int[row.length + other.row.length];
        int count = 0;
        for (int j = 0; j < size(); j++) {
            int p = start[j];
            int q = other.start[j];
            while (p < start[j + 1] || q < other.start[j + 1]) {
                int mine = p < start[j + 1] ? row[p] : Integer.MAX_VALUE;
                int theirs = q < other.start[j + 1] ? other.row[q] : Integer.MAX_VALUE;
                rows[count++] = Math.min(mine, theirs);
                p += mine <= theirs ? 1 : 0;
                q += theirs <= mine ? 1 : 0;
            }
            starts[j + 1] = count;
        }
        return new SparsePattern(starts, Arrays.copyOf(rows, count));
    }

    /** Whether the other has just the same entries. */
    public boolean matches(SparsePattern other) {
        return Arrays.equals(start, other.start) && Arrays.equals(row, other.row);
    }

    /** For each entry of {@code block}, its entry here when the block's first row and column are at {@code offset}. */
    public int[] locate(SparsePattern block, int offset) {
        int[] places = new int[block.entries()];
        for (int j = 0; j < block.size(); j++) {
            int next = start[j + offset];
            for (int p = block.start[j]; p < block.start[j + 1]; p++, next++) {
                next = next < start[j + offset + 1] && row[next] == block.row[p] + offset
                        ? next
                        : find(block.row[p] + offset, j + offset);
                places[p] = next;
                if (next < 0) {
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
            int place = row > rows[column][count - 1] ? count : -1 - Arrays.binarySearch(rows[column], 0, count, row);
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
            for (int i : new RowGroups(a).leaders()) {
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

    /** Each row's off-diagonal columns, ascending. */
    public int[][] neighbours() {
        int[] counts = new int[size()];
        for (int j = 0; j < counts.length; j++) {
            for (int p = start[j] + 1; p < start[j + 1]; p++) {
                counts[j]++;
                counts[row[p]]++;
            }
        }
        int[][] neighbours = Arrays.stream(counts).mapToObj(int[]::new).toArray(int[][]::new);
        Arrays.fill(counts, 0);
        for (int j = 0; j < counts.length; j++) {
            for (int p = start[j] + 1; p < start[j + 1]; p++) {
                int i = row[p];
                neighbours[j][counts[j]++] = i;
                neighbours[i][counts[i]++] = j;
            }
        }
        return neighbours;
    }
}
