package org.posterra.mcmc;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.posterra.model.Model;
import org.posterra.numeric.Vectors;
import org.posterra.numeric.sparse.SymmetricMatrix;

/**
 * The ways in which the latent terms can add one number to every eta.
 *
 * @param directions for each term that can, a latent vector that is one on its nodes
 */
record Levels(List<double[]> directions) {
    static Levels of(Model model) {
        List<double[]> directions = new ArrayList<>();
        for (int t = 1; t < model.terms().size(); t++) {
            double[] ones = new double[model.design().size()];
            Arrays.fill(ones, model.design().start(t), model.design().start(t + 1), 1);
            double[] gains = model.matrix().times(ones);
            if (model.terms().get(t).constraints().rows() == 0
                    && Arrays.stream(gains).allMatch(gain -> gain > 0 && Math.abs(gain - gains[0]) < 1e-9)) {
                directions.add(Vectors.scaled(ones, 1 / gains[0]));
            }
        }
        return new Levels(directions);
    }

    /** The blend of them that costs least under a prior precision. */
    Optional<double[]> cheapest(SymmetricMatrix prior) {
        double[] blend = new double[prior.size()];
        double total = 0;
        for (double[] direction : directions) {
            double variance = 1 / Vectors.dot(direction, prior.times(direction));
            Vectors.addScaled(blend, variance, direction);
            total += variance;
        }
        return directions.isEmpty() ? Optional.empty() : Optional.of(Vectors.scaled(blend, 1 / total));
    }
}
