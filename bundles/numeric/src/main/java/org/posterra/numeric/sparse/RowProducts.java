package org.posterra.numeric.sparse;

import java.util.Optional;
import org.posterra.core.Internal;
import org.posterra.core.Parallel;

/**
 * The two products between a design matrix A and matrices on one pattern: A' W A for a diagonal W, and the diagonal of
 * A S A'. Where each pair of a row's entries lies in the pattern is looked up once.
 */
@Internal
public final class RowProducts {
    private final SparseRows a;
    private final int[] places;
    private final int[] firstPlace;

    private RowProducts(SparseRows a, int[] places) {
        this.a = a;
        this.places = places;
        firstPlace = new int[a.rows() + 1];
        for (int i = 0; i < a.rows(); i++) {
            int length = a.start[i + 1] - a.start[i];
            firstPlace[i + 1] = firstPlace[i] + length * (length + 1) / 2;
        }
    }

    /** Empty if {@code pattern} lacks a pair of columns that some row of {@code a} joins. */
    public static Optional<RowProducts> of(SparseRows a, SparsePattern pattern) {
        int[] places = new int[Math.toIntExact(pairs(a))];
        int next = 0;
        for (int i = 0; i < a.rows(); i++) {
            for (int p = a.start[i]; p < a.start[i + 1]; p++) {
                places[next++] = pattern.start[a.column[p]];
                for (int q = p + 1; q < a.start[i + 1]; q++) {
                    places[next] = pattern.find(a.column[p], a.column[q]);
                    if (places[next++] < 0) {
                        return Optional.empty();
                    }
                }
            }
        }
        return Optional.of(new RowProducts(a, places));
    }

    /** How many places {@link #of} would store. */
    public static long pairs(SparseRows a) {
        long pairs = 0;
        for (int i = 0; i < a.rows(); i++) {
            long length = (long) a.start[i + 1] - a.start[i];
            pairs += length * (length + 1) / 2;
        }
        return pairs;
    }

    /** Adds A' diag(weights) A to {@code values}. */
    public void addGram(double[] weights, double[] values) {
        int next = 0;
        for (int i = 0; i < a.rows(); i++) {
            int end = a.start[i + 1];
            for (int p = a.start[i]; p < end; p++) {
                double scaled = weights[i] * a.value[p];
                for (int q = p; q < end; q++) {
                    values[places[next++]] += scaled * a.value[q];
                }
            }
        }
    }

    /** The diagonal of A S A', where S has these values. */
    public double[] quadraticForms(double[] values) {
        double[] forms = new double[a.rows()];
        Parallel.sumOverRows(forms.length, (from, to) -> fillForms(values, from, to, forms));
        return forms;
    }

    private double fillForms(double[] values, int from, int to, double[] forms) {
        int next = firstPlace[from];
        for (int i = from; i < to; i++) {
            int end = a.start[i + 1];
            double sum = 0;
            for (int p = a.start[i]; p < end; p++) {
                double inner = 0.5 * a.value[p] * values[places[next++]];
                for (int q = p + 1; q < end; q++) {
                    inner += a.value[q] * values[places[next++]];
                }
                sum += a.value[p] * inner;
            }
            forms[i] = 2 * sum;
        }
        return 0;
    }
}
