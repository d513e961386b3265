package org.posterra.space.covariance;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.posterra.numeric.DenseCholesky;
import org.posterra.numeric.Vectors;
import org.posterra.numeric.sparse.SparseRows;
import org.posterra.space.Sites;
import org.posterra.space.nearness.SiteIndex;

/**
 * The best linear prediction of a field from noisy values at distinct sites (Cressie 1993, chapter 3), from all of
 * them or from the nearest. Safe for several threads.
 */
public final class Kriging {
    private final Sites sites;
    private final Covariance covariance;
    private final double[] noise;
    private final int neighbours;
    private final boolean seamless;
    private final SiteIndex index;
    private final Optional<DenseCholesky> whole;

    /**
     * Prepares the search, or the one system if every site is a neighbour.
     *
     * @param noise the variance of each value about the field
     * @param seamless whether a site's noise grows without bound as it nears the edge of a neighbourhood, so that its
     *     weight is zero when it leaves and the prediction is continuous
     */
    public Kriging(Sites sites, Covariance covariance, double[] noise, int neighbours, boolean seamless) {
        this.sites = sites;
        this.covariance = covariance;
        this.noise = noise;
        this.neighbours = Math.min(neighbours, sites.size());
        this.seamless = seamless;
        index = new SiteIndex(sites);
        whole = neighbours < sites.size()
                ? Optional.empty()
                : Optional.of(factor(
                        new DenseCholesky(sites.size()),
                        IntStream.range(0, sites.size()).toArray(),
                        new double[sites.size()]));
    }

    private DenseCholesky factor(DenseCholesky system, int[] chosen, double[] fading) {
        for (int a = 0; a < chosen.length; a++) {
            double[] row = system.row(a);
            for (int b = 0; b < a; b++) {
                row[b] = covariance.at(sites.distance(chosen[a], chosen[b]));
            }
            row[a] = covariance.variance() + noise[chosen[a]] + fading[a];
        }
        return system.factor(chosen.length);
    }

    /** The factor of the covariance of all the values, if every site is a neighbour. */
    public Optional<DenseCholesky> whole() {
        return whole;
    }

    /** One serves one thread. */
    public Weights weights() {
        return new Weights();
    }

    /** The weights for the place last asked about. */
    public final class Weights {
        private final SiteIndex.Search search = index.search(neighbours + 1);
        private final DenseCholesky system = whole.orElseGet(() -> new DenseCholesky(neighbours));
        private final int[] chosen = IntStream.range(0, neighbours).toArray();
        private final double[] fading = new double[neighbours];
        private final double[] weights = new double[neighbours];
        private final double[] ones = new double[neighbours];
        private double variance;

        private Weights() {}

        /** For a field whose mean is zero. */
        public Weights simple(double x, double y) {
            choose(x, y, -1);
            return finish();
        }

        /**
         * For a field of unknown mean, so that the weights sum to one.
         *
         * @param without a site to leave out of a local neighbourhood, or -1
         */
        public Weights ordinary(double x, double y, int without) {
            choose(x, y, without);
            if (whole.isEmpty() || ones[0] == 0) {
                Arrays.fill(ones, 1);
                system.forward(ones);
            }
            double shortfall = 1 - Vectors.dot(ones, weights);
            double multiplier = shortfall / Vectors.dot(ones, ones);
            variance += multiplier * shortfall;
            Vectors.addScaled(weights, multiplier, ones);
            return finish();
        }

        /** Leaves L^-1 k in the weights. */
        private void choose(double x, double y, int without) {
            if (whole.isEmpty()) {
                double edge = search.at(x, y).squaredDistance(neighbours);
                for (int rank = 0, a = 0; a < neighbours; rank++) {
                    if (search.site(rank) != without) {
                        double share = search.squaredDistance(rank) / edge;
                        fading[a] = seamless && share > 0.5
                                ? 0.1 * covariance.variance() * Math.pow((share - 0.5) / (1 + 1e-9 - share), 2)
                                : 0;
                        chosen[a++] = search.site(rank);
                    }
                }
                factor(system, chosen, fading);
            }
            for (int a = 0; a < neighbours; a++) {
                weights[a] = covariance.at(sites.distance(chosen[a], x, y));
            }
            system.forward(weights);
            variance = covariance.variance() - Vectors.dot(weights, weights);
        }

        private Weights finish() {
            system.backward(weights);
            for (int a = 0; a < neighbours; a++) {
                variance -= fading[a] * weights[a] * weights[a];
            }
            return this;
        }

        public int size() {
            return neighbours;
        }

        public int site(int k) {
            return chosen[k];
        }

        public double weight(int k) {
            return weights[k];
        }

        /** The weighted sum of one value for each site. */
        public double apply(double[] values) {
            double sum = 0;
            for (int a = 0; a < neighbours; a++) {
                sum += weights[a] * values[chosen[a]];
            }
            return sum;
        }

        /** The mean squared error of the prediction of the field, which has none of the noise. */
        public double variance() {
            return Math.max(0, variance);
        }
    }

    /** The factor of the covariance of simple kriging's errors at some places. */
    public DenseCholesky errors(Sites places) {
        int count = places.size();
        SparseRows.Builder builder = new SparseRows.Builder(sites.size());
        Weights weights = weights();
        for (int a = 0; a < count; a++) {
            weights.simple(places.x()[a], places.y()[a]);
            IntStream.range(0, neighbours).forEach(k -> builder.add(weights.site(k), weights.weight(k)));
            builder.endRow();
        }
        return errors(sites, covariance::at, noise, places, builder.build());
    }

    /** The same for any weights w, and a covariance as a function of distance. */
    static DenseCholesky errors(
            Sites sites, DoubleUnaryOperator covariance, double[] noise, Sites places, SparseRows w) {
        int count = places.size();
        int[] used =
                IntStream.range(0, w.start(count)).map(w::column).distinct().toArray();
        // withValue[u][a] is the covariance of the error at place a with the value at site u.
        double[][] withValue = new double[sites.size()][];
        double[] column = new double[sites.size()];
        for (int u : used) {
            Arrays.stream(used).forEach(v -> column[v] = covariance.applyAsDouble(sites.distance(u, v)));
            column[u] += noise[u];
            withValue[u] = IntStream.range(0, count)
                    .mapToDouble(a -> covariance.applyAsDouble(sites.distance(u, places.x()[a], places.y()[a]))
                            - w.dot(a, column))
                    .toArray();
        }
        DenseCholesky errors = new DenseCholesky(count);
        for (int b = 0; b < count; b++) {
            int place = b;
            Arrays.stream(used)
                    .forEach(v -> column[v] =
                            covariance.applyAsDouble(sites.distance(v, places.x()[place], places.y()[place])));
            double[] row = errors.row(b);
            Arrays.setAll(row, a -> covariance.applyAsDouble(places.distance(a, place)) - w.dot(a, column));
            for (int p = w.start(b); p < w.start(b + 1); p++) {
                Vectors.addScaled(row, -w.value(p), withValue[w.column(p)]);
            }
            // There is no error at a site with no noise, which would make the matrix singular.
            row[b] += 1e-8 * covariance.applyAsDouble(0);
        }
        return errors.factor(count);
    }
}
