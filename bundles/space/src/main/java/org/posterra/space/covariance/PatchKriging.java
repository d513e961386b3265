package org.posterra.space.covariance;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.stream.IntStream;
import org.posterra.numeric.DenseCholesky;
import org.posterra.numeric.Kernels;
import org.posterra.numeric.Vectors;
import org.posterra.numeric.sparse.SparsePattern;
import org.posterra.numeric.sparse.SparseRows;
import org.posterra.space.Sites;

/**
 * Simple kriging of a field from its values at many sites, as a smooth blend of the krigings from overlapping {@link
 * Patches}. A patch's system is solved once and serves every place in it. Safe for several threads.
 */
public final class PatchKriging {
    private final Sites sites;
    private final Matern field;
    private final Patches patches;
    private final AtomicReferenceArray<int[]> chosen;
    private final AtomicReferenceArray<double[][]> inverses;

    /** From sites in the maximin order, with so many of them in each patch. */
    public PatchKriging(Sites sites, Matern field, int each) {
        this.sites = sites;
        this.field = field;
        patches = new Patches(sites, each);
        chosen = new AtomicReferenceArray<>(patches.leaves().size());
        inverses = new AtomicReferenceArray<>(patches.leaves().size());
    }

    private int[] sitesOf(Patches.Square patch) {
        if (chosen.get(patch.number()) == null) {
            chosen.set(patch.number(), patches.sitesOf(patch));
        }
        return chosen.get(patch.number());
    }

    private DenseCholesky system(int[] own, Matern covariance) {
        DenseCholesky system = new DenseCholesky(own.length);
        for (int a = 0; a < own.length; a++) {
            double[] row = system.row(a);
            for (int b = 0; b <= a; b++) {
                row[b] = covariance.at(sites.square(own[a], sites.x()[own[b]], sites.y()[own[b]]));
            }
            row[a] *= 1 + Matern.JITTER;
        }
        return system.factor(own.length);
    }

    private double[][] inverseOf(Patches.Square patch) {
        if (inverses.get(patch.number()) == null) {
            inverses.set(patch.number(), system(sitesOf(patch), field).inverse());
        }
        return inverses.get(patch.number());
    }

    /** A surface through values at the sites, kriged with a covariance of its own. */
    public final class Surface {
        private final Matern covariance;
        private final double[] values;
        private final AtomicReferenceArray<double[]> duals =
                new AtomicReferenceArray<>(patches.leaves().size());

        private Surface(Matern covariance, double[] values) {
            this.covariance = covariance;
            this.values = values;
        }

        private double at(Patches.Square patch, double x, double y) {
            int[] own = sitesOf(patch);
            if (duals.get(patch.number()) == null) {
                duals.set(patch.number(), system(own, covariance).solve(Vectors.select(values, own)));
            }
            double[] dual = duals.get(patch.number());
            double sum = 0;
            for (int a = 0; a < own.length; a++) {
                sum += dual[a] * covariance.at(sites.square(own[a], x, y));
            }
            return sum;
        }
    }

    public Surface surface(Matern covariance, double[] values) {
        return new Surface(covariance, values);
    }

    /** Every pair of sites that the weights of one place can join. */
    public SparsePattern pairs() {
        List<int[]> cliques = new ArrayList<>();
        for (Patches.Square patch : patches.leaves()) {
            List<Patches.Square> overlapping = new ArrayList<>();
            patches.near(patch.x(), patch.y(), patch.reach(), overlapping);
            for (Patches.Square other : overlapping) {
                if (other.number() > patch.number() || overlapping.size() == 1) {
                    cliques.add(union(sitesOf(patch), sitesOf(other)));
                }
            }
        }
        return SparsePattern.ofCliques(sites.size(), cliques);
    }

    private static int[] union(int[] a, int[] b) {
        int[] both = Arrays.copyOf(a, a.length + b.length);
        int count = a.length;
        for (int site : b) {
            if (Arrays.binarySearch(a, site) < 0) {
                both[count++] = site;
            }
        }
        return Arrays.copyOf(both, count);
    }

    /** One serves one thread. */
    public Weights weights() {
        return new Weights();
    }

