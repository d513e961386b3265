package org.posterra.model;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.posterra.core.Internal;
import org.posterra.model.coding.Aggregation;
import org.posterra.model.data.Table;
import org.posterra.model.term.Basis;
import org.posterra.numeric.Vectors;
import org.posterra.numeric.sparse.SparseRows;

/** A table's rows as loadings on the latent vector, with the reason for each row that has none. */
public final class EncodedRows {
    private final SparseRows matrix;
    private final double[] known;
    private final @Nullable String[] problems;
    private final List<Beyond> beyond = new ArrayList<>();

    /** A row that gains a variance, and {@code multiple} times sigma squared of the term with this label. */
    public record Beyond(int row, String label, double variance, double multiple, String reason) {}

    EncodedRows(Design design, Table table, Predicate<Basis> chosen, boolean anywhere) {
        problems = new String[table.rows()];
        known = new double[table.rows()];
        SparseRows.Builder builder = new SparseRows.Builder(design.size());
        List<Block> blocks = new ArrayList<>();
        for (int b = 0; b < design.bases().size(); b++) {
            Basis basis = design.bases().get(b);
            if (chosen.test(basis)) {
                blocks.add(new Block(
                        basis.label(),
                        basis.isSpatial() && !basis.locates(table) ? basis.unplaced(table) : basis.encoder(table),
                        design.start(b),
                        builder,
                        anywhere));
            }
        }
        for (int row = 0; row < table.rows(); row++) {
            for (Block block : blocks) {
                block.row = row;
                block.encoder.encode(row, block);
            }
            if (problems[row] != null) {
                builder.clearRow();
            }
            builder.endRow();
        }
        matrix = builder.build();
    }

    private EncodedRows(SparseRows matrix, double[] known, @Nullable String[] problems) {
        this.matrix = matrix;
        this.known = known;
        this.problems = problems;
    }

    /** These rows are cells. Gives the rows that they make up, each with the problem of any of its cells. */
    @Internal
    public EncodedRows summed(Aggregation sums) {
        SparseRows shares = sums.shares();
        @Nullable String[] first = new String[shares.rows()];
        for (int row = 0; row < first.length; row++) {
            first[row] = shares.start(row) == shares.start(row + 1)
                    ? "it has no population, or a raster has no value in it"
                    : IntStream.range(shares.start(row), shares.start(row + 1))
                            .mapToObj(p -> problem(shares.column(p)))
                            .flatMap(Optional::stream)
                            .findFirst()
                            .orElse(null);
        }
        return new EncodedRows(shares.times(matrix), Vectors.plus(shares.times(known), 1, sums.shift()), first);
    }

    /** One row for each of the table's; empty where there is a {@link #problem}. */
    public SparseRows matrix() {
        return matrix;
    }

    /** What each row gains beside its loadings. */
    public double[] known() {
        return known;
    }

    /** Each row's share of the linear predictor for a latent vector. */
    public double[] times(double[] x) {
        return Vectors.plus(matrix.times(x), 1, known);
    }

    /** Why a row cannot be predicted, if it cannot. */
    public Optional<String> problem(int row) {
        return Optional.ofNullable(problems[row]);
    }

    /** The rows that lie beyond a term's nodes. */
    public List<Beyond> beyond() {
        return Collections.unmodifiableList(beyond);
    }

    private final class Block implements Basis.Loadings {
        final Basis.Encoder encoder;
        int row;
        private final String label;
        private final int start;
        private final SparseRows.Builder builder;
        private final boolean anywhere;

        Block(String label, Basis.Encoder encoder, int start, SparseRows.Builder builder, boolean anywhere) {
            this.label = label;
            this.encoder = encoder;
            this.start = start;
            this.builder = builder;
            this.anywhere = anywhere;
        }

        @Override
        public void add(int node, double weight) {
            builder.add(start + node, weight);
        }

        @Override
        public void addKnown(double value) {
            known[row] += value;
        }

        @Override
        public void addPriorVariance(double multiple, String reason) {
            beyond.add(new Beyond(row, label, 0, multiple, reason));
        }

        @Override
        public void addVariance(double variance, String reason) {
            beyond.add(new Beyond(row, label, variance, 0, reason));
        }

        @Override
        public void missing(String reason) {
            problems[row] = reason;
        }

        @Override
        public void outside(String reason) {
            if (!anywhere) {
                missing(reason);
            }
        }
    }
}
