package org.posterra.terms.matern;

import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.posterra.core.InputException;
import org.posterra.core.Words;
import org.posterra.model.prior.Hyperparameter;
import org.posterra.model.prior.Prior;
import org.posterra.model.prior.Priors;
import org.posterra.numeric.Roots;
import org.posterra.space.covariance.Stretch;

/**
 * The two hyperparameters of a {@link Stretch}, with their penalised complexity prior (Llamazares-Elias, Latz and Lindgren
 * 2024). With f = sqrt((3 cosh(2 log ratio) + 1) / (48 pi)), f - f(0) is exponential and the direction uniform. A pc prior on
 * a range makes its inverse exponential with a rate proportional to f, and is of the geometric mean of the axes. Any other is of the long axis.
 */
final class Anisotropy {
    private static final double ISOTROPIC = complexity(0);

    /** The long axis has a corner at isotropy, which is rounded over this much of the log ratio. */
    private static final double ROUNDING = 0.02;

    private final String label;
    private final double rate;
    private final Priors.Setting setting;

    Anisotropy(String label, Priors priors) {
        this.label = label;
        Prior prior = priors.inForce(label + ".ratio", Prior.pc(10, 0.01));
        if (!prior.isPenalisedComplexity() || prior.first() <= 1) {
            throw new InputException("The prior for " + Words.quote(label + ".ratio")
                    + " must be pc(u,a), which says P(ratio > u) = a, with u above 1; not " + prior.text() + ".");
        }
        rate = -Math.log(prior.second()) / (complexity(Math.log(prior.first())) - ISOTROPIC);
        setting = priors.setting(label + ".ratio", prior);
    }

    private static double complexity(double logRatio) {
        return Math.sqrt((3 * Math.cosh(2 * logRatio) + 1) / (48 * Math.PI));
    }

    static List<String> names(String label) {
        return List.of(label + ".stretch1", label + ".stretch2");
    }

    /** Their prior is all in {@link #logDensity}. */
    List<Hyperparameter> hyperparameters() {
        return names(label).stream()
                .map(name ->
                        new Hyperparameter(name, Hyperparameter.Scale.PLAIN, 0, value -> 0, setting, Map.of(), false))
                .toList();
    }

    double logDensity(Stretch stretch) {
        double length = stretch.logRatio();
        double f = complexity(length);
        double slopeOverLength = (length < 1e-8 ? 2 : Math.sinh(2 * length) / length) / (16 * Math.PI * f);
        return Math.log(rate * slopeOverLength / (2 * Math.PI)) - rate * (f - ISOTROPIC);
    }

    /** What to add to the log of a mean range, to give the quantity that has a range's own prior. */
    ToDoubleFunction<Stretch> shift(Prior ofRange) {
        if (!ofRange.isPenalisedComplexity()) {
            return stretch -> Math.hypot(stretch.logRatio(), ROUNDING) / 2;
        }
        // Over all stretches, P(range < u) = exp(-x f(0)) rate / (rate + x), where x f u is the rate of its inverse.
        double rarity = -Math.log(ofRange.second());
        double x =
                Roots.increasing(value -> value * ISOTROPIC + Math.log1p(value / rate), rarity, 0, rarity / ISOTROPIC);
        return stretch -> Math.log(rarity / (x * complexity(stretch.logRatio())));
    }
}
