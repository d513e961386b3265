package org.posterra.likelihood;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.ejml.data.DMatrixRMaj;
import org.posterra.model.Model;
import org.posterra.model.family.Likelihood;
import org.posterra.model.family.Observations;
import org.posterra.model.predictive.Predictive;
import org.posterra.numeric.Dense;
import org.posterra.numeric.DenseCholesky;
import org.posterra.numeric.Variates;
import org.posterra.numeric.Vectors;
import org.posterra.numeric.sparse.SparseRows;
import org.posterra.space.Sites;
import org.posterra.space.covariance.Covariance;
import org.posterra.terms.dense.GaussianField;

/**
 * The model of the EM methods: x ~ N(H beta, S) with one x for each observation, whose eta is x plus its offset. The
 * parameters are beta, log range and log sigma, in that order.
 *
 * @param columns H, by rows
 */
record Glmm(Model model, GaussianField field, Sites sites, double[][] columns, Observations observations) {
    static Glmm of(Model model) {
        SparseRows columns = model.fixedColumns();
        return new Glmm(
                model,
                (GaussianField) model.terms().get(1),
                model.response().table().sites(),
                IntStream.range(0, columns.rows()).mapToObj(columns::denseRow).toArray(double[][]::new),
                model.observations());
    }

    int size() {
        return columns.length;
    }

    int coefficients() {
        return columns[0].length;
    }

    double[] offset() {
        return model.response().offset();
    }

    Likelihood likelihood() {
        return observations.at(new double[0]);
    }

    /** H beta. */
    double[] trend(double[] parameters) {
        return Dense.times(columns, Arrays.copyOf(parameters, coefficients()));
    }

    Covariance covariance(double[] parameters) {
        return field.covariance(Arrays.copyOfRange(parameters, coefficients(), parameters.length));
    }

    /** Each x from its own response, under a normal prior. */
    double[] alone(double[] mean, double variance) {
        Likelihood likelihood = likelihood();
        return IntStream.range(0, size())
                .mapToDouble(i -> new Predictive(observations, likelihood, i, mean[i] + offset()[i], variance).peak()
                        - offset()[i])
                .toArray();
    }

    /** Least squares on a rough value of each x, with a correlation of a tenth at a given distance. */
    double[] start(double distance) {
        double[] x = alone(Vectors.filled(size(), observations.centre()), 4);
        double[] beta = coefficients() == 0 ? new double[0] : Dense.solve(columns, x);
        double variance = Math.max(0.1, StatUtils.variance(Vectors.plus(x, -1, trend(beta))));
        return Vectors.join(
                beta,
                Math.log(
                        distance / field.covariance(new double[2]).correlation().reach(0.1)),
                Math.log(variance) / 2);
    }

    /** The same model with responses drawn from it, given the factor of S. */
    Glmm simulated(double[] parameters, DenseCholesky root, RandomGenerator random) {
        double[] x = Vectors.plus(trend(parameters), 1, root.times(Variates.normals(size(), random)));
        Likelihood likelihood = likelihood();
        return new Glmm(
                model,
                field,
                sites,
                columns,
                model.observe(IntStream.range(0, size())
                        .mapToDouble(i -> likelihood.sample(i, x[i] + offset()[i], random))
                        .toArray()));
    }

    /** S, and its first two derivatives in the log range. */
    DMatrixRMaj[] matrices(double[] parameters) {
        Covariance covariance = covariance(parameters);
        DMatrixRMaj[] matrices =
                Stream.generate(() -> new DMatrixRMaj(size(), size())).limit(3).toArray(DMatrixRMaj[]::new);
        double[] correlation = new double[3];
        for (int i = 0; i < size(); i++) {
            for (int j = 0; j <= i; j++) {
                covariance.correlation().derivatives(sites.distance(i, j) / covariance.range(), correlation);
                for (int order = 0; order < 3; order++) {
                    matrices[order].unsafe_set(i, j, covariance.variance() * correlation[order]);
                    matrices[order].unsafe_set(j, i, covariance.variance() * correlation[order]);
                }
            }
        }
        return matrices;
    }

    /** H. */
    DMatrixRMaj design() {
        return DMatrixRMaj.wrap(size(), coefficients(), Vectors.flatten(columns));
    }
}
