package org.posterra.lattice;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.posterra.core.Words;
import org.posterra.core.json.JsonObject;
import org.posterra.model.prior.Hyperparameter;
import org.posterra.model.prior.Prior;
import org.posterra.model.prior.Priors;
import org.posterra.model.prior.Truth;
import org.posterra.model.term.Basis;
import org.posterra.model.term.Term;
import org.posterra.numeric.Vectors;
import org.posterra.numeric.sparse.SymmetricMatrix;

/** The coefficients of one {@code lag}. Only this bundle's estimators can fit it, since its likelihood is no true one. */
final class LagTerm implements Term {
    /** The default prior's standard deviation, for a change of one standard deviation in a neighbour. */
    private static final double DEFAULT_SD = 2.5;

    final LagBasis basis;

    /** Of each free coefficient. */
    final List<Prior> normals = new ArrayList<>();

    /** If present, the free coefficients are normal about zero with an unknown precision that has this prior. */
    final Optional<Prior> precision;

    private final JsonObject description;
    private final List<Priors.Setting> settings = new ArrayList<>();

    LagTerm(LagBasis basis, JsonObject description, Priors priors) {
        this.basis = basis;
        this.description = description;
        precision = priors.precision(basis.label() + ".precision");
        precision.ifPresent(
                prior -> settings.add(new Priors.Setting(basis.label() + ".precision", prior.text(), false)));
        for (int k = 0; k < free(); k++) {
            Optional<Prior> given = priors.coefficient(name(k));
            normals.add(given.orElse(Prior.normal(
                    0,
                    DEFAULT_SD * DEFAULT_SD / StatUtils.variance(basis.cells().known()))));
            if (precision.isEmpty()) {
                settings.add(new Priors.Setting(name(k), normals.get(k).text(), given.isEmpty()));
            }
        }
    }

    /** How many of the nodes are parameters. Under {@code separable} each diagonal is the product of the two beside it. */
    int free() {
        return basis.structure().equals("separable") ? 4 : basis.size();
    }

    String name(int node) {
        return basis.label() + "." + basis.directions().get(node).label();
    }

    @Override
    public Basis basis() {
        return basis;
    }

    @Override
    public Optional<double[]> nodes(Truth truth) {
        double[] own = IntStream.range(0, free())
                .mapToDouble(k -> truth.value(name(k), 0))
                .toArray();
        return Optional.of(Vectors.join(
                own,
                basis.directions().stream()
                        .skip(free())
                        .mapToDouble(diagonal -> own[diagonal.vertical()] * own[diagonal.horizontal()])
                        .toArray()));
    }

    @Override
    public List<String> methods() {
        return List.of("pseudo-likelihood", "pseudo-bayes");
    }

    @Override
    public List<Priors.Setting> priors() {
        return settings;
    }

    @Override
    public List<Hyperparameter> hyperparameters() {
        return List.of();
    }

    @Override
    public List<SymmetricMatrix> structure() {
        return List.of();
    }

    @Override
    public double[] weights(double[] theta) {
        return new double[0];
    }

    @Override
    public double logDeterminant(double[] theta) {
        return 0;
    }

    @Override
    public List<String> warnings(double[] theta) {
        if (!description.flag("snapped")
                && description.integer("emptyCells") + description.integer("sharedCells") == 0) {
            return List.of();
        }
        return List.of((description.flag("snapped") ? "The points were snapped to" : "The points lie on")
                + " a lattice of " + description.integer("columns") + " by " + description.integer("rows")
                + ", with " + Words.count(description.integer("emptyCells"), "empty cell") + " and "
                + description.integer("sharedCells") + " shared by several, whose mean is used."
                + (description.flag("snapped") ? " lag(cell=) sets the side of a cell." : ""));
    }

    @Override
    public void describe(JsonObject summary) {
        summary.put("lattice", description);
    }
}
