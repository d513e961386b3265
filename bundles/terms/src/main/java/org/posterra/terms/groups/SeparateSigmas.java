package org.posterra.terms.groups;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.posterra.core.Words;
import org.posterra.model.data.Table;
import org.posterra.model.formula.Arguments;
import org.posterra.model.formula.Expression;
import org.posterra.model.formula.Variables;
import org.posterra.model.prior.Hyperparameter;
import org.posterra.model.term.Basis;
import org.posterra.model.term.Term;
import org.posterra.model.term.TermContext;
import org.posterra.numeric.Vectors;
import org.posterra.numeric.sparse.SparsePattern;
import org.posterra.numeric.sparse.SymmetricMatrix;

/**
 * Independent effects with one sigma for each set of them, as for the patients of each region.
 *
 * @param structure for each set, the identity on its own nodes
 * @param counts the number of nodes in each set
 */
record SeparateSigmas(
        Iid.Groups basis, List<Hyperparameter> hyperparameters, List<SymmetricMatrix> structure, double[] counts)
        implements Term {
    private static final int MOST_SETS = 200;

    static SeparateSigmas of(Iid.Groups groups, Arguments arguments, TermContext context) {
        Table used = context.used();
        Expression by = arguments.variable("by").orElseThrow();
        List<String> names = Variables.categories(by, used).levels(used.rows());
        if (names.size() > MOST_SETS) {
            throw arguments.fault(Words.quote(by.text()) + " has " + names.size() + " values; the limit is " + MOST_SETS
                    + ". Use one sigma for all.");
        }
        IntUnaryOperator node = Variables.categories(groups.variable(), used).codes(groups.levels());
        IntUnaryOperator code = Variables.categories(by, used).codes(names);
        int[] set = new int[groups.size()];
        IntStream.range(0, used.rows()).forEach(row -> set[node.applyAsInt(row)] = code.applyAsInt(row));
        used.refuse(
                row -> set[node.applyAsInt(row)] != code.applyAsInt(row),
                row -> "One value of " + Words.quote(groups.variable().text()) + " has several values of "
                        + Words.quote(by.text()),
                "each must belong to one set. If the numbering restarts in each set, make the values unique.");
        SparsePattern diagonal = new SparsePattern.Builder(set.length).build();
        List<SymmetricMatrix> structure = IntStream.range(0, names.size())
                .mapToObj(k -> SymmetricMatrix.of(diagonal, (i, j) -> set[i] == k ? 1 : 0))
                .toList();
        Hyperparameter sigma = context.sigma(arguments);
        return new SeparateSigmas(
                new Iid.Groups(
                        groups.label(),
                        groups.variable(),
                        groups.levels(),
                        Optional.of(new Iid.Sets(by, names, new double[names.size()]))),
                names.stream()
                        .map(name -> sigma.named(sigma.name() + "[" + name + "]"))
                        .toList(),
                structure,
                structure.stream()
                        .mapToDouble(own -> Arrays.stream(own.values()).sum())
                        .toArray());
    }

    @Override
    public double[] weights(double[] theta) {
        return Vectors.map(theta, logSigma -> Math.exp(-2 * logSigma));
    }

    @Override
    public double logDeterminant(double[] theta) {
        return -2 * Vectors.dot(counts, theta);
    }

    @Override
    public Basis settle(double[] theta) {
        return new Iid.Groups(
                basis.label(),
                basis.variable(),
                basis.levels(),
                basis.sets()
                        .map(sets -> new Iid.Sets(
                                sets.by(), sets.names(), Vectors.map(theta, logSigma -> Math.exp(2 * logSigma)))));
    }
}
