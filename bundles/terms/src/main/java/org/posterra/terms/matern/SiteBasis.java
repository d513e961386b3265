package org.posterra.terms.matern;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import org.posterra.core.Lazy;
import org.posterra.core.json.JsonObject;
import org.posterra.model.data.Table;
import org.posterra.model.term.ContinuousBasis;
import org.posterra.model.term.Precision;
import org.posterra.numeric.DenseCholesky;
import org.posterra.numeric.sparse.SparsePattern;
import org.posterra.numeric.sparse.SymmetricMatrix;
import org.posterra.space.Sites;
import org.posterra.space.covariance.Matern;
import org.posterra.space.covariance.PatchKriging;
import org.posterra.space.covariance.Scatter;
import org.posterra.space.nearness.SiteIndex;

/** At a site the field is that site's node. Elsewhere it is kriged from the nodes, and gains the error as variance. */
final class SiteBasis extends MaternBasis {
    private final SiteNodes nodes;
    private final Sites sites;
    private final Lazy<PatchKriging> kriging;
    private final Lazy<SparsePattern> pairs;
    private final Optional<Lazy<SplitMean>> split;

    /** The square of a distance within which a place is a site, whose coordinates were snapped. */
    private final double samePlace;

    /** The mean is the posterior one at the sites, once it is known. */
    SiteBasis(SiteNodes nodes, Matern field, Scope scope, Optional<Supplier<double[]>> mean) {
        super(field, nodes, scope);
        this.nodes = nodes;
        sites = nodes.vecchia().sites();
        kriging = new Lazy<>(() -> new PatchKriging(field.stretch().undo(sites), field, inPatch(sites.size())));
        pairs = new Lazy<>(() -> kriging.get().pairs());
        samePlace = Math.pow(2e-8 * sites.extent(), 2);
        split = mean.filter(known -> field.scales() == 2)
                .map(known -> new Lazy<>(() -> new SplitMean(nodes.vecchia(), kriging.get(), field, known.get())));
    }

    @Override
    public ContinuousBasis given(Supplier<double[]> mean, Supplier<SymmetricMatrix> covariance, int start) {
        return new SiteBasis(
                nodes, field, scope, Optional.of(() -> Arrays.copyOfRange(mean.get(), start, start + size())));
    }

    private static int inPatch(int count) {
        return count <= 60 ? count : count <= Representations.FEW_SITES ? 36 : 24;
    }

    @Override
    public int size() {
        return sites.size();
    }

    @Override
    public Sites places() {
        return sites;
    }

    @Override
    public Precision precision() {
        return nodes;
    }

    @Override
    public Optional<SparsePattern> pairs() {
        return Optional.of(pairs.get());
    }

    @Override
    public Optional<Function<RandomGenerator, double[]>> scatter(Sites places) {
        return Optional.of(
                new Scatter(field.stretch().undo(places), field.stretch().undo(sites), field)::draw);
    }

    @Override
    public double detail() {
        return studyArea().getArea() / (2.0 * sites.size());
    }

    @Override
    public Optional<DenseCholesky> jointVariance(Sites places) {
        return Optional.of(kriging.get().errors(field.stretch().undo(places)));
    }

    @Override
    public double varianceOfSum(Sites places, double[] weights) {
        return kriging.get().varianceOfSum(field.stretch().undo(places), weights);
    }

    @Override
    public Encoder encoder(Table table) {
        Sites places = table.sites();
        Sites plain = field.stretch().undo(places);
        SiteIndex.Search nearest = nodes.index().search(1);
        Lazy<PatchKriging.Weights> kriged = new Lazy<>(() -> kriging.get().weights());
        return (row, out) -> {
            if (nearest.at(places.x()[row], places.y()[row]).squaredDistance(0) <= samePlace) {
                out.add(nearest.site(0), 1);
                return;
            }
            PatchKriging.Weights weights = kriged.get().at(plain.x()[row], plain.y()[row]);
            for (int k = 0; k < weights.size(); k++) {
                out.add(weights.site(k), weights.weight(k));
            }
            out.addVariance(weights.variance(), "");
            split.ifPresent(parts -> out.addKnown(parts.get().correction(weights)));
        };
    }

    @Override
    public JsonObject toJson() {
        return super.toJson().put("sites", nodes.vecchia().toJson());
    }
}
