package org.posterra.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.posterra.core.InputException;
import org.posterra.core.Internal;
import org.posterra.core.Words;
import org.posterra.core.json.JsonObject;
import org.posterra.model.coding.Regressors;
import org.posterra.model.data.Table;
import org.posterra.model.family.Observations;
import org.posterra.model.prior.Hyperparameter;
import org.posterra.model.prior.Prior;
import org.posterra.model.prior.Priors;
import org.posterra.model.prior.Truth;
import org.posterra.model.term.Basis;
import org.posterra.model.term.Term;
import org.posterra.numeric.Dense;
import org.posterra.numeric.Vectors;
import org.posterra.numeric.sparse.SparseRows;
import org.posterra.numeric.sparse.SymmetricMatrix;

/**
 * The coefficients as a block of the latent vector, with their joint normal prior.
 *
 * <p>A prior that the user sets is on the coefficient as given. The default is set on each column's residual from the
 * columns before it, with a standard deviation of 10 spreads for a typical residual, and it is centred on a constant
 * predictor at the data's overall level. So it does not depend on any column's origin or unit.
 */
public final class FixedEffects implements Term {
    private static final double DEFAULT_SPREADS = 10;
    /** A column is collinear if less than this share of its sum of squares is left by the columns before it. */
    private static final double LEAST_RESIDUAL = 1e-10;

    private final Regressors regressors;
    private final SparseRows contrasts;
    private final SymmetricMatrix precision;
    private final double[] mean;
    private final double logDeterminant;
    private final double[] priorSd;
    private final List<Priors.Setting> settings = new ArrayList<>();

    @Internal
    public FixedEffects(Regressors regressors, Table used, Observations observations, Priors priors) {
        this.regressors = regressors;
        this.contrasts = contrasts(regressors);
        int size = regressors.size();
        List<String> names = regressors.names();
        SparseRows columns = Design.rowsOf(regressors, used);
        double[][] upper = gramFactor(columns.gram(), names);
        double[] projection = new double[size];
        double[] support = new double[size];
        for (int p = 0; p < columns.start(columns.rows()); p++) {
            support[columns.column(p)]++;
            projection[columns.column(p)] += columns.value(p) * observations.centre();
        }

        // The prior says that whitening times the coefficients is N(target, I); both kinds of row are upper triangular.
        double[][] whitening = new double[size][];
        double[] target = new double[size];
        SparseRows.Builder rows = new SparseRows.Builder(size);
        for (int j = 0; j < size; j++) {
            for (int k = 0; k < j; k++) {
                projection[j] -= upper[k][j] * projection[k];
            }
            projection[j] /= upper[j][j];
            Optional<Prior> given = priors.coefficient(names.get(j));
            double sd = given.isPresent()
                    ? Math.sqrt(given.get().second())
                    : DEFAULT_SPREADS * observations.spread() * Math.sqrt(support[j]);
            whitening[j] = Vectors.scaled(given.isPresent() ? contrasts.denseRow(j) : upper[j], 1 / sd);
            target[j] = (given.isPresent() ? given.get().first() : projection[j]) / sd;
            for (int k = j; k < size; k++) {
                rows.add(k, whitening[j][k]);
            }
            rows.endRow();
        }
        precision = rows.build().gram();
        mean = backSubstitute(whitening, target);
        logDeterminant = 2
                * IntStream.range(0, size)
                        .mapToDouble(j -> Math.log(whitening[j][j]))
                        .sum();
        priorSd = marginalSds(whitening, contrasts);
        double[] priorMean = contrasts.times(mean);
        for (int j = 0; j < size; j++) {
            Optional<Prior> given = priors.coefficient(names.get(j));
            Prior marginal = given.orElse(Prior.normal(priorMean[j], priorSd[j] * priorSd[j]));
            settings.add(new Priors.Setting(names.get(j), marginal.text(), given.isEmpty()));
        }
    }

    /** The coefficients' names. */
    public List<String> names() {
        return regressors.names();
    }

    /** The matrix that turns this block of the latent vector into the coefficients of the columns as given. */
    public SparseRows contrasts() {
        return contrasts;
    }

    /** Point estimates of the coefficients, from this block of the latent vector and its covariance. */
    public List<Estimate> estimates(double[] nodes, double[][] covariance) {
        return IntStream.range(0, contrasts.rows())
                .mapToObj(j -> {
                    double[] row = contrasts.denseRow(j);
                    return Estimate.wald(
                            names().get(j),
                            Vectors.dot(row, nodes),
                            Math.sqrt(Vectors.dot(row, Dense.times(Arrays.copyOf(covariance, row.length), row))));
                })
                .toList();
    }

