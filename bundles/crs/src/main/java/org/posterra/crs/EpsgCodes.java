package org.posterra.crs;

import java.util.Optional;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.geotools.api.referencing.FactoryException;
import org.geotools.api.referencing.NoSuchAuthorityCodeException;
import org.geotools.api.referencing.crs.CoordinateReferenceSystem;
import org.geotools.referencing.CRS;
import org.geotools.referencing.crs.DefaultGeographicCRS;

/** Systems by their EPSG codes, with the axes in the order that GDAL gives the coordinates of a file. */
public final class EpsgCodes {
    public static final int WGS84 = 4326;

    /** GeoTools files some of ESRI's systems under higher codes, which other programs do not take as EPSG's. */
    private static final int HIGHEST = 32766;

    private static final Pattern QUOTED = Pattern.compile("\"([^\"]+)\"");

    private EpsgCodes() {}

    /** The system, or a stand-in that {@link Unusable} knows. */
    public static CoordinateReferenceSystem decode(int code) {
        try {
            Optional<String> common = CommonSystems.wkt(code);
            return common.isPresent() ? CRS.parseWKT(common.get()) : Methods.checked(fromDatabase(code));
        } catch (UnusableCrsException e) {
            return Unusable.standIn("EPSG:" + code, String.valueOf(e.getMessage()));
        } catch (NoSuchAuthorityCodeException e) {
            return Unusable.standIn("EPSG:" + code, "is not known: it is not in the EPSG database");
        } catch (FactoryException | IllegalArgumentException e) {
            Matcher method = QUOTED.matcher(String.valueOf(e.getMessage()));
            return Unusable.standIn(
                    "EPSG:" + code, "is not supported" + (method.find() ? " (" + method.group(1) + ")" : ""));
        }
    }

    private static CoordinateReferenceSystem fromDatabase(int code) throws FactoryException {
        CoordinateReferenceSystem crs = CRS.decode("EPSG:" + code, true);
        // GDAL swaps only a northing and an easting. The URN keeps EPSG's order whatever a host has set.
        return Axes.pointWestOrSouth(crs) ? CRS.decode("urn:ogc:def:crs:EPSG::" + code) : crs;
    }

    /** The code that a system carries. */
    public static OptionalInt of(CoordinateReferenceSystem crs) {
        OptionalInt carried = crs.getIdentifiers().stream()
                .filter(id -> "EPSG".equalsIgnoreCase(id.getCodeSpace())
                        && id.getCode().matches("[0-9]{1,9}"))
                .mapToInt(id -> Integer.parseInt(id.getCode()))
                .filter(code -> code <= HIGHEST)
                .findFirst();
        return carried.isEmpty() && CRS.equalsIgnoreMetadata(crs, DefaultGeographicCRS.WGS84)
                ? OptionalInt.of(WGS84)
                : carried;
    }
}
