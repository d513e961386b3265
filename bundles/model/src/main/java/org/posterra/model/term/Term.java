package org.posterra.model.term;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import org.posterra.core.Internal;
import org.posterra.core.json.JsonObject;
import org.posterra.model.prior.Hyperparameter;
import org.posterra.model.prior.Priors;
import org.posterra.model.prior.Truth;
import org.posterra.numeric.Vectors;
import org.posterra.numeric.cholesky.ConstrainedGaussian;
import org.posterra.numeric.sparse.SparseRows;

/**
 * One block of the latent Gaussian vector, with its prior. Safe for several threads. */
public interface Term extends Precision {
    Basis basis();

    List<Hyperparameter> hyperparameters();

    /** The hyperparameters that give the reported parameters these values. */
    default double[] internal(Truth truth) {
        return hyperparameters().stream().mapToDouble(truth::internal).toArray();
    }

    /** The nodes, if they are parameters themselves and not random effects. */
    default Optional<double[]> nodes(Truth truth) {
        return Optional.empty();
    }

    /** The constraints under which its prior is proper: any direction in which that is flat is held at zero too. */
    default SparseRows properConstraints() {
        return constraints();
    }

    /** The priors in force on its parameters. */
    default List<Priors.Setting> priors() {
        return hyperparameters().stream().map(Hyperparameter::prior).toList();
    }

    /** The only methods that can fit it; empty if any may try. */
    default List<String> methods() {
        return List.of();
    }

    /** The basis to predict with, now that the hyperparameters are estimated as {@code theta}. It has the same nodes. */
    default Basis settle(double[] theta) {
        return basis();
    }

    /** The same, given also a weighted sample of the hyperparameters' posterior. */
    default Basis settle(double[] theta, List<double[]> sample, double[] weights) {
        return settle(theta);
    }

    /** Parameters to report that are functions of several hyperparameters, in order. */
    default Map<String, ToDoubleFunction<double[]>> combined() {
        return Map.of();
    }

    /** The same for a posterior that lies about {@code centre}, where an angle must not jump by a whole turn. */
    default Map<String, ToDoubleFunction<double[]>> combined(double[] centre) {
        return combined();
    }

    /** What its log prior has beyond the sum of the hyperparameters' own. */
    default double logPriorCoupling(double[] theta) {
        return 0;
    }

    /** The log determinant of the precision, on the subspace that the constraints leave. */
    double logDeterminant(double[] theta);

    /** The derivatives of {@link #weights} and {@link #logDeterminant} in one hyperparameter. */
    record Slope(double[] weights, double logDeterminant) {
        /** From central differences. */
        @Internal
        public static Slope byDifferences(
                UnaryOperator<double[]> weights, ToDoubleFunction<double[]> logDeterminant, double[] theta, int index) {
            double step = 1e-4;
            double[] up = theta.clone();
            double[] down = theta.clone();
            up[index] += step;
            down[index] -= step;
            return new Slope(
                    Vectors.scaled(Vectors.plus(weights.apply(up), -1, weights.apply(down)), 1 / (2 * step)),
                    (logDeterminant.applyAsDouble(up) - logDeterminant.applyAsDouble(down)) / (2 * step));
        }
    }

    /** By default from central differences. */
    default Slope slope(double[] theta, int index) {
        return Slope.byDifferences(this::weights, this::logDeterminant, theta, index);
    }

    /** Rows c with c'x = 0, in the form that {@link ConstrainedGaussian} asks for. */
    default SparseRows constraints() {
        return SparseRows.empty(basis().size());
    }

    /** The prior mean, which must satisfy the constraints. */
    default double[] mean() {
        return new double[basis().size()];
    }

    /**
     * A better discretisation of the same term, with the same hyperparameters, now that they are estimated as {@code
     * theta}; empty if this one serves. An estimator should go on until it is empty, which takes a few steps at most.
     */
    default Optional<Term> adapt(double[] theta) {
        return Optional.empty();
    }

    /** What the user should know about this term at its estimated hyperparameters. */
    default List<String> warnings(double[] theta) {
        return List.of();
    }

    /** Adds what the term reports, beside its parameters, to a fit's summary. */
    default void describe(JsonObject summary) {}
}
