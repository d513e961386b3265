package org.posterra.crs;

import java.util.Map;
import java.util.Optional;
import org.geotools.api.referencing.crs.CoordinateReferenceSystem;
import org.geotools.api.referencing.crs.EngineeringCRS;
import org.geotools.referencing.crs.DefaultEngineeringCRS;
import org.geotools.referencing.cs.DefaultCartesianCS;
import org.geotools.referencing.datum.DefaultEngineeringDatum;
import org.jspecify.annotations.Nullable;
import org.posterra.core.InputException;
import org.posterra.core.Words;

/**
 * Stands in for a file's CRS that cannot be used. The file can still be read on a plain plane, or in a CRS that the
 * operator states; it must never be taken to be in the CRS of another layer.
 */
public final class Unusable {
    private static final String NAME = "Unusable CRS";

    private Unusable() {}

    static CoordinateReferenceSystem standIn(String name, String reason) {
        return new DefaultEngineeringCRS(
                Map.of("name", NAME, "remarks", "the CRS " + Words.quote(name) + " " + reason),
                DefaultEngineeringDatum.UNKNOWN,
                DefaultCartesianCS.GENERIC_2D);
    }

    /** For a stand-in, a clause such as "the CRS 'X' uses the projection 'Y', which is not supported". */
    public static Optional<String> reason(@Nullable CoordinateReferenceSystem crs) {
        return crs instanceof EngineeringCRS && crs.getName().getCode().equals(NAME)
                ? Optional.of(String.valueOf(crs.getRemarks()))
                : Optional.empty();
    }

    /** The system itself, unless it is a stand-in. */
    public static CoordinateReferenceSystem refuse(CoordinateReferenceSystem crs) {
        reason(crs).ifPresent(reason -> {
            throw new InputException("The coordinates cannot be placed: " + reason
                    + ". Check the CRS, or reproject the data to another.");
        });
        return crs;
    }
}
