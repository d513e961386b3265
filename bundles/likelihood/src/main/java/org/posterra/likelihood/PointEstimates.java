package org.posterra.likelihood;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.posterra.core.Words;
import org.posterra.model.Estimate;
import org.posterra.model.Model;
import org.posterra.model.prior.Hyperparameter;
import org.posterra.model.prior.Transformed;
import org.posterra.numeric.Dense;
import org.posterra.numeric.Vectors;

/** What the estimators of this bundle say of an estimate and its covariance. */
final class PointEstimates {
    /** A standard error this large, on a scale where 1 is a large effect, means that the likelihood is nearly flat. */
    private static final double FLAT = 2.5;

    private PointEstimates() {}

    /** The covariance is of the coefficients' nodes and then theta. Limits are normal on the internal scales. */
    static List<Estimate> of(Model model, double[] nodes, double[] theta, double[][] covariance) {
        List<Estimate> estimates = new ArrayList<>(model.fixed().estimates(nodes, covariance));
        for (int j = 0; j < theta.length; j++) {
            Hyperparameter own = model.hyperparameters().get(j);
            double value = theta[j];
            double error = Math.sqrt(covariance[nodes.length + j][nodes.length + j]);
            if (own.shown()) {
                estimates.add(Estimate.wald(own.name(), value, error, own.scale()::natural));
                own.derived()
                        .forEach((name, increasing) -> estimates.add(Estimate.wald(
                                name,
                                value,
                                error,
                                t -> increasing.applyAsDouble(own.scale().natural(t)))));
            }
        }
        Set<String> done = estimates.stream().map(Estimate::name).collect(Collectors.toSet());
        model.reported(theta).forEach((name, reported) -> {
            if (!done.contains(name)) {
                ToDoubleFunction<double[]> function = Transformed.of(reported).internal();
                double value = function.applyAsDouble(theta);
                double[] slopes = Vectors.join(
                        new double[nodes.length],
                        IntStream.range(0, theta.length)
                                .mapToDouble(j -> (function.applyAsDouble(Vectors.replaced(
                                                        theta, new int[] {j}, new double[] {theta[j] + 1e-6}))
                                                - value)
                                        / 1e-6)
                                .toArray());
                estimates.add(Estimate.wald(
                        name,
                        value,
                        Math.sqrt(Vectors.dot(slopes, Dense.times(covariance, slopes))),
                        Transformed.of(reported).natural()));
            }
        });
        return estimates;
    }

    static List<String> warnings(Model model, double[][] covariance, boolean converged) {
        List<String> warnings = new ArrayList<>();
        if (!converged) {
            warnings.add(
                    "The search for the estimates did not converge, so they and the map may be wrong. Simplify the model, or use a Bayesian --method.");
        }
        int count = model.fixed().names().size();
        List<String> flat = IntStream.range(0, covariance.length)
                .filter(j -> !(Math.sqrt(covariance[j][j])
                        < FLAT * (j < count ? model.observations().spread() : 1)))
                .mapToObj(j -> j < count
                        ? model.fixed().names().get(j)
                        : model.hyperparameters().get(j - count).name())
                .filter(name -> !name.isEmpty())
                .toList();
        if (!flat.isEmpty()) {
            warnings.add("The likelihood is nearly flat in " + Words.list(flat)
                    + ": the data do not determine it, or its estimate is at a limit such as zero."
                    + " Its value and interval are unreliable. Remove the term, or use a Bayesian --method.");
        }
        boolean binary = IntStream.range(0, model.response().size())
                .allMatch(row -> model.observations().extreme(row) != 0);
        if (binary && model.design().hasField()) {
            warnings.add(
                    "With yes/no data the field's variance is nearly unidentified, and this method understates it. Prefer --method inla.");
        }
        return warnings;
    }
}
