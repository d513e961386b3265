package org.posterra.space.covariance;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.posterra.core.Parallel;
import org.posterra.numeric.DenseCholesky;
import org.posterra.numeric.Variates;
import org.posterra.numeric.Vectors;
import org.posterra.space.Sites;
import org.posterra.space.nearness.SiteIndex;

/**
 * Draws of a field at many places, given that it is zero at some sites: the errors of kriging from those. The places are
 * taken in a shuffled order, each conditioned on its nearest sites and nearest earlier places (Vecchia 1988).
 */
public final class Scatter {
    private static final int SITES = 10;
    private static final int PARENTS = 10;
    private static final double JITTER = 1e-8;

    private final int[] order;
    private final int[] parents;
    private final double[] weights;
    private final double[] noise;

    /** The standard deviations given the sites alone. */
    private final double[] scale;

    public Scatter(Sites places, Sites sites, Matern field) {
        order = IntStream.range(0, places.size()).toArray();
        Variates.shuffle(order, new SplittableRandom(1));
        Sites shuffled = places.select(order);
        parents = new Maximin(shuffled, shuffled).parents(PARENTS);
        weights = new double[parents.length];
        noise = new double[order.length];
        scale = new double[order.length];
        Sites all = new Sites(Vectors.join(shuffled.x(), sites.x()), Vectors.join(shuffled.y(), sites.y()));
        SiteIndex index = new SiteIndex(sites);
        Parallel.forEach(order.length, i -> condition(i, all, index, field));
    }

    private void condition(int i, Sites all, SiteIndex index, Matern field) {
        SiteIndex.Search search = index.search(SITES).at(all.x()[i], all.y()[i]);
        int fixed = search.size();
        int[] given = IntStream.concat(
                        IntStream.range(0, fixed).map(rank -> order.length + search.site(rank)),
                        Arrays.stream(parents, PARENTS * i, PARENTS * i + Math.min(i, PARENTS)))
                .toArray();
        DenseCholesky system = new DenseCholesky(given.length);
        double[] row = new double[given.length];
        for (int a = 0; a < given.length; a++) {
            for (int b = 0; b <= a; b++) {
                system.row(a)[b] = field.at(all.square(given[a], all.x()[given[b]], all.y()[given[b]]))
                        * (a == b ? 1 + JITTER : 1);
            }
            row[a] = field.at(all.square(given[a], all.x()[i], all.y()[i]));
        }
        system.factor(given.length).forward(row);
        double least = JITTER * field.variance();
        double[] ofSites = Arrays.copyOf(row, fixed);
        scale[i] = Math.sqrt(Math.max(least, field.variance() - Vectors.dot(ofSites, ofSites)));
        noise[i] = Math.sqrt(Math.max(0, field.variance() - Vectors.dot(row, row)));
        system.backward(row);
        System.arraycopy(row, fixed, weights, PARENTS * i, given.length - fixed);
    }

    /** Each place's value, in its own standard deviations. */
    public double[] draw(RandomGenerator random) {
        double[] values = new double[order.length];
        double[] standard = new double[order.length];
        for (int i = 0; i < values.length; i++) {
            double sum = noise[i] * random.nextGaussian();
            for (int k = PARENTS * i, end = k + Math.min(i, PARENTS); k < end; k++) {
                sum += weights[k] * values[parents[k]];
            }
            values[i] = sum;
            standard[order[i]] = sum / scale[i];
        }
        return standard;
    }
}
