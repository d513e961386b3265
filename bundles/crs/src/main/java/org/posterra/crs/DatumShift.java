package org.posterra.crs;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.ConcurrentHashMap;
import org.geotools.api.referencing.crs.GeographicCRS;
import org.geotools.api.referencing.operation.MathTransform;
import org.geotools.referencing.datum.BursaWolfParameters;
import org.geotools.referencing.datum.DefaultEllipsoid;
import org.geotools.referencing.datum.DefaultGeodeticDatum;
import org.geotools.referencing.operation.transform.GeocentricTransform;
import org.geotools.referencing.operation.transform.GeocentricTranslation;
import org.geotools.referencing.operation.transform.IdentityTransform;
import org.locationtech.jts.geom.Coordinate;
import si.uom.SI;

/**
 * The change of longitude and latitude from a datum to WGS 84. EPSG has dozens for some datums, each for one region and
 * up to hundreds of metres apart. GeoTools takes the same one everywhere, or a withdrawn one; here, as in PROJ, the place chooses.
 */
final class DatumShift {
    private static final Map<Integer, List<Candidate>> CANDIDATES = new ConcurrentHashMap<>();

    /** A shift is still far better than none just outside its region. */
    private static final double FARTHEST_KILOMETRES = 200;

    private record Candidate(BursaWolfParameters parameters, AreaOfUse area, double accuracy) {}

    private DatumShift() {}

    /** From degrees east of Greenwich and north, to the same on WGS 84; empty if no shift is known. */
    static Optional<MathTransform> toWgs84(GeographicCRS crs, Coordinate near) {
        if (Datums.isWgs84(crs)) {
            return Optional.of(IdentityTransform.create(2));
        }
        OptionalInt code = EpsgCodes.of(crs);
        List<Candidate> listed =
                code.isPresent() ? CANDIDATES.computeIfAbsent(code.getAsInt(), DatumShift::candidates) : List.of();
        if (listed.isEmpty()) {
            return Datums.statedShift(crs).map(shift -> helmert(crs, shift));
        }
        return listed.stream()
                .filter(shift -> !(shift.area.kilometresTo(near) > FARTHEST_KILOMETRES))
                .min(Comparator.<Candidate>comparingDouble(shift -> shift.area.kilometresTo(near))
                        .thenComparingDouble(Candidate::accuracy)
                        .thenComparingDouble(shift -> -shift.area.squareDegrees()))
                .map(shift -> helmert(crs, shift.parameters));
    }

    /** Only Helmert transformations are listed, since the others need grid files. */
    private static List<Candidate> candidates(int code) {
        String start = code + " ";
        return DatumTable.rows("datum-shifts.txt", line -> line.startsWith(start))
                .map(row -> candidate(Arrays.stream(row)
                        .skip(1)
                        .mapToDouble(Double::parseDouble)
                        .toArray()))
                .toList();
    }

    private static Candidate candidate(double[] row) {
        BursaWolfParameters shift = new BursaWolfParameters(DefaultGeodeticDatum.WGS84);
        shift.dx = row[5];
        shift.dy = row[6];
        shift.dz = row[7];
        shift.ex = row[8];
        shift.ey = row[9];
        shift.ez = row[10];
        shift.ppm = row[11];
        return new Candidate(shift, new AreaOfUse(row[0], row[1], row[2], row[3]), row[4]);
    }

    private static MathTransform helmert(GeographicCRS crs, BursaWolfParameters shift) {
        double[] axes = Datums.semiAxes(crs);
        return shift.isIdentity() && Math.abs(axes[1] - DefaultEllipsoid.WGS84.getSemiMinorAxis()) < 0.01
                ? IdentityTransform.create(2)
                : Transforms.chain(
                        new GeocentricTransform(axes[0], axes[1], SI.METRE, false),
                        new GeocentricTranslation(shift),
                        new GeocentricTransform(DefaultEllipsoid.WGS84, false).inverse());
    }
}
