package org.posterra.formats.support;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.geotools.api.metadata.extent.GeographicBoundingBox;
import org.geotools.api.referencing.FactoryException;
import org.geotools.api.referencing.crs.CRSAuthorityFactory;
import org.geotools.api.referencing.crs.CoordinateReferenceSystem;
import org.geotools.api.referencing.crs.GeographicCRS;
import org.geotools.api.referencing.crs.ProjectedCRS;
import org.geotools.api.referencing.datum.GeodeticDatum;
import org.geotools.api.referencing.operation.TransformException;
import org.geotools.referencing.CRS;
import org.geotools.referencing.ReferencingFactoryFinder;

/**
 * Finds the EPSG system behind a definition that carries no code, as ESRI's wording never does. GeoTools' own search
 * takes many seconds and misses most national grids. Here names only shortlist: a match must have the same datum and
 * give the same coordinates.
 */
final class EpsgMatch {
    private static final int SHORTLIST = 12;
    private static final Set<String> FILLERS = Set.of("gcs", "d", "datum", "of", "zone", "stateplane", "fips", "");

    private EpsgMatch() {}

    static Optional<CoordinateReferenceSystem> find(CoordinateReferenceSystem given) throws FactoryException {
        if (!(given instanceof ProjectedCRS || given instanceof GeographicCRS)) {
            return Optional.empty();
        }
        Set<String> words = new HashSet<>(words(given.getName().getCode()));
        words.addAll(words(base(given).getName().getCode()));
        CRSAuthorityFactory epsg = ReferencingFactoryFinder.getCRSAuthorityFactory("EPSG", null);
        // A deprecated twin usually has the lower code.
        Map<String, Double> likeness = new TreeMap<>(Comparator.reverseOrder());
        for (String code :
                epsg.getAuthorityCodes(given instanceof ProjectedCRS ? ProjectedCRS.class : GeographicCRS.class)) {
            List<String> own = words(String.valueOf(epsg.getDescriptionText(code)));
            likeness.put(
                    code.replace("EPSG:", ""),
                    own.stream().filter(words::contains).count() - 0.1 * own.size());
        }
        return likeness.entrySet().stream()
                .sorted(Map.Entry.<String, Double>comparingByValue().reversed())
                .limit(SHORTLIST)
                .flatMap(entry -> ifSame(given, entry.getKey()).stream())
                .findFirst();
    }

    private static Optional<CoordinateReferenceSystem> ifSame(CoordinateReferenceSystem given, String code) {
        try {
            CoordinateReferenceSystem known = CRS.decode("EPSG:" + code, true);
            boolean same = known.getCoordinateSystem().getDimension() == 2
                    && sameDatum(base(given), base(known))
                    && ((given instanceof ProjectedCRS first && known instanceof ProjectedCRS second)
                            ? sameProjection(first, second)
                            : unit(given).equals(unit(known)));
            return same ? Optional.of(known) : Optional.empty();
        } catch (FactoryException | TransformException unusable) {
            return Optional.empty();
        }
    }

    private static Object unit(CoordinateReferenceSystem crs) {
        return crs.getCoordinateSystem().getAxis(0).getUnit();
    }

    private static GeographicCRS base(CoordinateReferenceSystem crs) {
        return crs instanceof ProjectedCRS projected ? projected.getBaseCRS() : (GeographicCRS) crs;
    }

    private static boolean sameDatum(GeographicCRS first, GeographicCRS second) {
        GeodeticDatum a = first.getDatum();
        GeodeticDatum b = second.getDatum();
        return !Collections.disjoint(names(first), names(second))
                && Math.abs(a.getEllipsoid().getSemiMajorAxis()
                                - b.getEllipsoid().getSemiMajorAxis())
                        < 0.01
                && Math.abs(a.getEllipsoid().getSemiMinorAxis()
                                - b.getEllipsoid().getSemiMinorAxis())
                        < 0.01
                && (a.getPrimeMeridian().getGreenwichLongitude() == 0)
                        == (b.getPrimeMeridian().getGreenwichLongitude() == 0);
    }

    private static List<String> names(GeographicCRS crs) {
        return Stream.of(crs.getName(), crs.getDatum().getName())
                .map(name -> String.join("", words(name.getCode())))
                .toList();
    }

    /** Compares where the two put the corners of the EPSG system's area of use. */
    private static boolean sameProjection(ProjectedCRS given, ProjectedCRS known) throws TransformException {
        GeographicBoundingBox box = CRS.getGeographicBoundingBox(known);
        if (box == null) {
            return false;
        }
        double[] corners = {
            box.getWestBoundLongitude(),
            box.getSouthBoundLatitude(),
            box.getEastBoundLongitude(),
            box.getNorthBoundLatitude()
        };
        double[] first = new double[4];
        double[] second = new double[4];
        given.getConversionFromBase().getMathTransform().transform(corners, 0, first, 0, 2);
        known.getConversionFromBase().getMathTransform().transform(corners, 0, second, 0, 2);
        return IntStream.range(0, 4).allMatch(k -> Math.abs(first[k] - second[k]) < 0.05);
    }

    /** "GCS_OSGB_1936" and "OSGB36" both give osgb, 36. */
    private static List<String> words(String name) {
        return Arrays.stream(name.toLowerCase(Locale.ROOT).replace(" v1", "").split("[^a-z0-9]+|(?<=[a-z])(?=[0-9])"))
                .filter(word -> !FILLERS.contains(word))
                .map(word -> word.replaceAll("^19(?=[0-9]{2}$)", ""))
                .toList();
    }
}
