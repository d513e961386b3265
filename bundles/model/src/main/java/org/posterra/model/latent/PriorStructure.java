package org.posterra.model.latent;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.Function;
import org.posterra.core.InputException;
import org.posterra.core.Internal;
import org.posterra.core.json.JsonObject;
import org.posterra.model.term.Basis;
import org.posterra.model.term.ContinuousBasis;
import org.posterra.model.term.Precision;
import org.posterra.model.term.Term;
import org.posterra.numeric.Vectors;
import org.posterra.numeric.sparse.SparsePattern;
import org.posterra.numeric.sparse.SparseRows;
import org.posterra.numeric.sparse.SymmetricMatrix;

/**
 * The part of the latent prior that does not depend on theta: the fixed matrices of all terms, each with the place of
 * its diagonal block, and the constraints. What does depend on theta is stored as its settings.
 */
@Internal
public record PriorStructure(List<Block> blocks, SparseRows constraints) {
    /**
     * A precision whose first row and column are at {@code start}.
     *
     * @param settings how many numbers it takes
     * @param term if present, the basis of this term can rebuild it, and its settings are that term's hyperparameters
     */
    public record Block(int start, Precision precision, int settings, OptionalInt term) {
        static Block listed(int start, SymmetricMatrix matrix, boolean entrywise) {
            return new Block(
                    start,
                    new Listed(List.of(matrix), entrywise),
                    entrywise ? matrix.pattern().entries() : 1,
                    OptionalInt.empty());
        }
    }

    /** One matrix that is stored as it is, and whose settings are its weights. */
    private record Listed(List<SymmetricMatrix> structure, boolean isEntrywise) implements Precision {
        @Override
        public double[] weights(double[] settings) {
            return settings;
        }
    }

    /** A matrix, with where its entries lie in the whole. */
    private record Placed(SymmetricMatrix matrix, boolean entrywise, int[] places) {}

    public static PriorStructure of(List<Term> terms) {
        List<Block> blocks = new ArrayList<>();
        SparseRows.Builder constraints = new SparseRows.Builder(
                terms.stream().mapToInt(term -> term.basis().size()).sum());
        int start = 0;
        for (int t = 0; t < terms.size(); t++) {
            Term term = terms.get(t);
            if (term.basis() instanceof ContinuousBasis field) {
                blocks.add(new Block(
                        start, field.precision(), term.hyperparameters().size(), OptionalInt.of(t)));
            } else {
                for (SymmetricMatrix matrix : term.structure()) {
                    blocks.add(Block.listed(start, matrix, term.isEntrywise()));
                }
            }
            SparseRows own = term.constraints();
            for (int c = 0; c < own.rows(); c++) {
                constraints.add(own, c, start).endRow();
            }
            start += term.basis().size();
        }
        return new PriorStructure(List.copyOf(blocks), constraints.build());
    }

    /** The weights of the matrices, from the settings. */
    public double[] weights(double[] settings) {
        double[][] weights = new double[blocks.size()][];
        for (int b = 0, next = 0; b < weights.length; next += blocks.get(b++).settings) {
            weights[b] =
                    blocks.get(b).precision.weights(Arrays.copyOfRange(settings, next, next + blocks.get(b).settings));
        }
        return Vectors.flatten(weights);
    }

    /** A builder that starts with the entries of every block. */
    public SparsePattern.Builder pattern() {
        SparsePattern.Builder pattern = new SparsePattern.Builder(constraints.columns());
        blocks.forEach(
                block -> block.precision.structure().forEach(matrix -> pattern.add(matrix.pattern(), block.start)));
        return pattern;
    }

    /** A function from the matrices' weights to their weighted sum, on a pattern that holds them all. */
    public Function<double[], SymmetricMatrix> assembler(SparsePattern pattern) {
        List<Placed> all = blocks.stream()
                .flatMap(block -> block.precision.structure().stream()
                        .map(matrix -> new Placed(
                                matrix, block.precision.isEntrywise(), pattern.locate(matrix.pattern(), block.start))))
                .toList();
        return weights -> {
            SymmetricMatrix sum = SymmetricMatrix.zeros(pattern);
            int next = 0;
            for (Placed one : all) {
                int count = one.entrywise ? one.places.length : 1;
                if (one.entrywise) {
                    sum.addAt(one.places, 1, Arrays.copyOfRange(weights, next, next + count));
                } else if (weights[next] != 0) {
                    sum.addAt(one.places, weights[next], one.matrix.values());
                }
                next += count;
            }
            return sum;
        };
    }

    JsonObject toJson() {
        return new JsonObject()
                .put("blocks", blocks.stream().map(PriorStructure::toJson).toList())
                .put("constraints", constraints.toJson());
    }

    private static JsonObject toJson(Block block) {
        JsonObject json = block.term.isPresent()
                ? new JsonObject().put("term", block.term.getAsInt()).put("settings", block.settings)
                : block.precision.structure().get(0).toJson().put("entrywise", block.precision.isEntrywise());
        return json.put("start", block.start);
    }

    static PriorStructure fromJson(JsonObject json, List<Basis> bases) {
        PriorStructure prior = new PriorStructure(
                json.objects("blocks").stream()
                        .map(block -> readBlock(block, bases))
                        .toList(),
                SparseRows.fromJson(json.object("constraints")));
        int size = bases.stream().mapToInt(Basis::size).sum();
        if (prior.constraints.columns() != size
                || prior.blocks.stream()
                        .anyMatch(block -> block.start < 0
                                || block.start
                                        > size
                                                - (block.term.isPresent()
                                                        ? bases.get(block.term.getAsInt())
                                                                .size()
                                                        : block.precision
                                                                .structure()
                                                                .get(0)
                                                                .size()))) {
            throw new InputException("the terms do not match the prior");
        }
        return prior;
    }

    private static Block readBlock(JsonObject json, List<Basis> bases) {
        if (!json.has("term")) {
            return Block.listed(json.integer("start"), SymmetricMatrix.fromJson(json), json.flag("entrywise"));
        }
        int term = json.integer("term");
        if (bases.get(term) instanceof ContinuousBasis field) {
            return new Block(json.integer("start"), field.precision(), json.integer("settings"), OptionalInt.of(term));
        }
        throw new InputException("the terms do not match the prior");
    }
}
