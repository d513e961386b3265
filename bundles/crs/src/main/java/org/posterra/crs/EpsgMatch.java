package org.posterra.crs;

import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.geotools.api.referencing.FactoryException;
import org.geotools.api.referencing.crs.CRSAuthorityFactory;
import org.geotools.api.referencing.crs.CoordinateReferenceSystem;
import org.geotools.api.referencing.crs.GeographicCRS;
import org.geotools.api.referencing.crs.ProjectedCRS;
import org.geotools.api.referencing.operation.TransformException;
import org.geotools.referencing.CRS;
import org.geotools.referencing.ReferencingFactoryFinder;
import org.geotools.referencing.crs.DefaultProjectedCRS;

/**
 * Finds the EPSG system behind a definition that carries no code, as ESRI's wording never does. GeoTools' own search
 * takes many seconds and misses most national grids. Here names only shortlist: a match must have the same datum and
 * give the same coordinates.
 */
final class EpsgMatch {
    private static final int SHORTLIST = 12;
    private static final Set<String> FILLERS = Set.of("gcs", "d", "datum", "of", "zone", "stateplane", "fips", "");
    private static final Map<Class<?>, Map<Integer, String>> NAMES = new ConcurrentHashMap<>();

    private EpsgMatch() {}

    /** The code of a geographic system, by the name of its datum or else by its own. */
    static OptionalInt geographic(GeographicCRS given) {
        List<String> words = words(given.getName().getCode());
        return Stream.of(given.getDatum().getName(), given.getName())
                .flatMap(name -> systemsCalled(name.getCode()))
                .filter(code -> sameGeographic(given, code))
                .findFirst()
                .or(() -> names(GeographicCRS.class).entrySet().stream()
                        .filter(entry -> words(entry.getValue()).equals(words))
                        .map(Map.Entry::getKey)
                        .filter(code -> sameGeographic(given, code))
                        .findFirst())
                .map(OptionalInt::of)
                .orElse(OptionalInt.empty());
    }

    /** ESRI's name for a datum often has no word in common with EPSG's, so only a table finds it. */
    private static Stream<Integer> systemsCalled(String name) {
        String word = " " + WktNode.key(name.replaceAll("(?i)^D_|[ _]ensemble$", "")) + " ";
        return DatumTable.rows("datum-names.txt", line -> (line + " ").contains(word))
                .map(row -> Integer.valueOf(row[0]));
    }

    /**
     * The EPSG system that equals one whose base has a code.
     *
     * @param axesKnown false if the text did not say where its axes point, so that a system of the same name may
     */
    static Optional<CoordinateReferenceSystem> projected(ProjectedCRS given, boolean axesKnown) {
        OptionalInt base = EpsgCodes.of(given.getBaseCRS());
        if (base.isEmpty()) {
            return Optional.empty();
        }
        List<String> own = words(given.getName().getCode());
        Function<Integer, Stream<CoordinateReferenceSystem>> ifSame = code -> EpsgCodes.decode(code)
                                instanceof ProjectedCRS known
                        && EpsgCodes.of(known.getBaseCRS()).equals(base)
                        && (sameProjection(given, known)
                                || (!axesKnown
                                        && words(known.getName().getCode()).equals(own)
                                        && sameProjection(given, eastAndNorth(known))))
                ? Stream.of(known)
                : Stream.empty();
        return utmZones(given, base.getAsInt())
                .flatMap(ifSame)
                .findFirst()
                .or(() -> shortlist(own, base.getAsInt()).flatMap(ifSame).findFirst());
    }

    /** Trying these first spares most files the search of the database. */
    private static Stream<Integer> utmZones(ProjectedCRS given, int base) {
        double zone = (WktNode.of(given).parameter("central_meridian", 0) + 183) / 6;
        return base == EpsgCodes.WGS84 && zone == Math.rint(zone) && zone >= 1 && zone <= 60
                ? Stream.of(32600 + (int) zone, 32700 + (int) zone)
                : Stream.empty();
    }

