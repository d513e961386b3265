package org.posterra.assess;

import java.util.List;
import java.util.Optional;
import org.posterra.model.Fit;
import org.posterra.model.LeftOut;
import org.posterra.model.Summary;

/**
 * Anything that can be compared.
 *
 * @param fit absent for kriging
 */
public record Contender(
        String name, String description, List<String> warnings, Optional<LeftOut> leftOut, Optional<Fit> fit) {
    public static Contender of(String name, Fit fit) {
        Summary summary = fit.overview();
        return new Contender(
                name,
                summary.formula() + " (" + summary.link() + ", " + summary.method() + ")",
                fit.warnings(),
                fit.leftOut(),
                Optional.of(fit));
    }

    /** Whether it has a predictive density for each observation, as a {@link Comparison} needs. */
    public boolean hasDensities() {
        return fit.flatMap(Fit::pointwise).isPresent();
    }
}
