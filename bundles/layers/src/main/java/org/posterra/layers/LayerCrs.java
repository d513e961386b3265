package org.posterra.layers;

import java.util.Optional;
import java.util.function.Consumer;
import org.geotools.api.feature.simple.SimpleFeatureType;
import org.geotools.api.referencing.crs.CoordinateReferenceSystem;
import org.geotools.api.referencing.crs.GeographicCRS;
import org.geotools.api.referencing.crs.ProjectedCRS;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.posterra.core.InputException;
import org.posterra.core.Words;
import org.posterra.crs.AreaOfUse;
import org.posterra.crs.Axes;
import org.posterra.crs.Transforms;
import org.posterra.crs.Unusable;
import org.posterra.layers.frame.Crs;
import org.posterra.layers.frame.Frame;
import org.posterra.numeric.Vectors;
import org.posterra.space.Sites;

/** Settles which CRS a layer is in, and refuses the mix-ups that would use degrees as metres or metres as degrees. */
final class LayerCrs {
    /** Set in a feature type's user data by readers of tables whose coordinate columns are named like lon and lat. */
    private static final String LON_LAT_COLUMNS = "posterra.lonLatColumns";

    /** A country often stretches one zone over its neighbours, so less than this is no sign of a mistake. */
    private static final double FAR_KILOMETRES = 300;

    private LayerCrs() {}

    /**
     * The layer's own CRS, else the stated one, else the fallback. A geographic CRS that the coordinates contradict
     * counts as none, since GeoJSON claims one by default.
     */
    static CoordinateReferenceSystem settle(
            SimpleFeatureType type,
            Envelope box,
            String role,
            Optional<String> stated,
            Optional<CoordinateReferenceSystem> fallback,
            Consumer<String> warn) {
        Optional<CoordinateReferenceSystem> given = stated.map(Crs::parse);
        Optional<String> unusable = Unusable.reason(type.getCoordinateReferenceSystem());
        if (unusable.isPresent()
                && given.or(() -> fallback.filter(Crs::isPlane)).isEmpty()) {
            throw new InputException("The " + role + " layer cannot be placed: " + unusable.get()
                    + ". Reproject it to another CRS, or use --crs none to work on a plain plane.");
        }
        Optional<CoordinateReferenceSystem> own = Optional.ofNullable(type.getCoordinateReferenceSystem())
                .map(Crs::horizontal)
                .filter(crs -> !(crs instanceof GeographicCRS) || isDegrees(box, crs))
                .filter(crs -> !(Crs.isPlane(crs) && given.isPresent()));
        boolean lonLatColumns = Boolean.TRUE.equals(type.getUserData().get(LON_LAT_COLUMNS));
        if (given.or(() -> fallback).filter(Crs::isPlane).isPresent()) {
            if (lonLatColumns) {
                warn.accept("The " + role
                        + "'s longitude and latitude are used as plane coordinates, because of --crs none,"
                        + " so distances are in degrees and distorted. For true distances use --crs EPSG:4326.");
            }
            return Crs.PLANE;
        }
        if (own.isPresent()) {
            if (given.isPresent() && !agree(own.get(), given.get(), box)) {
                throw new InputException("The " + role + " layer is in " + Crs.name(own.get()) + ", but --crs says "
                        + Crs.name(given.get())
                        + ". --crs is for layers that state no CRS; it does not reproject. Leave it out.");
            }
            return own.get();
        }
        CoordinateReferenceSystem crs = given.or(() -> fallback)
                .orElseThrow(() -> new InputException("The " + role + " layer has no CRS"
                        + (type.getCoordinateReferenceSystem() == null
                                ? ""
                                : " that fits its coordinates, which are not degrees")
                        + ". State it with --crs: "
                        + (lonLatColumns
                                ? "EPSG:4326 for WGS 84 longitude and latitude."
                                : "an EPSG code such as EPSG:32632, or 'none' for a plain plane.")));
        String range = "x runs from " + Words.number(box.getMinX()) + " to " + Words.number(box.getMaxX())
                + " and y from " + Words.number(box.getMinY()) + " to " + Words.number(box.getMaxY());
        if (crs instanceof GeographicCRS && !isDegrees(box, crs)) {
            throw new InputException(
                    "The " + role + " layer is taken to be in " + Crs.name(crs) + ", longitude and latitude, but "
                            + range + ". State its real CRS with --crs, or check that --x is the longitude.");
        }
        if (crs instanceof ProjectedCRS && new Envelope(-180, 180, -90, 90).covers(box)) {
            throw new InputException(
                    "The " + role + " layer is taken to be in " + Crs.name(crs) + ", but " + range
                            + ", which look like degrees. For longitude and latitude use --crs EPSG:4326; they are then projected.");
        }
        return crs;
    }

    private static boolean isDegrees(Envelope box, CoordinateReferenceSystem crs) {
        return Axes.northingFirst(crs)
                ? new Envelope(-90, 90, -180, 360).covers(box)
                : new Envelope(-180, 360, -90, 90).covers(box);
    }

    /** Two spellings of one CRS, as a .prj file and an EPSG code are, put the data within a few metres of each other. */
    private static boolean agree(CoordinateReferenceSystem own, CoordinateReferenceSystem given, Envelope box) {
        Sites corners =
                new Sites(new double[] {box.getMinX(), box.getMaxX()}, new double[] {box.getMinY(), box.getMaxY()});
        Sites moved =
                new Frame(own, given, 1, 0, 0).from(own, "layer", ignored -> {}).apply(corners);
        double allowed = own instanceof GeographicCRS ? 5e-5 : 5;
        return Vectors.largest(Vectors.plus(moved.x(), -1, corners.x())) < allowed
                && Vectors.largest(Vectors.plus(moved.y(), -1, corners.y())) < allowed;
    }

    /** A warning if most of the places lie far from where their CRS is meant for. */
    static Optional<String> outsideAreaOfUse(Sites places, CoordinateReferenceSystem crs, String role) {
        Optional<AreaOfUse> area = Crs.isPlane(crs) ? Optional.empty() : AreaOfUse.of(crs);
        if (area.isEmpty()) {
            return Optional.empty();
        }
        Coordinate middle = Transforms.lonLat(crs, StrayPlaces.typical(places));
        double away = area.get().kilometresTo(middle);
        if (!(away > FAR_KILOMETRES)) {
            return Optional.empty();
        }
        return Optional.of(
                "In " + Crs.name(crs) + " the " + role + " layer lies around longitude " + Words.number(middle.x)
                        + ", latitude " + Words.number(middle.y) + ", which is " + Words.number(Math.rint(away))
                        + " km outside the area of use of that CRS. If it is not there, correct --crs or the file's CRS, and check that x is the easting.");
    }
}
