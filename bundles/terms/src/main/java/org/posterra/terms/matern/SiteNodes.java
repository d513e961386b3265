package org.posterra.terms.matern;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.locationtech.jts.geom.Geometry;
import org.posterra.model.term.ContinuousBasis;
import org.posterra.model.term.Term;
import org.posterra.numeric.Vectors;
import org.posterra.numeric.sparse.SymmetricMatrix;
import org.posterra.space.covariance.Matern;
import org.posterra.space.covariance.Vecchia;
import org.posterra.space.nearness.SiteIndex;

/** A node for each distinct site, with the precision of {@link Vecchia} for the sum of all the scales. */
final class SiteNodes implements Nodes {
    private static final int MOST_REMEMBERED = 8;

    private final Vecchia vecchia;
    private final List<SymmetricMatrix> structure;
    private final SiteIndex index;
    private final Map<List<Double>, Vecchia.Values> known = new ConcurrentHashMap<>();

    SiteNodes(Vecchia vecchia) {
        this.vecchia = vecchia;
        structure = List.of(SymmetricMatrix.zeros(vecchia.pattern()));
        index = new SiteIndex(vecchia.sites());
    }

    Vecchia vecchia() {
        return vecchia;
    }

    SiteIndex index() {
        return index;
    }

    private Vecchia.Values at(double[] theta) {
        List<Double> key = Arrays.stream(theta).boxed().toList();
        Vecchia.Values values = known.get(key);
        if (values == null) {
            values = vecchia.precision(new Matern(theta));
            if (known.size() >= MOST_REMEMBERED) {
                known.clear();
            }
            known.put(key, values);
        }
        return values;
    }

    @Override
    public List<SymmetricMatrix> structure() {
        return structure;
    }

    @Override
    public boolean isEntrywise() {
        return true;
    }

    @Override
    public double[] weights(double[] theta) {
        return at(theta).entries();
    }

    @Override
    public double logDeterminant(double[] theta) {
        return at(theta).logDeterminant();
    }

    @Override
    public Term.Slope slope(double[] theta, int parameter) {
        if (theta.length == 2 && parameter == 1) {
            return new Term.Slope(
                    Vectors.scaled(weights(theta), -2), -2.0 * vecchia.sites().size());
        }
        Vecchia.Values slope = vecchia.slope(new Matern(theta), parameter);
        return new Term.Slope(slope.entries(), slope.logDeterminant());
    }

    @Override
    public ContinuousBasis basis(Matern field, Supplier<Geometry> studyArea) {
        return new SiteBasis(this, field, studyArea, Optional.empty());
    }
}
