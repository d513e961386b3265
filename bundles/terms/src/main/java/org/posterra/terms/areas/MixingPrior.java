package org.posterra.terms.areas;

import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.UnivariateFunction;
import org.apache.commons.math3.analysis.interpolation.SplineInterpolator;
import org.apache.commons.math3.analysis.polynomials.PolynomialSplineFunction;
import org.posterra.core.InputException;
import org.posterra.core.Words;
import org.posterra.model.prior.Hyperparameter;
import org.posterra.model.prior.Prior;
import org.posterra.numeric.Roots;
import org.posterra.numeric.Vectors;
import org.posterra.numeric.cholesky.ConstrainedGaussian;
import org.posterra.numeric.cholesky.SymbolicCholesky;
import org.posterra.numeric.sparse.SymmetricMatrix;
import org.posterra.space.Graph;
import org.posterra.terms.structure.Pencil;
import org.posterra.terms.structure.Structure;

/**
 * Penalised complexity priors of a share that mixes independent areas with areas that follow their neighbours (Simpson et
 * al. 2017): exponential in the distance d from independent areas, and cut off where the share is 1.
 */
final class MixingPrior {
    /** Log d is a spline in the logit between these, and beyond them the density falls as a uniform one's. */
    private static final double FIRST = -7;

    private static final double LAST = 11;
    private static final int KNOTS = 37;

    private MixingPrior() {}

    /**
     * For BYM2's phi (Riebler et al. 2016), d^2 = sum of phi (g - 1) - log(1 + phi (g - 1)) over the eigenvalues g of the
     * structured part's covariance. The zero eigenvalues, which the constraints remove, are left out, so d(1) is finite.
     */
    static DoubleUnaryOperator ofBym2(String name, Graph graph, Prior prior) {
        Structure structure = IntrinsicCar.of(graph, graph.size(), true).structure();
        SymmetricMatrix matrix = structure.matrix();
        SymmetricMatrix covariance = new ConstrainedGaussian(
                        new SymbolicCholesky(matrix.pattern()), structure.nullSpace())
                .factor(matrix.values())
                .covariance();
        double trace = IntStream.range(0, graph.size())
                .mapToDouble(i -> covariance.get(i, i))
                .sum();
        Pencil pencil =
                new Pencil(matrix, SymmetricMatrix.identity(graph.size()).on(matrix.pattern()));
        return exponential(name, prior, t -> {
            double logDeterminant = pencil.logDeterminant(Math.exp(t))
                    - structure.nullSpace().rows() * t
                    - structure.rank() * Math.log1p(Math.exp(t))
                    - structure.logUnitDeterminant();
            return (trace - structure.rank()) / (1 + Math.exp(-t)) - logDeterminant;
        });
    }

    /** The log density of the logit t, for P(share < u) = a, from d^2 as a function of t. */
    static DoubleUnaryOperator exponential(String name, Prior prior, DoubleUnaryOperator squaredDistance) {
        double[] logits = IntStream.range(0, KNOTS)
                .mapToDouble(k -> FIRST + k * (LAST - FIRST) / (KNOTS - 1))
                .toArray();
        double[] logDistances = Vectors.map(logits, t -> Math.log(squaredDistance.applyAsDouble(t)) / 2);
        if (!(prior.first() > 0.001 && prior.first() < 0.999 && Vectors.largest(logDistances) < 20)) {
            throw new InputException("The prior " + prior.text() + " for " + Words.quote(name)
                    + " needs a share between 0.001 and 0.999 as its first number, and areas with neighbours.");
        }
        PolynomialSplineFunction curve = new SplineInterpolator().interpolate(logits, logDistances);
        UnivariateFunction slope = curve.derivative();
        double whole = Math.exp(logDistances[KNOTS - 1]);
        double part = Math.exp(curve.value(Hyperparameter.Scale.SHARE.internal(prior.first()))) / whole;
        if (prior.second() <= part) {
            throw new InputException("For these areas a pc prior on " + Words.quote(name) + " must put more than "
                    + Words.number(part) + " below " + Words.number(prior.first())
                    + ", or it would favour the more complex model. Raise its second number.");
        }
        double rate = Roots.increasing(r -> Math.expm1(-r * part) / Math.expm1(-r), prior.second(), 1e-9, 1e5);
        return t -> {
            double within = Math.max(FIRST, Math.min(LAST, t));
            double distance = Math.exp(curve.value(within)) / whole;
            return Math.log(rate * distance * Math.max(1e-12, slope.value(within)) / -Math.expm1(-rate))
                    - rate * distance
                    - Math.abs(t - within);
        };
    }
}
