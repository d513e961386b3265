package org.posterra.model;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.locationtech.jts.geom.Geometry;
import org.posterra.model.data.Areas;
import org.posterra.model.formula.Formula;

/**
 * What the user asked for.
 *
 * @param family absent to have one chosen from the response
 * @param trials the attribute that holds the number of trials
 * @param priors settings such as {@code spde.range=pc(20000,0.05)}
 * @param boundary the study area, in the working frame
 * @param areas for terms on a neighbour graph; the table's rows must then be assigned to them
 * @param options the user's settings for the family and the estimator, by the names of their process inputs
 */
public record ModelRequest(
        Formula formula,
        Optional<String> family,
        Optional<String> link,
        Optional<String> trials,
        List<String> priors,
        Optional<Geometry> boundary,
        Optional<Areas> areas,
        Map<String, String> options) {
    /** The one option that anything may read. */
    public static final String SEED = "seed";

    public static long seed(Map<String, String> options) {
        return Long.parseLong(options.getOrDefault(SEED, "1"));
    }
}
