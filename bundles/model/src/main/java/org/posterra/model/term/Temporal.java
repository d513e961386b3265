package org.posterra.model.term;

import java.util.List;
import org.posterra.core.Internal;
import org.posterra.model.data.Periods;

/** The basis of an effect of place that changes from period to period. */
@Internal
public interface Temporal extends Basis {
    /** What a prediction beyond the fitted periods says of itself. */
    String FORECAST = "the time is beyond the periods of the fit";

    Periods periods();

    /** The run of nodes on which the rows of one period load, as its first and one past its last. */
    int[] nodesAt(int period);

    /** The share of what the nodes leave out at one period that lasts for so many more. */
    double persistence(int steps);

    @Override
    default List<String> attributes() {
        return List.of(periods().attribute());
    }

    /** Dates have no median that could be written in their place. */
    @Override
    default List<String> categories() {
        return periods().timeline().isPresent() ? attributes() : List.of();
    }
}
