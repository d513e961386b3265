package org.posterra.model.term;

import java.util.Optional;
import org.locationtech.jts.geom.Geometry;
import org.posterra.core.Progress;
import org.posterra.model.data.Table;
import org.posterra.model.prior.Hyperparameter;
import org.posterra.model.prior.Prior;
import org.posterra.model.prior.Priors;

/**
 * What a term is built from.
 *
 * @param all every row of the layer, those with no response too, since they are to be predicted
 * @param used the rows that enter the likelihood; none of the formula's attributes is missing in them
 * @param spread the size of a large effect on eta, by which default priors are scaled
 * @param boundary the study area, in the working frame
 */
public record TermContext(
        Table all, Table used, Priors priors, double spread, Optional<Geometry> boundary, Progress progress) {

    /** The term's standard deviation, by default with P(sigma > 2 spread) = 0.05. */
    public Hyperparameter sigma(String label) {
        return priors.sigma(label, Prior.pc(2 * spread, 0.05), spread / 2);
    }
}
