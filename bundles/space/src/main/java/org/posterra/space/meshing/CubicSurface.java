package org.posterra.space.meshing;

import org.posterra.space.Mesh;
import org.posterra.space.Sites;

/**
 * A smooth surface through values at a mesh's nodes. On each triangle it is the cubic of Bazeley, Cheung, Irons and
 * Zienkiewicz (1966), which takes the values and gradients at the corners. Each gradient is fitted to the node's edges by
 * least squares.
 */
public final class CubicSurface {
    private final Mesh mesh;
    private final double[] values;
    private final double[] slopeX;
    private final double[] slopeY;

    public CubicSurface(Mesh mesh, double[] values) {
        this.mesh = mesh;
        this.values = values;
        Sites nodes = mesh.nodes();
        double[] step = new double[2];
        double[][] sums = new double[nodes.size()][5];
        for (int t = 0; t < mesh.triangles(); t++) {
            for (int k = 0; k < 3; k++) {
                int from = mesh.corner(t, k);
                int to = mesh.corner(t, (k + 1) % 3);
                mesh.step(from, to, step);
                addEdge(sums[from], step[0], step[1], values[to] - values[from]);
                mesh.step(to, from, step);
                addEdge(sums[to], step[0], step[1], values[from] - values[to]);
            }
        }
        slopeX = new double[sums.length];
        slopeY = new double[sums.length];
        for (int node = 0; node < sums.length; node++) {
            double[] s = sums[node];
            double determinant = s[0] * s[2] - s[1] * s[1];
            slopeX[node] = determinant > 0 ? (s[2] * s[3] - s[1] * s[4]) / determinant : 0;
            slopeY[node] = determinant > 0 ? (s[0] * s[4] - s[1] * s[3]) / determinant : 0;
        }
    }

    /** Weighting by the inverse cube of the length cancels the curvature between unequal edges on opposite sides. */
    private static void addEdge(double[] sums, double dx, double dy, double rise) {
        double square = dx * dx + dy * dy;
        double weight = 1 / (square * Math.sqrt(square));
        sums[0] += weight * dx * dx;
        sums[1] += weight * dx * dy;
        sums[2] += weight * dy * dy;
        sums[3] += weight * dx * rise;
        sums[4] += weight * dy * rise;
    }

    /** The value of the plane through a triangle's corners, at these barycentric weights. */
    public double linear(int triangle, double[] weights) {
        return weights[0] * values[mesh.corner(triangle, 0)]
                + weights[1] * values[mesh.corner(triangle, 1)]
                + weights[2] * values[mesh.corner(triangle, 2)];
    }

    /** How far the surface lies above that plane. */
    public double bulge(int triangle, double[] weights) {
        double[] step = new double[2];
        double middle = weights[0] * weights[1] * weights[2] / 2;
        double sum = 0;
        for (int j = 0, k = 2; j < 3; k = j++) {
            int from = mesh.corner(triangle, j);
            int to = mesh.corner(triangle, k);
            double both = weights[j] * weights[k];
            sum += (both * weights[j] + middle) * excess(from, to, step)
                    + (both * weights[k] + middle) * excess(to, from, step);
        }
        return sum;
    }

    /** How far one node's tangent plane passes above another node. */
    private double excess(int from, int to, double[] step) {
        mesh.step(from, to, step);
        return slopeX[from] * step[0] + slopeY[from] * step[1] - (values[to] - values[from]);
    }
}
