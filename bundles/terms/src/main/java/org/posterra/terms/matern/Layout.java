package org.posterra.terms.matern;

import org.locationtech.jts.geom.Geometry;
import org.posterra.core.Lazy;
import org.posterra.model.term.TermContext;
import org.posterra.space.covariance.Vecchia;
import org.posterra.space.meshing.MeshPlanner;
import org.posterra.space.nearness.SnappedSites;

/** Where the data lie, and what follows from that alone. Every model on the same rows shares one. */
final class Layout {
    private final SnappedSites sites;
    private final Lazy<SnappedSites> all;
    private final Lazy<Geometry> studyArea;
    private final Lazy<SiteNodes> atSites;

    Layout(TermContext context) {
        sites = new SnappedSites(context.used().sites());
        all = new Lazy<>(() -> context.all().rows() == sites.rows()
                ? sites
                : new SnappedSites(context.all().sites()));
        studyArea = new Lazy<>(
                () -> context.boundary().orElseGet(() -> all().hullWith(MeshPlanner.MARGIN * all().extent())));
        atSites = new Lazy<>(() -> new SiteNodes(Vecchia.of(sites, parents(sites.size()))));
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

    SiteNodes atSites() {
        return atSites.get();
    }

    /** The range that the default prior holds unlikely: a fiftieth of the extent, or less if the sites are clustered. */
    double shortRange() {
        return Math.min(sites.extent() / 50, sites.sideFor(Math.min(sites.size() / 4.0, 500)));
    }
}