    /** EPSG names a projected system after its base, as in "OSGB36 / British National Grid". */
    private static Stream<Integer> shortlist(List<String> words, int base) {
        String prefix = EpsgCodes.decode(base).getName().getCode() + " / ";
        Map<Integer, Double> likeness = new LinkedHashMap<>();
        names(ProjectedCRS.class).forEach((code, name) -> {
            boolean onBase = name.startsWith(prefix);
            if (onBase || !name.contains(" / ")) {
                List<String> own = words(onBase ? name.substring(prefix.length()) : name);
                likeness.put(code, own.stream().filter(words::contains).count() - 0.1 * own.size() + (onBase ? 1 : 0));
            }
        });
        return likeness.entrySet().stream()
                .sorted(Map.Entry.<Integer, Double>comparingByValue().reversed())
                .limit(SHORTLIST)
                .map(Map.Entry::getKey);
    }

    /** Highest code first, since a deprecated twin usually has the lower. */
    private static Map<Integer, String> names(Class<? extends CoordinateReferenceSystem> kind) {
        return NAMES.computeIfAbsent(kind, absent -> {
            Map<Integer, String> names = new TreeMap<>(Comparator.reverseOrder());
            CRSAuthorityFactory epsg = ReferencingFactoryFinder.getCRSAuthorityFactory("EPSG", null);
            try {
                for (String code : epsg.getAuthorityCodes(kind)) {
                    String digits = code.replace("EPSG:", "");
                    if (digits.matches("[0-9]{4,5}")) {
                        names.put(Integer.parseInt(digits), String.valueOf(epsg.getDescriptionText(code)));
                    }
                }
            } catch (FactoryException e) {
                throw new IllegalStateException("The EPSG database cannot be read", e);
            }
            return names;
        });
    }

    static boolean sameGeographic(GeographicCRS given, int code) {
        if (!(EpsgCodes.decode(code) instanceof GeographicCRS known)) {
            return false;
        }
        double[] first = Datums.semiAxes(given);
        double[] second = Datums.semiAxes(known);
        return known.getCoordinateSystem().getDimension() == 2
                && Math.abs(first[0] - second[0]) + Math.abs(first[1] - second[1]) < 0.1
                && Math.abs(Datums.meridian(given) - Datums.meridian(known)) < 1e-3
                && Math.abs(Axes.unit(given) / Axes.unit(known) - 1) < 1e-9;
    }

    /** Compares where the two put some places in the second's area of use. */
    static boolean sameProjection(ProjectedCRS given, ProjectedCRS known) {
        Optional<AreaOfUse> area = AreaOfUse.of(known);
        if (area.isEmpty()) {
            return false;
        }
        double[] places = area.get().innerPlaces();
        double[] first = new double[places.length];
        double[] second = new double[places.length];
        try {
            Transforms.fromLonLat(given).transform(places, 0, first, 0, places.length / 2);
            Transforms.fromLonLat(known).transform(places, 0, second, 0, places.length / 2);
        } catch (TransformException outside) {
            return false;
        }
        return IntStream.range(0, places.length).allMatch(k -> Math.abs(first[k] - second[k]) * Axes.unit(known) < 0.5);
    }

    private static ProjectedCRS eastAndNorth(ProjectedCRS crs) {
        WktNode text = WktNode.of(crs);
        text.remove("AXIS");
        try {
            return Axes.pointWestOrSouth(crs) && CRS.parseWKT(text.toString()) instanceof ProjectedCRS plain
                    ? new DefaultProjectedCRS(
                            Map.of("name", text.name(), "domainOfValidity", crs.getDomainOfValidity()),
                            plain.getBaseCRS(),
                            plain.getConversionFromBase().getMathTransform(),
                            plain.getCoordinateSystem())
                    : crs;
        } catch (FactoryException e) {
            return crs;
        }
    }

    /** "GCS_OSGB_1936" and "OSGB36" both give osgb, 36. */
    private static List<String> words(String name) {
        return Arrays.stream(name.toLowerCase(Locale.ROOT).replace(" v1", "").split("[^a-z0-9]+|(?<=[a-z])(?=[0-9])"))
                .filter(word -> !FILLERS.contains(word))
                .map(word -> word.replaceAll("^19(?=[0-9]{2}$)", ""))
                .toList();
    }
}
