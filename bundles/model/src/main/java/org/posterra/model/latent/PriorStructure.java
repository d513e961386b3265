package org.posterra.model.latent;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.posterra.core.json.JsonObject;
import org.posterra.model.term.Term;
import org.posterra.numeric.sparse.SparsePattern;
import org.posterra.numeric.sparse.SparseRows;
import org.posterra.numeric.sparse.SymmetricMatrix;

/**
 * The part of the latent prior that does not depend on theta: the fixed matrices of all terms, each with the place of
 * its diagonal block, and the constraints.
 */
public record PriorStructure(List<Block> blocks, SparseRows constraints) {
    /**
     * A matrix whose first row and column are at {@code start}.
     *
     * @param entrywise whether it takes a weight for each entry, as the entry itself, instead of one for all
     */
    public record Block(int start, SymmetricMatrix matrix, boolean entrywise) {}

    public static PriorStructure of(List<Term> terms) {
        List<Block> blocks = new ArrayList<>();
        SparseRows.Builder constraints = new SparseRows.Builder(
                terms.stream().mapToInt(term -> term.basis().size()).sum());
        int start = 0;
        for (Term term : terms) {
            for (SymmetricMatrix matrix : term.structure()) {
                blocks.add(new Block(start, matrix, term.isEntrywise()));
            }
            SparseRows own = term.constraints();
            for (int c = 0; c < own.rows(); c++) {
                constraints.add(own, c, start).endRow();
            }
            start += term.basis().size();
        }
        return new PriorStructure(List.copyOf(blocks), constraints.build());
    }

    /** A builder that starts with the entries of every block. */
    public SparsePattern.Builder pattern() {
        SparsePattern.Builder pattern = new SparsePattern.Builder(constraints.columns());
        blocks.forEach(block -> pattern.add(block.matrix.pattern(), block.start));
        return pattern;
    }

    /** A function from the blocks' weights to their weighted sum, on a pattern that holds them all. */
    public Function<double[], SymmetricMatrix> assembler(SparsePattern pattern) {
        List<int[]> places = blocks.stream()
                .map(block -> pattern.locate(block.matrix.pattern(), block.start))
                .toList();
        return weights -> {
            SymmetricMatrix sum = SymmetricMatrix.zeros(pattern);
            int next = 0;
            for (int b = 0; b < blocks.size(); b++) {
                int count = blocks.get(b).entrywise ? places.get(b).length : 1;
                if (blocks.get(b).entrywise) {
                    sum.addAt(places.get(b), 1, Arrays.copyOfRange(weights, next, next + count));
                } else if (weights[next] != 0) {
                    sum.addAt(places.get(b), weights[next], blocks.get(b).matrix.values());
                }
                next += count;
            }
            return sum;
        };
    }

    JsonObject toJson() {
        return new JsonObject()
                .put(
                        "blocks",
                        blocks.stream()
                                .map(block -> block.matrix
                                        .toJson()
                                        .put("start", block.start)
                                        .put("entrywise", block.entrywise))
                                .toList())
                .put("constraints", constraints.toJson());
    }

    static PriorStructure fromJson(JsonObject json) {
        List<Block> blocks = json.objects("blocks").stream()
                .map(block ->
                        new Block(block.integer("start"), SymmetricMatrix.fromJson(block), block.flag("entrywise")))
                .toList();
        return new PriorStructure(blocks, SparseRows.fromJson(json.object("constraints")));
    }
}
