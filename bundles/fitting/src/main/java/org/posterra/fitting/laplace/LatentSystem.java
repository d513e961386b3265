package org.posterra.fitting.laplace;

import java.util.Arrays;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.posterra.core.Memory;
import org.posterra.core.Parallel;
import org.posterra.core.Progress;
import org.posterra.model.Model;
import org.posterra.model.latent.PriorStructure;
import org.posterra.model.term.Term;
import org.posterra.numeric.NotPositiveDefiniteException;
import org.posterra.numeric.Vectors;
import org.posterra.numeric.cholesky.ConstrainedGaussian;
import org.posterra.numeric.cholesky.SymbolicCholesky;
import org.posterra.numeric.sparse.RowProducts;
import org.posterra.numeric.sparse.SparsePattern;
import org.posterra.numeric.sparse.SymmetricMatrix;

/** What every evaluation of one model shares: the pattern of Q + A'WA, its symbolic analysis, and where entries go. */
public final class LatentSystem {
    /** Up to so many coefficients are joined to every node, so that a map's variances come with the fit. */
    private static final int MOST_DENSE_COEFFICIENTS = 30;

    public final Model model;
    public final PriorStructure prior;
    public final double[] priorMean;
    public final RowProducts products;
    public final SparsePattern dataPattern;

    public final Progress progress;
    private final double[] offset;
    private final SymbolicCholesky symbolic;
    private final Function<double[], SymmetricMatrix> assembler;
    private final int[] dataPlaces;

    public LatentSystem(Model model, Progress progress) {
        offset = model.response().offset();
        this.model = model;
        this.progress = progress;
        prior = PriorStructure.of(model.terms());
        priorMean = model.terms().stream()
                .flatMapToDouble(term -> Arrays.stream(term.mean()))
                .toArray();
        requireMemory(4.0 * RowProducts.pairs(model.matrix()));
        dataPattern = new SparsePattern.Builder(priorMean.length)
                .addProducts(model.matrix())
                .build();
        SparsePattern.Builder builder = prior.pattern().add(dataPattern, 0);
        int coefficients = model.fixed().basis().size();
        for (int j = 0; j < coefficients && coefficients <= MOST_DENSE_COEFFICIENTS; j++) {
            for (int i = j; i < priorMean.length; i++) {
                builder.add(i, j);
            }
        }
        SparsePattern pattern = builder.build();
        symbolic = new SymbolicCholesky(pattern);
        // A factor and its inverse on each thread, two more held by the search, and what each design point keeps.
        requireMemory(8.0 * (2 * Parallel.threads() + 2) * symbolic.storedEntries()
                + 8.0 * 12 * (pattern.entries() + 6.0 * model.matrix().rows()));
        assembler = prior.assembler(pattern);
        products = RowProducts.of(model.matrix(), pattern).orElseThrow();
        dataPlaces = pattern.locate(dataPattern, 0);
    }

    private LatentSystem(LatentSystem same, double[] offset) {
        this.offset = offset;
        model = same.model;
        prior = same.prior;
        priorMean = same.priorMean;
        products = same.products;
        dataPattern = same.dataPattern;
        progress = same.progress;
        symbolic = same.symbolic;
        assembler = same.assembler;
        dataPlaces = same.dataPlaces;
    }

    /** The same system with more added to each offset. */
    public LatentSystem shifted(double[] more) {
        return new LatentSystem(this, Vectors.plus(offset, 1, more));
    }

    /** Each observation's linear predictor for a latent vector. */
    public double[] eta(double[] x) {
        double[] eta = model.matrix().times(x);
        Vectors.addScaled(eta, 1, offset);
        return eta;
    }

    double eta(int row, double[] x) {
        return model.matrix().dot(row, x) + offset[row];
    }

    /** d' A' diag(curvature) A d. */
    double dataBend(double[] direction, double[] curvature) {
        return Parallel.sumOverRows(curvature.length, (from, to) -> {
            double sum = 0;
            for (int i = from; i < to; i++) {
                double change = model.matrix().dot(i, direction);
                sum += curvature[i] * change * change;
            }
            return sum;
        });
    }

    /** About how many multiplications it takes to find the latent mode at a new theta. */
    public double work() {
        return symbolic.work() + 3000.0 * model.response().size();
    }

    /** The analysis of the pattern of Q + A'WA. */
    public SymbolicCholesky symbolic() {
        return symbolic;
    }

    private static void requireMemory(double bytes) {
        Memory.require(bytes, "This fit", "use fewer mesh nodes, with spde(nodes=), or fewer terms");
    }

    /** The weight of each block of the prior. */
    public double[] priorWeights(double[] theta) {
        return Vectors.flatten(weightsByTerm(theta));
    }

    private double[][] weightsByTerm(double[] theta) {
        return IntStream.range(0, model.terms().size())
                .mapToObj(t -> model.terms().get(t).weights(model.thetaOf(t, theta)))
                .toArray(double[][]::new);
    }

    /** The derivatives of all the weights, and of log |Q|, in one of the terms' hyperparameters. */
    Term.Slope priorSlope(double[] theta, int index) {
        double[][] weights = weightsByTerm(theta);
        double logDeterminant = 0;
        for (int t = 0; t < weights.length; t++) {
            weights[t] = new double[weights[t].length];
            if (model.firstOf(t) <= index && index < model.firstOf(t + 1)) {
                Term.Slope own = model.terms().get(t).slope(model.thetaOf(t, theta), index - model.firstOf(t));
                weights[t] = own.weights();
                logDeterminant = own.logDeterminant();
            }
        }
        return new Term.Slope(Vectors.flatten(weights), logDeterminant);
    }

    /** The blocks of the prior, weighted and summed. */
    public SymmetricMatrix assemble(double[] weights) {
        return assembler.apply(weights);
    }

    /** log p(theta) + log |Q(theta)| / 2: the part of the log posterior that needs no data. */
    public double logPriorConstant(double[] theta) {
        return model.logPrior(theta)
                + IntStream.range(0, model.terms().size())
                                .mapToDouble(t -> model.terms().get(t).logDeterminant(model.thetaOf(t, theta)))
                                .sum()
                        / 2;
    }

    public ConstrainedGaussian newGaussian() {
        return new ConstrainedGaussian(symbolic, prior.constraints());
    }

    /** Factorises Q + A' diag(curvature) A; false if it is not positive definite. */
    public boolean factor(ConstrainedGaussian gaussian, SymmetricMatrix priorPrecision, double[] curvature) {
        progress.checkCancelled();
        double[] values = priorPrecision.values().clone();
        products.addGram(curvature, values);
        try {
            gaussian.factor(values);
            return true;
        } catch (NotPositiveDefiniteException e) {
            return false;
        }
    }

    /** A' diag(curvature) A, on the data pattern. */
    public double[] dataPrecision(double[] curvature) {
        double[] values = new double[symbolic.pattern().entries()];
        products.addGram(curvature, values);
        return Arrays.stream(dataPlaces).mapToDouble(place -> values[place]).toArray();
    }
}
