package org.posterra.terms.matern;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.posterra.numeric.Vectors;
import org.posterra.numeric.sparse.SparseRows;
import org.posterra.numeric.sparse.SymmetricMatrix;
import org.posterra.space.Mesh;
import org.posterra.space.covariance.Matern;
import org.posterra.space.meshing.CubicSurface;

/**
 * What a map adds to the flat triangles of a fit, so that they do not show. The mean and the variance at the nodes are
 * each joined by a smooth surface.
 *
 * <p>The nodes' variances are put right first. A mesh gives a node a prior variance that depends on its triangles, and
 * far too little if they are longer than the range. That error is local, so the share of it that survives the data is
 * taken from the covariance of the node with its departure from its neighbours: the posterior one over the prior. Where little survives,
 * the field within a triangle is still unknown, and the mean error of linear interpolation is added.
 *
 * <p>In water the prior variance rightly changes from place to place, and a shore ties the nodes to the model's level, whose own
 * variance may be vast. So only differences between nodes are used there, and variances are joined by planes.
 */
final class Relief {
    /** The mean squared error of linear interpolation, in (sigma kappa h)^2, where h is the longest edge allowed. */
    private static final double WITHIN_TRIANGLE = 0.07;

    private final Mesh mesh;
    private final boolean inWater;
    private final double[] lift;
    private final double[] variances;
    private final CubicSurface meanSurface;
    private final CubicSurface varianceSurface;

    /** The posterior covariances of each triangle's corners: the three variances, then each corner with the next. */
    private final double[] corners;

    /** The posterior is of a whole model, in which the field's nodes begin at {@code start}. */
    Relief(MeshNodes nodes, Matern field, double[] mean, SymmetricMatrix covariance, int start) {
        mesh = nodes.mesh(0);
        inWater = nodes.isWater();
        int size = mesh.nodes().size();
        SymmetricMatrix prior = nodes.scale(0).covariance(field.scale(0));
        SparseRows departures = departures(nodes.scale(0).elements().stiffness());
        SparseRows fineDepartures = departures.times(nodes.finePart());
        double fine = field.scale(0).variance();
        double within = fine
                * Math.min(
                        1,
                        WITHIN_TRIANGLE * 8 * field.stretch().power(1)[0] * Math.pow(nodes.edge() / field.range(0), 2));
        variances = new double[size];
        lift = new double[size];
        BitSet inner = new BitSet();
        IntStream.range(0, 3 * mesh.triangles())
                .filter(k -> mesh.isInner(k / 3))
                .forEach(k -> inner.set(mesh.corner(k / 3, k % 3)));
        if (inWater) {
            double[] before = departures.quadraticForms(prior);
            double[] after = moved(fineDepartures, start, mean.length).quadraticForms(covariance);
            Arrays.setAll(
                    variances,
                    node -> covariance.get(start + node, start + node)
                            + Math.max(0, 1 - after[node] / before[node]) * within);
        }
        for (int node = 0; node < size && !inWater; node++) {
            double before = withNode(departures, node, prior, 0);
            double survives = before > 0
                    ? Math.max(0, Math.min(2, withNode(fineDepartures, node, covariance, start) / before))
                    : 0;
            double error = Math.min(prior.get(node, node) - fine, 0.8 * before);
            variances[node] =
                    covariance.get(start + node, start + node) - survives * error + Math.max(0, 1 - survives) * within;
            if (!inner.get(node)) {
                // Towards the rim of the mesh the prior variance doubles, which is no local error.
                double unknown = Math.min(1, covariance.get(start + node, start + node) / prior.get(node, node));
                variances[node] -= Math.min(1, survives) * unknown * unknown * (prior.get(node, node) - fine - error);
            }
        }
        if (field.scales() > 1) {
            double[] unresolved = moved(nodes.finePart(), start, mean.length).quadraticForms(covariance);
            Arrays.setAll(unresolved, node -> Math.min(1, unresolved[node] / prior.get(node, node)));
            addBroad(nodes, field.scale(1), Arrays.copyOfRange(mean, start + size, start + nodes.size()), unresolved);
        }
        meanSurface = new CubicSurface(mesh, Vectors.plus(lift, 1, Arrays.copyOfRange(mean, start, start + size)));
        varianceSurface = new CubicSurface(mesh, variances);
        corners = new double[6 * mesh.triangles()];
        Arrays.setAll(
                corners,
                k -> covariance.get(
                        start + mesh.corner(k / 6, k % 3), start + mesh.corner(k / 6, (k + k % 6 / 3) % 3)));
    }

