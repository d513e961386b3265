package org.posterra.model.explanation;

import java.util.List;
import java.util.Optional;
import org.posterra.model.Plot;
import org.posterra.model.Summary;

/** A family or a term type that can say, for someone who is not a statistician, what a fit found of it. */
public interface Explained {
    /**
     * Whole sentences for the opening of a report.
     *
     * @param label the start of its parameters' names, such as {@code rw1(age)} or {@code family}
     */
    List<String> findings(String label, Summary summary, Wording wording);

    /** Charts for the report. */
    default List<Plot> plots(String label, Summary summary, Wording wording) {
        return List.of();
    }

    /** A sentence on how to read its parameters in their table. */
    default Optional<String> parameterHint() {
        return Optional.empty();
    }
}
