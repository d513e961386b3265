package org.posterra.crs;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.geotools.api.referencing.FactoryException;
import org.geotools.api.referencing.crs.CoordinateReferenceSystem;
import org.geotools.api.referencing.crs.ProjectedCRS;
import org.geotools.api.referencing.datum.DatumAuthorityFactory;
import org.geotools.api.referencing.datum.Ellipsoid;
import org.geotools.api.referencing.datum.GeodeticDatum;
import org.geotools.referencing.ReferencingFactoryFinder;

/** The CRS of a GeoTIFF's keys. They are spelled out as well-known text, and so matched to EPSG as a .prj file is. */
public final class GeoKeyReader {
    private static final Pattern DATUM_NAME = Pattern.compile("Datum = ([^|]+)");
    private static final String ESRI_TEXT = "ESRI PE String = ";
    private static final int UTM_NORTH = 160;
    private static final int UTM_SOUTH = 161;

    private final Map<Integer, Object> keys;

    private GeoKeyReader(Map<Integer, Object> keys) {
        this.keys = keys;
    }

    /** Empty if the keys name no system; a stand-in that {@link Unusable} knows if it cannot be used. */
    public static Optional<CoordinateReferenceSystem> read(Map<Integer, Object> keys) {
        GeoKeyReader reader = new GeoKeyReader(keys);
        try {
            return reader.system();
        } catch (FactoryException | IllegalArgumentException | UnusableCrsException e) {
            return Optional.of(Unusable.standIn(
                    reader.name(),
                    e instanceof UnusableCrsException ? String.valueOf(e.getMessage()) : "is not completely defined"));
        }
    }

    private Optional<CoordinateReferenceSystem> system() throws FactoryException {
        if (code(GeoKey.PROJECTED).isPresent()) {
            return Optional.of(
                    inStatedUnit(EpsgCodes.decode(code(GeoKey.PROJECTED).getAsInt())));
        }
        Optional<CoordinateReferenceSystem> esri = Stream.of(
                        GeoKey.PROJECTED_CITATION, GeoKey.CITATION, GeoKey.GEOGRAPHIC_CITATION)
                .map(this::text)
                .filter(text -> text.contains(ESRI_TEXT))
                .findFirst()
                .flatMap(text -> Wkt.read(text.substring(text.indexOf(ESRI_TEXT) + ESRI_TEXT.length())));
        if (esri.isPresent()) {
            return esri;
        }
        if (code(GeoKey.METHOD).isPresent() || code(GeoKey.PROJECTION).isPresent()) {
            return Optional.of(Wkt.read(projected()));
        }
        if (code(GeoKey.MODEL).orElse(0) == GeoKey.MODEL_GEOGRAPHIC) {
            return Optional.of(
                    code(GeoKey.GEOGRAPHIC).isPresent()
                            ? EpsgCodes.decode(code(GeoKey.GEOGRAPHIC).getAsInt())
                            : Wkt.read(base()));
        }
        if (code(GeoKey.MODEL).orElse(0) == GeoKey.MODEL_PROJECTED && keys.containsKey(GeoKey.GEOGRAPHIC)) {
            throw new UnusableCrsException("has a projection that its keys do not name");
        }
        return Optional.empty();
    }

    /** A unit beside a code overrules the code's own, as for a state plane in feet. */
    private CoordinateReferenceSystem inStatedUnit(CoordinateReferenceSystem crs) throws FactoryException {
        if (!(crs instanceof ProjectedCRS)
                || !keys.containsKey(GeoKey.UNIT)
                || Math.abs(unit() / Axes.unit(crs) - 1) < 1e-8) {
            return crs;
        }
        WktNode text = WktNode.parse(Wkt.write(crs));
        text.remove("AUTHORITY");
        text.get("UNIT").remove("AUTHORITY");
        text.get("UNIT").rename("unit");
        text.get("UNIT").setNumber(1, unit());
        for (String name : List.of("false_easting", "false_northing")) {
            text.setParameter(name, text.parameter(name, 0) * Axes.unit(crs) / unit());
        }
        return Wkt.read(text);
    }

    private WktNode projected() throws FactoryException {
        WktNode base = base();
        WktNode text = WktNode.of(
                "PROJCS",
                name(),
                base,
                WktNode.of("PROJECTION", "Transverse_Mercator"),
                WktNode.of("UNIT", "unit", unit()));
        if (Math.abs(Math.toDegrees(base.get("UNIT").number(1)) - 1) > 1e-9) {
            throw new UnusableCrsException("has no EPSG code and angles that are not degrees, which is not supported");
        }
        int projection = code(GeoKey.PROJECTION).orElse(0);
        if ((projection / 100 == UTM_NORTH || projection / 100 == UTM_SOUTH) && projection % 100 <= 60) {
            text.setParameter("central_meridian", 6.0 * (projection % 100) - 183);
            text.setParameter("scale_factor", 0.9996);
            text.setParameter("false_easting", 500_000 / unit());
            text.setParameter("false_northing", projection / 100 == UTM_SOUTH ? 10_000_000 / unit() : 0);
            return text;
        }
        int code = code(GeoKey.METHOD).orElse(projection);
        GeoKey.Method method = GeoKey.METHODS.stream()
                .filter(known -> known.code() == code)
                .findFirst()
                .orElseThrow(() -> UnusableCrsException.projection("number " + code + " of GeoTIFF"));
        text.get("PROJECTION").rename(method.name());
        method.parameters().forEach(name -> parameter(name).ifPresent(value -> text.setParameter(name, value)));
        if (method.name().equals("Mercator_1SP")
                && parameter("standard_parallel_1").isPresent()) {
            text.get("PROJECTION").rename("Mercator_2SP");
            text.take("scale_factor", 1);
            text.setParameter(
                    "standard_parallel_1", parameter("standard_parallel_1").orElseThrow());
        }
        return text;
    }