    public double priorSd(int coefficient) {
        return priorSd[coefficient];
    }

    @Override
    public List<Priors.Setting> priors() {
        return settings;
    }

    @Internal
    public Regressors regressors() {
        return regressors;
    }

    @Override
    public Basis basis() {
        return regressors;
    }

    @Override
    public List<Hyperparameter> hyperparameters() {
        return List.of();
    }

    @Override
    public List<SymmetricMatrix> structure() {
        return List.of(precision);
    }

    @Override
    public double[] weights(double[] theta) {
        return new double[] {1};
    }

    @Override
    public double logDeterminant(double[] theta) {
        return logDeterminant;
    }

    @Override
    public void describe(JsonObject summary) {
        JsonObject references = new JsonObject();
        regressors.parts().stream()
                .filter(part -> part.firstCoded() == 1)
                .forEach(part -> references.put(part.label(), part.levels().get(0)));
        summary.put("referenceLevels", references);
    }

    @Override
    public Optional<double[]> nodes(Truth truth) {
        return Optional.of(backSubstitute(
                IntStream.range(0, contrasts.rows())
                        .mapToObj(contrasts::denseRow)
                        .toArray(double[][]::new),
                names().stream().mapToDouble(name -> truth.value(name, 0)).toArray()));
    }

    @Override
    public double[] mean() {
        return mean.clone();
    }

    private static SparseRows contrasts(Regressors regressors) {
        SparseRows.Builder rows = new SparseRows.Builder(regressors.size());
        for (int j = 0; j < regressors.size(); j++) {
            rows.add(j, 1 / regressors.scales()[j]);
            for (int k = 1; j == 0 && regressors.hasIntercept() && k < regressors.size(); k++) {
                rows.add(k, -regressors.centres()[k] / regressors.scales()[k]);
            }
            rows.endRow();
        }
        return rows.build();
    }

    /** The upper triangular R with R'R = X'X, in the formula's order so that a collinear column can be named. */
    private static double[][] gramFactor(SymmetricMatrix gram, List<String> names) {
        int size = gram.size();
        double[][] upper = new double[size][size];
        for (int j = 0; j < size; j++) {
            for (int k = j; k < size; k++) {
                upper[j][k] = gram.get(j, k);
            }
            for (int i = 0; i < j; i++) {
                Vectors.addScaled(upper[j], -upper[i][j], upper[i]);
            }
            Arrays.fill(upper[j], 0, j, 0);
            if (!(upper[j][j] > LEAST_RESIDUAL * gram.get(j, j))) {
                throw collinear(upper, j, names);
            }
            upper[j] = Vectors.scaled(upper[j], 1 / Math.sqrt(upper[j][j]));
        }
        return upper;
    }

    private static InputException collinear(double[][] upper, int column, List<String> names) {
        double[] shares = backSubstitute(
                upper,
                IntStream.range(0, column).mapToDouble(i -> upper[i][column]).toArray());
        List<String> partners = IntStream.range(0, column)
                .filter(i -> Math.abs(shares[i]) > 1e-5)
                .mapToObj(i -> Words.quote(names.get(i)))
                .toList();
        return new InputException("The covariates are collinear: " + Words.quote(names.get(column))
                + " can be computed from " + Words.list(partners) + ", so their effects cannot be told apart. Remove"
                + " one of them from the formula.");
    }

    /** Solves the leading block of an upper triangular system. */
    private static double[] backSubstitute(double[][] upper, double[] b) {
        double[] x = b.clone();
        for (int j = x.length - 1; j >= 0; j--) {
            for (int k = j + 1; k < x.length; k++) {
                x[j] -= upper[j][k] * x[k];
            }
            x[j] /= upper[j][j];
        }
        return x;
    }

    private static double[] marginalSds(double[][] whitening, SparseRows contrasts) {
        double[] variances = new double[whitening.length];
        for (int k = 0; k < variances.length; k++) {
            double[] unit = new double[variances.length];
            unit[k] = 1;
            double[] column = contrasts.times(backSubstitute(whitening, unit));
            Arrays.setAll(variances, j -> variances[j] + column[j] * column[j]);
        }
        return Arrays.stream(variances).map(Math::sqrt).toArray();
    }
}
