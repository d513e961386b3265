package org.posterra.formats.support;

import java.util.Optional;
import java.util.OptionalInt;
import java.util.regex.Pattern;
import org.geotools.api.feature.simple.SimpleFeatureType;
import org.geotools.api.referencing.FactoryException;
import org.geotools.api.referencing.crs.CoordinateReferenceSystem;
import org.geotools.api.referencing.crs.EngineeringCRS;
import org.geotools.referencing.CRS;
import org.geotools.referencing.crs.DefaultEngineeringCRS;
import org.geotools.referencing.crs.DefaultGeographicCRS;
import org.geotools.referencing.wkt.Formattable;
import org.jspecify.annotations.Nullable;
import org.posterra.core.Words;

/** Coordinate reference systems as well-known text, in ESRI's or OGC's wording. */
public final class CrsText {
    public static final int WGS84 = 4326;

    private static final Pattern PLAIN_WGS84 = Pattern.compile("(?i)GEOGCS\\[\"(GCS_WGS_1984|WGS[ _]?84)\".*");

    private CrsText() {}

    /** The EPSG system that the text describes, if there is one, since only that knows its datum shift and code. */
    public static CoordinateReferenceSystem parse(Source source, String wkt) {
        String text = wkt.replace("\ufeff", "").replaceAll("\\s*\\R\\s*", "").strip();
        if (PLAIN_WGS84.matcher(text).matches()) {
            return DefaultGeographicCRS.WGS84;
        }
        try {
            CoordinateReferenceSystem parsed = CRS.parseWKT(text);
            if (parsed instanceof EngineeringCRS) {
                return parsed;
            }
            OptionalInt stated = code(parsed);
            return stated.isPresent()
                    ? CRS.decode("EPSG:" + stated.getAsInt(), true)
                    : EpsgMatch.find(parsed).orElse(parsed);
        } catch (FactoryException | RuntimeException e) {
            // GeoTools lets some faults of the text through unchecked, such as an unknown axis direction.
            source.warn("its CRS, " + Words.quote(text)
                    + ", cannot be read, so it counts as having none. State it with --crs.");
            return DefaultEngineeringCRS.GENERIC_2D;
        }
    }

    /** As {@link #parse}, but null for a system that is not tied to the earth, which for a layer is the same as none. */
    public static @Nullable CoordinateReferenceSystem known(Source source, String wkt) {
        CoordinateReferenceSystem crs = parse(source, wkt);
        return crs instanceof EngineeringCRS ? null : crs;
    }

    /** The EPSG code that a system carries. */
    public static OptionalInt code(CoordinateReferenceSystem crs) {
        return CRS.equalsIgnoreMetadata(crs, DefaultGeographicCRS.WGS84)
                ? OptionalInt.of(WGS84)
                : crs.getIdentifiers().stream()
                        .filter(id ->
                                "EPSG".equals(id.getCodeSpace()) && id.getCode().matches("[0-9]{1,9}"))
                        .mapToInt(id -> Integer.parseInt(id.getCode()))
                        .findFirst();
    }

    /** A layer's system, unless it has none or lies on a plain plane. */
    public static Optional<CoordinateReferenceSystem> of(SimpleFeatureType type) {
        return Optional.ofNullable(type.getCoordinateReferenceSystem()).filter(crs -> !(crs instanceof EngineeringCRS));
    }

    /** On one line, with no axis order: in these formats x is always the easting or longitude. */
    public static String write(CoordinateReferenceSystem crs) {
        if (code(crs).equals(OptionalInt.of(WGS84))) {
            return "GEOGCS[\"WGS 84\",DATUM[\"WGS_1984\",SPHEROID[\"WGS 84\",6378137,298.257223563]],PRIMEM[\"Greenwich\",0],"
                    + "UNIT[\"degree\",0.0174532925199433],AUTHORITY[\"EPSG\",\"4326\"]]";
        }
        String wkt = crs instanceof Formattable formattable ? formattable.toWKT(0, false) : crs.toWKT();
        return wkt.replaceAll(",\\s*AXIS\\[[^\\]]*\\]", "");
    }
}