    private WktNode base() throws FactoryException {
        if (code(GeoKey.GEOGRAPHIC).isPresent()) {
            return WktNode.parse(
                            Wkt.write(EpsgCodes.decode(code(GeoKey.GEOGRAPHIC).getAsInt())))
                    .geographic();
        }
        if (code(GeoKey.ANGLE_UNIT).orElse(GeoKey.DEGREE) != GeoKey.DEGREE) {
            throw new UnusableCrsException("has no EPSG code and angles that are not degrees, which is not supported");
        }
        Matcher cited = DATUM_NAME.matcher(text(GeoKey.GEOGRAPHIC_CITATION));
        String name = cited.find() ? cited.group(1) : "unknown";
        Optional<Ellipsoid> coded = Optional.empty();
        if (code(GeoKey.DATUM).isPresent()) {
            GeodeticDatum datum =
                    datums().createGeodeticDatum("EPSG:" + code(GeoKey.DATUM).getAsInt());
            name = datum.getName().getCode();
            coded = Optional.of(datum.getEllipsoid());
        } else if (code(GeoKey.ELLIPSOID).isPresent()) {
            coded = Optional.of(
                    datums().createEllipsoid("EPSG:" + code(GeoKey.ELLIPSOID).getAsInt()));
        }
        WktNode datum = WktNode.of("DATUM", name, spheroid(coded));
        if (keys.get(GeoKey.TO_WGS84) instanceof double[] shift) {
            datum.add(WktNode.parse("TOWGS84" + Arrays.toString(Arrays.copyOf(shift, 7))));
        }
        double meridian = number(GeoKey.MERIDIAN_LONGITUDE).orElse(0.0);
        if (code(GeoKey.MERIDIAN).isPresent()) {
            meridian = Datums.degrees(
                    datums().createPrimeMeridian("EPSG:" + code(GeoKey.MERIDIAN).getAsInt()));
        }
        return WktNode.of(
                "GEOGCS",
                name,
                datum,
                WktNode.of("PRIMEM", meridian == 0 ? "Greenwich" : "unknown", meridian),
                WktNode.of("UNIT", "degree", Math.toRadians(1)));
    }

    private WktNode spheroid(Optional<Ellipsoid> coded) {
        double major = coded.map(known -> known.getSemiMajorAxis() * Axes.size(known.getAxisUnit()))
                .or(() -> number(GeoKey.SEMI_MAJOR))
                .orElseThrow(() -> new UnusableCrsException("names no ellipsoid"));
        double inverseFlattening = coded.map(Ellipsoid::getInverseFlattening)
                .or(() -> number(GeoKey.INVERSE_FLATTENING))
                .orElseGet(() -> major / (major - number(GeoKey.SEMI_MINOR).orElse(major)));
        return WktNode.of("SPHEROID", "unknown", major, Double.isFinite(inverseFlattening) ? inverseFlattening : 0);
    }

    private double unit() throws FactoryException {
        int code = code(GeoKey.UNIT).orElse(GeoKey.USER_DEFINED);
        return code == GeoKey.METRE
                ? 1
                : code == GeoKey.USER_DEFINED
                        ? number(GeoKey.UNIT_SIZE).orElse(1.0)
                        : Axes.size(ReferencingFactoryFinder.getCSAuthorityFactory("EPSG", null)
                                .createUnit("EPSG:" + code));
    }

    private static DatumAuthorityFactory datums() {
        return ReferencingFactoryFinder.getDatumAuthorityFactory("EPSG", null);
    }

    private String name() {
        String cited = text(GeoKey.CITATION).replaceAll("\\|.*", "");
        return cited.isBlank() ? "unknown" : cited;
    }

    private Optional<Double> parameter(String name) {
        return GeoKey.PARAMETERS.getOrDefault(name, List.of()).stream()
                .flatMap(key -> number(key).stream())
                .findFirst();
    }

    /** Empty too where the key says that other keys define the thing. */
    private OptionalInt code(int key) {
        return keys.get(key) instanceof Integer code && code != 0 && code != GeoKey.USER_DEFINED
                ? OptionalInt.of(code)
                : OptionalInt.empty();
    }

    private Optional<Double> number(int key) {
        return keys.get(key) instanceof double[] values && values.length > 0
                ? Optional.of(values[0])
                : Optional.empty();
    }

    private String text(int key) {
        return keys.get(key) instanceof String text ? text : "";
    }
}
