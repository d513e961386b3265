package org.posterra.terms.areas;

import java.util.List;
import org.posterra.model.data.Areas;
import org.posterra.model.prior.Hyperparameter;
import org.posterra.model.prior.Priors;
import org.posterra.numeric.Dense;
import org.posterra.numeric.Vectors;
import org.posterra.numeric.sparse.SparsePattern;
import org.posterra.numeric.sparse.SymmetricMatrix;

/**
 * One alpha for each type (Carlin and Banerjee 2003). Between types k and l the precision is L^-1[k, l] R_k' R_l, where
 * R_k' R_k = D - alpha_k W, so that each type alone is a proper autoregression. R_k is (I - alpha_k M)^(1/2) D^(1/2),
 * with M = D^(-1/2) W D^(-1/2): unlike a Cholesky factor, it does not depend on the order of the areas.
 */
final class SeparateAlphas extends TypedTerm {
    static final int MOST_AREAS = 250;

    private final double[] roots;
    private final Dense.Eigen spectrum;
    private final SparsePattern pattern;

    SeparateAlphas(Areas areas, TypedAreas nodes, Priors.Matrix matrix, List<Hyperparameter> alphas) {
        super(areas, nodes, matrix, alphas);
        roots = Vectors.map(ProperCar.degrees(graph).values(), Math::sqrt);
        double[][] scaled = new double[roots.length][roots.length];
        graph.forEachLink((i, j) -> {
            scaled[i][j] = 1 / (roots[i] * roots[j]);
            scaled[j][i] = scaled[i][j];
        });
        spectrum = Dense.eigen(scaled);
        pattern = SparsePattern.full(nodes.size());
    }

    @Override
    public boolean isEntrywise() {
        return true;
    }

    @Override
    public List<SymmetricMatrix> structure() {
        return List.of(SymmetricMatrix.zeros(pattern));
    }

    @Override
    public double[] weights(double[] theta) {
        double[][] precision = matrix.precision(theta);
        double[][][][] blocks = new double[precision.length][precision.length][][];
        for (int k = 0; k < precision.length; k++) {
            for (int l = 0; l <= k; l++) {
                double first = alpha(theta, k);
                double second = alpha(theta, l);
                blocks[k][l] = spectrum.rebuild(value -> Math.sqrt((1 - first * value) * (1 - second * value)));
            }
        }
        int count = roots.length;
        int main = nodes.mainNode(0);
        return SymmetricMatrix.of(
                        pattern,
                        (row, column) -> row >= main
                                ? (column >= main ? precision[row - main][column - main] : 0)
                                : precision[row / count][column / count]
                                        * blocks[row / count][column / count][row % count][column % count]
                                        * roots[row % count]
                                        * roots[column % count])
                .values();
    }

    @Override
    public double logDeterminant(double[] theta) {
        double sum = betweenTypes(theta, roots.length);
        for (int k = 0; k < matrix.size(); k++) {
            for (int i = 0; i < roots.length; i++) {
                sum += Math.log(roots[i] * roots[i] * (1 - alpha(theta, k) * spectrum.values()[i]));
            }
        }
        return sum;
    }
}
