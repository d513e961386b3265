package org.posterra.terms.dense;

import java.util.List;
import java.util.Optional;
import org.posterra.core.json.JsonObject;
import org.posterra.model.term.Basis;
import org.posterra.numeric.DenseCholesky;
import org.posterra.space.Sites;
import org.posterra.space.covariance.Covariance;
import org.posterra.space.covariance.Kriging;

/** What the bases of {@code grf} share: each place is kriged from sites, and gains the error of that as variance. */
abstract class FieldBasis implements Basis {
    /** Beyond this many sites, each place is predicted from its nearest. */
    static final int NEIGHBOURS = 32;

    final Sites sites;
    final Covariance covariance;

    FieldBasis(Sites sites, Covariance covariance) {
        this.sites = sites;
        this.covariance = covariance;
    }

    abstract Kriging kriging();

    @Override
    public String type() {
        return Grf.NAME;
    }

    @Override
    public String label() {
        return Grf.NAME;
    }

    @Override
    public List<String> attributes() {
        return List.of();
    }

    @Override
    public boolean isSpatial() {
        return true;
    }

    @Override
    public Optional<DenseCholesky> jointVariance(Sites places) {
        return Optional.of(kriging().errors(places));
    }

    @Override
    public JsonObject toJson() {
        return new JsonObject().put("sites", sites.toJson()).put("covariance", covariance.toJson());
    }
}
