package org.posterra.space.meshing;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.geom.util.PolygonExtracter;
import org.locationtech.jts.operation.overlayng.OverlayNG;
import org.locationtech.jts.operation.overlayng.OverlayNGRobust;
import org.locationtech.jts.simplify.TopologyPreservingSimplifier;
import org.posterra.core.Lazy;
import org.posterra.space.Sites;
import org.posterra.space.nearness.SiteIndex;

/**
 * The water around some sites, simplified to any tolerance. No shore is moved across another, so every spit and channel
 * stays. Only islands and ponds that are no wider than the tolerance go, and a pond stays if it holds a site.
 */
public final class Shoreline {
    /** No mesh reaches further from the sites than so many extents. */
    private static final double REACH = 6;

    private static final int MOST_HALVINGS = 6;

    private final Geometry water;
    private final Sites sites;
    private final double extent;
    private final Lazy<SiteIndex> index;

    /** By tolerance. */
    private final Map<Double, Geometry> known = new HashMap<>();

    public Shoreline(Geometry boundary, Sites sites) {
        this.sites = sites;
        extent = sites.extent();
        index = new Lazy<>(() -> new SiteIndex(sites));
        Envelope reach = sites.envelope();
        reach.expandBy(REACH * extent);
        water = clipped(boundary, boundary.getFactory().toGeometry(reach));
    }

    static Geometry clipped(Geometry polygons, Geometry convex) {
        return convex.covers(polygons.getEnvelope())
                ? polygons
                : polygons.getFactory()
                        .createMultiPolygon(GeometryFactory.toPolygonArray(PolygonExtracter.getPolygons(
                                OverlayNGRobust.overlay(polygons, convex, OverlayNG.INTERSECTION))));
    }

    /** How far the shore may move for a mesh with this edge at the data: a sixth to a twelfth of it. */
    public double tolerance(double edge) {
        return Math.scalb(extent, Math.getExponent((float) (edge / 6 / extent)));
    }

    /** A detailed shore is passed over once, finely, and each coarser one is made from that. */
    synchronized Geometry simplified(double tolerance) {
        double first = Math.scalb(extent, -12);
        Geometry found = known.get(tolerance);
        if (found == null) {
            found = tolerance < 4 * first ? simplify(water, tolerance) : simplify(simplified(first), tolerance - first);
            known.put(tolerance, found);
        }
        return found;
    }

    /** JTS can leave an island outside its sea, so the result is checked. */
    private Geometry simplify(Geometry detailed, double tolerance) {
        Geometry plain = withoutSpecks(detailed, tolerance);
        for (int halving = 0; halving < MOST_HALVINGS; halving++) {
            Geometry simple = TopologyPreservingSimplifier.simplify(plain, Math.scalb(tolerance, -halving));
            if (simple.isValid()) {
                return simple;
            }
        }
        return plain;
    }

    private Geometry withoutSpecks(Geometry polygons, double tolerance) {
        GeometryFactory factory = polygons.getFactory();
        List<Polygon> kept = new ArrayList<>();
        for (Object part : PolygonExtracter.getPolygons(polygons)) {
            Polygon polygon = (Polygon) part;
            if (polygon.getEnvelopeInternal().maxExtent() > tolerance || holdsSite(polygon.getEnvelopeInternal())) {
                kept.add(factory.createPolygon(
                        polygon.getExteriorRing(),
                        IntStream.range(0, polygon.getNumInteriorRing())
                                .mapToObj(polygon::getInteriorRingN)
                                .filter(hole -> hole.getEnvelopeInternal().maxExtent() > tolerance)
                                .toArray(LinearRing[]::new)));
            }
        }
        return kept.isEmpty() ? polygons : factory.createMultiPolygon(kept.toArray(Polygon[]::new));
    }

    private boolean holdsSite(Envelope box) {
        return Arrays.stream(index.get().within(box.centre().x, box.centre().y, box.getDiameter()))
                .anyMatch(site -> box.covers(sites.x()[site], sites.y()[site]));
    }
}