    /** Each node less the mean of its neighbours. */
    private static SparseRows departures(SymmetricMatrix stiffness) {
        SparseRows around = stiffness.toRows();
        SparseRows.Builder rows = new SparseRows.Builder(stiffness.size());
        for (int node = 0; node < stiffness.size(); node++) {
            int count = around.start(node + 1) - around.start(node) - 1;
            for (int p = around.start(node); p < around.start(node + 1); p++) {
                rows.add(around.column(p), around.column(p) == node ? 1 : -1.0 / count);
            }
            rows.endRow();
        }
        return rows.build();
    }

    /** The covariance of a node with its own row. */
    private static double withNode(SparseRows rows, int node, SymmetricMatrix covariance, int start) {
        double sum = 0;
        for (int p = rows.start(node); p < rows.start(node + 1); p++) {
            sum += rows.value(p) * covariance.get(start + node, start + rows.column(p));
        }
        return sum;
    }

    private static SparseRows moved(SparseRows rows, int start, int columns) {
        SparseRows.Builder moved = new SparseRows.Builder(columns);
        IntStream.range(0, rows.rows())
                .forEach(row -> moved.add(rows, row, start).endRow());
        return moved.build();
    }

    /** Near the data the fine field makes up for the broad one's flat triangles, so they are mended only where it is unresolved. */
    private void addBroad(MeshNodes nodes, Matern broad, double[] mean, double[] unresolved) {
        Mesh coarse = nodes.mesh(1);
        SymmetricMatrix prior = nodes.scale(1).covariance(broad);
        CubicSurface surface = new CubicSurface(coarse, mean);
        double[] weights = new double[3];
        for (int node = 0; node < lift.length; node++) {
            int triangle = coarse.locate(mesh.nodes().x()[node], mesh.nodes().y()[node], weights);
            if (triangle >= 0) {
                double held = Matern.quadraticForm(
                        (a, b) -> prior.get(coarse.corner(triangle, a), coarse.corner(triangle, b)), weights);
                double share = unresolved[node] * unresolved[node];
                lift[node] = share * surface.bulge(triangle, weights);
                variances[node] += inWater ? 0 : share * (broad.variance() - held);
            }
        }
    }

    /** What the mean gains at these barycentric weights. */
    double mean(int triangle, double[] weights) {
        double sum = meanSurface.bulge(triangle, weights);
        for (int k = 0; k < 3; k++) {
            sum += weights[k] * lift[mesh.corner(triangle, k)];
        }
        return sum;
    }

    /** What the variance gains, which may be negative. The surface is not let dip below its lowest corner. */
    double variance(int triangle, double[] weights) {
        double lowest = Double.POSITIVE_INFINITY;
        double flat = 0;
        for (int k = 0; k < 3; k++) {
            lowest = Math.min(lowest, variances[mesh.corner(triangle, k)]);
            flat += weights[k]
                    * (weights[k] * corners[6 * triangle + k]
                            + 2 * weights[(k + 1) % 3] * corners[6 * triangle + 3 + k]);
        }
        double bulge = inWater ? 0 : varianceSurface.bulge(triangle, weights);
        return Math.max(lowest, varianceSurface.linear(triangle, weights) + bulge) - flat;
    }
}
