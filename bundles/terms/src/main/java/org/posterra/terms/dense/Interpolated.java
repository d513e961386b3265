package org.posterra.terms.dense;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.posterra.model.data.Table;
import org.posterra.numeric.Vectors;
import org.posterra.space.Sites;
import org.posterra.space.covariance.Covariance;
import org.posterra.space.covariance.Kriging;
import org.posterra.space.nearness.SiteIndex;

/** One node for the field's value at each site. Elsewhere it is kriged from them, at the estimated covariance. */
final class Interpolated extends FieldBasis {
    private final SiteIndex index;
    private final double samePlace;
    private @Nullable Kriging kriging;

    Interpolated(Sites sites, Covariance covariance) {
        super(sites, covariance);
        index = new SiteIndex(sites);
        samePlace = Math.pow(4e-9 * sites.extent(), 2);
    }

    @Override
    synchronized Kriging kriging() {
        if (kriging == null) {
            kriging = new Kriging(
                    sites, covariance, Vectors.filled(sites.size(), 1e-10 * covariance.variance()), NEIGHBOURS, true);
        }
        return kriging;
    }

    @Override
    public int size() {
        return sites.size();
    }

    @Override
    public Encoder encoder(Table table) {
        Sites places = table.sites();
        SiteIndex.Search nearest = index.search(1);
        List<Kriging.Weights> made = new ArrayList<>();
        return (row, out) -> {
            if (nearest.at(places.x()[row], places.y()[row]).squaredDistance(0) <= samePlace) {
                out.add(nearest.site(0), 1);
                return;
            }
            if (made.isEmpty()) {
                made.add(kriging().weights());
            }
            Kriging.Weights weights = made.get(0).simple(places.x()[row], places.y()[row]);
            IntStream.range(0, weights.size()).forEach(k -> out.add(weights.site(k), weights.weight(k)));
            out.addVariance(weights.variance(), "");
        };
    }
}
