package org.posterra.lattice;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.posterra.core.InputException;
import org.posterra.core.Words;
import org.posterra.numeric.Dense;
import org.posterra.numeric.DenseCholesky;
import org.posterra.numeric.NotPositiveDefiniteException;
import org.posterra.numeric.Vectors;

/** Finds coefficients whose pseudo-likelihood estimates are infinite: along them the information vanishes at the top. */
final class Separation {
    private static final double VANISHED = 1e-8;

    private Separation() {}

    /** The start of a message, if there is separation. {@code top} is where an unpenalised search ended. */
    static Optional<String> find(Conditionals conditionals, double[] top) {
        double[][] atStart = conditionals.expectedInformation(conditionals.start());
        DenseCholesky root = DenseCholesky.of(atStart);
        Dense.Eigen kept = Dense.eigen(Newton.whiten(root, conditionals.expectedInformation(top)));
        double[] involved = new double[conditionals.size];
        for (int k = 0; k < involved.length; k++) {
            if (!(kept.values()[k] > VANISHED)) {
                Vectors.addScaled(involved, 1, Vectors.map(root.backward(kept.vectors()[k].clone()), Math::abs));
            }
        }
        List<String> names = IntStream.range(0, involved.length)
                .filter(j -> involved[j] * Math.sqrt(atStart[j][j]) > 0.05)
                .mapToObj(conditionals::name)
                .toList();
        return names.isEmpty()
                ? Optional.empty()
                : Optional.of("There is separation: a combination of " + Words.list(names) + " predicts "
                        + Words.quote(conditionals.model.response().name()) + " perfectly in some or all cells");
    }

    /** For a fit with priors, which goes on where the data alone could not. */
    static Optional<String> warning(Conditionals conditionals) {
        try {
            return find(
                            conditionals,
                            new Newton(conditionals, Newton.Penalty.none(conditionals.size))
                                    .climb(conditionals.start(), -1)
                                    .parameters())
                    .map(
                            found -> found
                                    + ", so the priors decide how large these effects are. Their signs are more trustworthy than their sizes.");
        } catch (InputException | NotPositiveDefiniteException collinear) {
            return Optional.of(
                    "The neighbours and covariates are collinear, so only the priors tell their effects apart.");
        }
    }
}
