package org.posterra.formats.csv;

import java.util.Arrays;

/** A column's cells as they were written, packed into one buffer until its type is known. */
final class RawColumn {
    private final StringBuilder text = new StringBuilder();
    private int[] ends = new int[16];
    private int size;

    void add(String cell) {
        if (size == ends.length) {
            ends = Arrays.copyOf(ends, size + size / 2);
        }
        ends[size++] = text.append(cell).length();
    }

    String get(int row) {
        return text.substring(row == 0 ? 0 : ends[row - 1], ends[row]);
    }

    int size() {
        return size;
    }

    boolean isBlank() {
        return text.isEmpty();
    }
}
