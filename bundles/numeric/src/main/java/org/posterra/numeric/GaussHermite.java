package org.posterra.numeric;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * A Gauss-Hermite rule for expectations under the standard normal: E f(Z) is about the sum of weight times f(node), and
 * exactly so for polynomials of degree below twice the number of points.
 */
public final class GaussHermite {
    private static final Map<Integer, GaussHermite> RULES = new ConcurrentHashMap<>();

    private final double[] nodes;
    private final double[] weights;

    /** Nodes are the eigenvalues of the Jacobi matrix (Golub and Welsch 1969); weights are Christoffel numbers. */
    private GaussHermite(int points) {
        double[][] jacobi = new double[points][points];
        for (int k = 1; k < points; k++) {
            jacobi[k][k - 1] = Math.sqrt(k);
            jacobi[k - 1][k] = Math.sqrt(k);
        }
        nodes = Dense.eigen(jacobi).values();
        weights = new double[points];
        for (int i = 0; i < points; i++) {
            double previous = 0;
            double current = 1;
            double squares = 0;
            for (int k = 0; k < points; k++) {
                squares += current * current;
                double next = (nodes[i] * current - Math.sqrt(k) * previous) / Math.sqrt(k + 1.0);
                previous = current;
                current = next;
            }
            weights[i] = 1 / squares;
        }
    }

    public static GaussHermite of(int points) {
        return RULES.computeIfAbsent(points, GaussHermite::new);
    }

    public int size() {
        return nodes.length;
    }

    public double node(int k) {
        return nodes[k];
    }

    public double weight(int k) {
        return weights[k];
    }
}
