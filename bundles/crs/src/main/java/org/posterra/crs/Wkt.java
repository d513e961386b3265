package org.posterra.crs;

import java.util.Optional;
import java.util.OptionalInt;
import org.geotools.api.referencing.FactoryException;
import org.geotools.api.referencing.crs.CoordinateReferenceSystem;
import org.geotools.api.referencing.crs.GeographicCRS;
import org.geotools.api.referencing.crs.ProjectedCRS;
import org.geotools.referencing.CRS;
import org.geotools.referencing.crs.DefaultEngineeringCRS;
import org.posterra.core.Words;

/** Coordinate reference systems as the well-known text of a .prj file, in ESRI's, GDAL's or OGC's wording. */
public final class Wkt {
    private Wkt() {}

    /**
     * The EPSG system that the text describes, if there is one; else the text's own, on an EPSG datum if it names one.
     * A system that cannot be used gives a stand-in that {@link Unusable} knows. Empty if the text defines no system.
     */
    public static Optional<CoordinateReferenceSystem> read(String text) {
        try {
            return Optional.of(read(WktNode.parse(text.replace("\ufeff", "")).horizontal()));
        } catch (FactoryException | IllegalArgumentException | IndexOutOfBoundsException e) {
            return Optional.empty();
        }
    }

    static CoordinateReferenceSystem read(WktNode text) throws FactoryException {
        if (text.keyword.matches("LOCAL_CS|ENG.*CRS")) {
            return DefaultEngineeringCRS.GENERIC_2D;
        }
        if (text.keyword.endsWith("CRS")) {
            return text.code().isPresent()
                    ? EpsgCodes.decode(text.code().getAsInt())
                    : Unusable.standIn(text.name(), "is in WKT 2 with no EPSG code, which is not supported");
        }
        if (!text.keyword.matches("PROJCS|GEOGCS")) {
            return parse(text);
        }
        try {
            return identified(text);
        } catch (UnusableCrsException e) {
            return Unusable.standIn(text.name(), String.valueOf(e.getMessage()));
        }
    }

    private static CoordinateReferenceSystem identified(WktNode text) throws FactoryException {
        OptionalInt stated = text.code();
        boolean axesKnown = Dialects.toGeoTools(text);
        Optional<CoordinateReferenceSystem> base = identifiedBase(text.geographic());
        if (text.keyword.equals("GEOGCS")) {
            return base.isPresent() ? base.get() : parse(text);
        }
        // Other programs know a datum by EPSG's name and code, which the outputs then carry.
        base.map(WktNode::of).ifPresent(text::replace);
        // A code that was left in an edited text would be written to the outputs, and move them.
        text.remove("AUTHORITY");
        ProjectedCRS own;
        try {
            own = (ProjectedCRS) Methods.checked(parse(text));
        } catch (FactoryException e) {
            return stated.isPresent()
                    ? EpsgCodes.decode(stated.getAsInt())
                    : Unusable.standIn(
                            text.name(),
                            "uses the projection "
                                    + Words.quote(text.get("PROJECTION").name())
                                    + ", which is not supported with these parameters");
        }
        if (stated.isPresent()
                && EpsgCodes.decode(stated.getAsInt()) instanceof ProjectedCRS known
                && EpsgMatch.sameProjection(own, known)) {
            return known;
        }
        return EpsgMatch.projected(own, axesKnown).orElseGet(() -> Methods.checkedWithoutCode(own));
    }

    private static Optional<CoordinateReferenceSystem> identifiedBase(WktNode base) throws FactoryException {
        OptionalInt stated = base.code();
        base.remove("AUTHORITY");
        GeographicCRS own = (GeographicCRS) parse(base);
        OptionalInt code = stated.isPresent() && EpsgMatch.sameGeographic(own, stated.getAsInt())
                ? stated
                : EpsgMatch.geographic(own);
        return code.stream().mapToObj(EpsgCodes::decode).findFirst();
    }

    /** GeoTools lets some faults of the text through unchecked, such as an unknown axis direction. */
    private static CoordinateReferenceSystem parse(WktNode text) throws FactoryException {
        try {
            return CRS.parseWKT(text.toString());
        } catch (RuntimeException e) {
            throw new FactoryException(e);
        }
    }

    /** On one line, as GDAL reads it. It leaves out an order of axes that files do not follow. */
    public static String write(CoordinateReferenceSystem crs) {
        if (EpsgCodes.of(crs).equals(OptionalInt.of(EpsgCodes.WGS84))) {
            return "GEOGCS[\"WGS 84\",DATUM[\"WGS_1984\",SPHEROID[\"WGS 84\",6378137,298.257223563]],PRIMEM[\"Greenwich\",0],"
                    + "UNIT[\"degree\",0.0174532925199433],AUTHORITY[\"EPSG\",\"4326\"]]";
        }
        WktNode text = WktNode.of(crs);
        if (text.keyword.matches("PROJCS|GEOGCS")) {
            Dialects.toGdal(text);
        }
        if (EpsgCodes.of(crs).isEmpty()) {
            text.remove("AUTHORITY");
        }
        return text.toString();
    }
}
