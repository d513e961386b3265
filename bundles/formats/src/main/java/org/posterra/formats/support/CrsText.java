package org.posterra.formats.support;

import java.util.Optional;
import java.util.regex.Pattern;
import org.geotools.api.feature.simple.SimpleFeatureType;
import org.geotools.api.referencing.crs.CoordinateReferenceSystem;
import org.geotools.api.referencing.crs.EngineeringCRS;
import org.geotools.referencing.crs.DefaultEngineeringCRS;
import org.geotools.referencing.crs.DefaultGeographicCRS;
import org.jspecify.annotations.Nullable;
import org.posterra.core.Words;
import org.posterra.crs.Unusable;
import org.posterra.crs.Wkt;

/** The coordinate reference system that a file gives as well-known text. */
public final class CrsText {
    private static final Pattern PLAIN_WGS84 = Pattern.compile("(?is)GEOGCS\\[\"(GCS_WGS_1984|WGS[ _]?84)\".*");

    private CrsText() {}

    /** A plain plane, with a warning, if the text defines no system. */
    public static CoordinateReferenceSystem parse(Source source, String wkt) {
        String text = wkt.replace("\ufeff", "").replaceAll("\\s*\\R\\s*", "").strip();
        if (PLAIN_WGS84.matcher(text).matches()) {
            return DefaultGeographicCRS.WGS84;
        }
        return Wkt.read(text).orElseGet(() -> {
            source.warn("its CRS, " + Words.quote(text)
                    + ", cannot be read, so it counts as having none. State it with --crs.");
            return DefaultEngineeringCRS.GENERIC_2D;
        });
    }

    /** As {@link #parse}, but null for a system that is not tied to the earth, which for a layer is the same as none. */
    public static @Nullable CoordinateReferenceSystem known(Source source, String wkt) {
        CoordinateReferenceSystem crs = parse(source, wkt);
        return crs instanceof EngineeringCRS && Unusable.reason(crs).isEmpty() ? null : crs;
    }

    /** A layer's system, unless it has none or lies on a plain plane. */
    public static Optional<CoordinateReferenceSystem> of(SimpleFeatureType type) {
        return Optional.ofNullable(type.getCoordinateReferenceSystem()).filter(crs -> !(crs instanceof EngineeringCRS));
    }
}
