package org.posterra.terms.matern;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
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
    private final boolean directed;
    private final Map<List<Double>, Vecchia.Values> known = new ConcurrentHashMap<>();

    SiteNodes(Vecchia vecchia, boolean directed) {
        this.directed = directed;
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
            values = vecchia.precision(FieldParameters.field(theta, directed));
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
        if (theta.length == (directed ? 4 : 2) && parameter == 1) {
            return new Term.Slope(
                    Vectors.scaled(weights(theta), -2), -2.0 * vecchia.sites().size());
        }
        Vecchia.Values slope = vecchia.slope(FieldParameters.field(theta, directed), parameter);
        return new Term.Slope(slope.entries(), slope.logDeterminant());
    }

    @Override
    public boolean isDirected() {
        return directed;
    }

    @Override
    public MaternBasis basis(Matern field, Scope scope) {
        return new SiteBasis(this, field, scope, Optional.empty());
    }
}
