package org.posterra.model.term;

import java.util.List;
import java.util.Optional;
import org.locationtech.jts.geom.Geometry;
import org.posterra.core.Internal;
import org.posterra.core.Progress;
import org.posterra.model.data.Areas;
import org.posterra.model.data.Periods;
import org.posterra.model.data.Table;
import org.posterra.model.formula.Arguments;
import org.posterra.model.formula.Expression;
import org.posterra.model.prior.Hyperparameter;
import org.posterra.model.prior.Prior;
import org.posterra.model.prior.Priors;

/**
 * What a term is built from.
 *
 * @param all every row of the layer, those with no response too, since they are to be predicted
 * @param used the rows that enter the likelihood; none of the formula's attributes is missing in them
 * @param spread the size of a large effect, by which default priors are scaled
 * @param boundary the study area, in the working frame
 * @param areas present if the formula has a term that {@linkplain TermType#needsAreas needs them}
 * @param terms all the latent terms of the formula
 * @param suffix what the term's label ends in: empty, or ":x" for a random slope of x
 * @param workshop shared by every model that is built on the same rows
 */
public record TermContext(
        Table all,
        Table used,
        Priors priors,
        double spread,
        Optional<Geometry> boundary,
        Optional<Areas> areas,
        List<Expression.Call> terms,
        String suffix,
        long seed,
        Guess guess,
        Workshop workshop,
        Progress progress) {

    /** Components may be added, so only Posterra makes one. */
    @Internal
    public TermContext {
        terms = List.copyOf(terms);
    }

    /** The start of the term's parameters' names. */
    public String label(Arguments arguments) {
        return arguments.label() + suffix;
    }

    /** The periods over a term's time, which may have the setting {@code step}. */
    @Internal
    public Periods periods(Expression time, Arguments arguments) {
        if (!(time instanceof Expression.Name name)) {
            throw arguments.fault("the time must be a plain attribute.");
        }
        return Periods.of(name.name(), all, used, arguments.whole("step", 1, Integer.MAX_VALUE));
    }

    /** The term's standard deviation, by default with P(sigma > 2 spread) = 0.05. */
    public Hyperparameter sigma(Arguments arguments) {
        return priors.sigma(label(arguments), Prior.pc(2 * spread, 0.05), spread / 2);
    }
}
