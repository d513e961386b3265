package org.posterra.terms.matern;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.posterra.core.Lazy;
import org.posterra.core.Words;
import org.posterra.core.json.JsonObject;
import org.posterra.model.data.Table;
import org.posterra.model.term.TermContext;
import org.posterra.space.Globe;
import org.posterra.space.ShapeLocator;
import org.posterra.space.Sites;
import org.posterra.space.covariance.Stretch;
import org.posterra.space.covariance.Vecchia;
import org.posterra.space.meshing.GlobeChart;
import org.posterra.space.meshing.GlobeMesher;
import org.posterra.space.meshing.MeshPlanner;
import org.posterra.space.meshing.Mesher;
import org.posterra.space.meshing.Meshing;
import org.posterra.space.meshing.ShoreMesher;
import org.posterra.space.meshing.Shoreline;
import org.posterra.space.nearness.SnappedSites;

/** Where the data lie, and what follows from that alone. Every model on the same rows shares one. On the globe, the sites are those of a chart. */
final class Layout {
    private final SnappedSites sites;
    private final Lazy<SnappedSites> all;
    private final Lazy<Geometry> studyArea;
    private final Lazy<Vecchia> atSites;
    private final Optional<GlobeChart> chart;
    private final Optional<Geometry> boundary;
    private final Lazy<Shoreline> shoreline;
    private final Lazy<int[]> ashore;
    private final Table used;

    Layout(TermContext context) {
        used = context.used();
        boundary = context.boundary();
        Sites places = context.all().sites();
        chart = context.all().isOnGlobe() ? Optional.of(new GlobeChart(places)) : Optional.empty();
        sites = snapped(used.sites());
        all = new Lazy<>(() -> places.size() == sites.rows() ? sites : snapped(places));
        studyArea = new Lazy<>(() -> boundary.orElseGet(() -> chart.isPresent()
                ? new GeometryFactory().toGeometry(Globe.box(places, MeshPlanner.MARGIN * all().extent()))
                : all().hullWith(MeshPlanner.MARGIN * all().extent())));
        atSites = new Lazy<>(() -> Vecchia.of(sites, parents(sites.size())));
        shoreline = new Lazy<>(() -> context.workshop()
                .ofLayer()
                .once(Shoreline.class, () -> new Shoreline(boundary.orElseThrow(), places)));
        ashore = new Lazy<>(() -> {
            ShapeLocator water = new ShapeLocator(List.of(boundary.orElseThrow()));
            return IntStream.range(0, used.rows())
                    .filter(row ->
                            water.locate(used.sites().x()[row], used.sites().y()[row]) < 0)
                    .toArray();
        });
    }

    private SnappedSites snapped(Sites places) {
        Sites flat = chart.map(own -> own.project(places)).orElse(places);
        MeshPlanner.requireSpread(flat);
        return new SnappedSites(flat);
    }

    boolean isOnGlobe() {
        return chart.isPresent();
    }

    Meshing meshing(boolean barrier) {
        if (chart.isPresent()) {
            return new GlobeMesher(all(), chart.get());
        }
        return barrier ? new ShoreMesher(all(), shoreline.get()) : new Mesher(all(), boundary);
    }

    /** For a barrier: how far the shore was moved for a mesh with this edge, and how many rows are on land. */
    JsonObject describeShore(double edge) {
        return new JsonObject()
                .put("tolerance", shoreline.get().tolerance(edge))
                .put("sitesOnLand", ashore.get().length);
    }

    /** For a barrier: a warning if any rows are on land. */
    Optional<String> ashore() {
        return Optional.of(ashore.get())
                .filter(rows -> rows.length > 0)
                .map(
                        rows -> Words.count(rows.length, "feature") + " on land, inside the barrier ("
                                + used.features(rows)
                                + "). Each is fitted as if at the nearest shore. If that is the wrong one, move them or correct the --boundary.");
    }

    /** Fewer sites can afford more parents, and the fewest are exact. */
    private static int parents(int count) {
        return count <= 40 ? count : count <= 250 ? 24 : count <= 1500 ? 15 : count <= 6000 ? 12 : 10;
    }

    /** The sites of the rows that are fitted. */
    SnappedSites sites() {
        return sites;
    }

    /** Those of all the rows. */
    SnappedSites all() {
        return all.get();
    }

    /** The boundary, or else the hull of all the rows with a margin. */
    Geometry studyArea() {
        return studyArea.get();
    }

    /** With parents chosen for this stretch. */
    Vecchia atSites(Stretch stretch) {
        return stretch.isNone() ? atSites.get() : Vecchia.of(sites, parents(sites.size()), stretch);
    }

    /** The range that the default prior holds unlikely: a fiftieth of the extent, or less if the sites are clustered. */
    double shortRange() {
        return Math.min(sites.extent() / 50, sites.sideFor(Math.min(sites.size() / 4.0, 500)));
    }
}
