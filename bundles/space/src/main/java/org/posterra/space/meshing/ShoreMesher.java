package org.posterra.space.meshing;

import java.util.Optional;
import java.util.OptionalDouble;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.simplify.DouglasPeuckerSimplifier;
import org.posterra.core.Progress;
import org.posterra.space.Mesh;
import org.posterra.space.nearness.SnappedSites;

/** Meshes the water alone, out to where a field's edge does no harm. Two shores share no node, however close they are. */
public final class ShoreMesher implements Meshing {
    private final SnappedSites sites;
    private final Mesher mesher;
    private final Geometry hull;
    private final Shoreline shoreline;
    private final OptionalDouble tolerance;

    public ShoreMesher(SnappedSites sites, Shoreline shoreline) {
        this(sites, shoreline, OptionalDouble.empty());
    }

    private ShoreMesher(SnappedSites sites, Shoreline shoreline, OptionalDouble tolerance) {
        this.sites = sites;
        this.shoreline = shoreline;
        this.tolerance = tolerance;
        mesher = new Mesher(sites, Optional.empty());
        hull = sites.hullWith(sites.extent() / 1000);
    }

    @Override
    public double studyArea(double margin) {
        return Shoreline.clipped(shoreline.simplified(shoreline.tolerance(sites.extent() / 10)), hull.buffer(margin))
                .getArea();
    }

    @Override
    public Optional<Mesh> mesh(MeshSettings settings, int mostNodes, Progress progress) {
        MeshSettings unit = new MeshSettings(
                        settings.siteEdge(),
                        settings.innerEdge(),
                        settings.outerEdge(),
                        settings.cutoff(),
                        settings.margin(),
                        0)
                .relativeTo(sites.extent());
        if (Mesher.isTooFine(unit)) {
            return Optional.empty();
        }
        double width = settings.margin() + settings.extension();
        Geometry water = mesher.toUnitFrame(Shoreline.clipped(
                shoreline.simplified(tolerance.orElseGet(() -> shoreline.tolerance(settings.siteEdge()))),
                DouglasPeuckerSimplifier.simplify(hull.buffer(width), width / 8)));
        Envelope box = new Envelope(water.getEnvelopeInternal());
        box.expandToInclude(new Envelope(-1, 1, -1, 1));
        box.expandBy(box.maxExtent());
        return mesher.within(Outline.around(water.getFactory().toGeometry(box), water, 0), unit, mostNodes, progress);
    }

    @Override
    public Meshing beside(MeshSettings fine) {
        return new ShoreMesher(sites, shoreline, OptionalDouble.of(shoreline.tolerance(fine.siteEdge())));
    }
}