    /** The weights for the place last asked about. */
    public final class Weights {
        private final List<Patches.Square> near = new ArrayList<>();
        private final int[] slotOf = new int[sites.size()];
        private final double total = field.variance();
        private int[] used = new int[0];
        private double[] covariances = new double[0];
        private double[] weights = new double[0];
        private double[] own = new double[0];
        private double[] scales = new double[0];
        private int size;
        private double variance;
        private double x;
        private double y;
        private double[] shares = new double[0];

        private Weights() {}

        public Weights at(double atX, double atY) {
            x = atX;
            y = atY;
            double inX = patches.clampX(x);
            double inY = patches.clampY(y);
            near.clear();
            patches.near(inX, inY, 0, near);
            shares = near.size() > shares.length ? new double[near.size()] : shares;
            double sum = 0;
            for (int k = 0; k < near.size(); k++) {
                shares[k] = near.get(k).weight(inX, inY);
                sum += shares[k];
            }
            size = 0;
            variance = total;
            for (int k = 0; k < near.size(); k++) {
                shares[k] /= sum;
                add(near.get(k), shares[k]);
            }
            for (int k = 0; k < size; k++) {
                slotOf[used[k]] = 0;
            }
            return this;
        }

        private void add(Patches.Square patch, double share) {
            int[] members = sitesOf(patch);
            double[][] inverse = inverseOf(patch);
            if (size + members.length > used.length) {
                used = Arrays.copyOf(used, 2 * (size + members.length));
                covariances = Arrays.copyOf(covariances, used.length);
                weights = Arrays.copyOf(weights, used.length);
                own = new double[members.length];
                scales = new double[members.length];
            }
            Arrays.fill(own, 0);
            for (int a = 0; a < members.length; a++) {
                int site = members[a];
                if (slotOf[site] == 0) {
                    used[size] = site;
                    covariances[size] = field.at(sites.square(site, x, y));
                    weights[size] = 0;
                    slotOf[site] = ++size;
                }
                scales[a] = -share * covariances[slotOf[site] - 1];
            }
            Kernels.subtractCombination(own, inverse, 0, scales, 0, members.length, 0, members.length);
            for (int a = 0; a < members.length; a++) {
                int slot = slotOf[members[a]] - 1;
                weights[slot] += own[a];
                variance -= own[a] * covariances[slot];
            }
        }

        /** A surface's value at the place. */
        public double valueOf(Surface surface) {
            double sum = 0;
            for (int k = 0; k < near.size(); k++) {
                sum += shares[k] * surface.at(near.get(k), x, y);
            }
            return sum;
        }

        public int size() {
            return size;
        }

        public int site(int k) {
            return used[k];
        }

        public double weight(int k) {
            return weights[k];
        }

        /** The blend of the patches' mean squared errors, which is no less than that of the blended weights. */
        public double variance() {
            return Math.max(0, variance);
        }
    }

    private SparseRows rows(Sites places) {
        SparseRows.Builder rows = new SparseRows.Builder(sites.size());
        Weights weights = weights();
        for (int a = 0; a < places.size(); a++) {
            weights.at(places.x()[a], places.y()[a]);
            IntStream.range(0, weights.size()).forEach(k -> rows.add(weights.site(k), weights.weight(k)));
            rows.endRow();
        }
        return rows.build();
    }

    /** The factor of the covariance of the errors at some places. */
    public DenseCholesky errors(Sites places) {
        return Kriging.errors(
                sites, distance -> field.at(distance * distance), new double[sites.size()], places, rows(places));
    }

    /** The variance of a weighted sum of the errors at some places. */
    public double varianceOfSum(Sites places, double[] weights) {
        double[] onSites = rows(places).transposeTimes(weights);
        int[] used =
                IntStream.range(0, onSites.length).filter(i -> onSites[i] != 0).toArray();
        Sites chosen = sites.select(used);
        return field.varianceOfSum(
                new Sites(Vectors.join(places.x(), chosen.x()), Vectors.join(places.y(), chosen.y())),
                Vectors.join(weights, Vectors.scaled(Vectors.select(onSites, used), -1)));
    }
}
