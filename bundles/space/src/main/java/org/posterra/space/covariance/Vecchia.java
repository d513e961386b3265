package org.posterra.space.covariance;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.posterra.core.InputException;
import org.posterra.core.Lazy;
import org.posterra.core.json.JsonObject;
import org.posterra.numeric.CholeskyBatch;
import org.posterra.numeric.Vectors;
import org.posterra.numeric.sparse.SparsePattern;
import org.posterra.numeric.sparse.SymmetricMatrix;
import org.posterra.space.Sites;
import org.posterra.space.nearness.SnappedSites;

/**
 * The sparse precision of a field at its sites, when each site is conditioned only on its parents: the nearest of those
 * before it in the maximin order (Vecchia 1988; Datta et al. 2016). It is exact if all earlier sites are parents.
 *
 * <p>Let L L' be the covariance of a site's parents and the site, and r the last row of L^-1. The precision is the sum
 * of r r' over the sites. Safe for several threads.
 */
public final class Vecchia {
    private static final int LANES = 128;

    private final Sites sites;
    private final int[] parents;
    private final int width;
    private final SparsePattern pattern;
    private final double[] squares;

    /** For each pair, dx^2 - dy^2 and 2 dx dy, with which any stretched square is a weighted sum. */
    private final Lazy<double[][]> skews;

    /**
     * For each batch of sites and each entry of their small matrices, where that lies in the pattern. A parent that is
     * lacking is made independent of the rest, through two places past the pattern's end that hold 0 and 1.
     */
    private final int[][][] places;

    /** The entries of a precision and its log determinant, or the derivatives of both. */
    public record Values(double[] entries, double logDeterminant) {}

    private Vecchia(Sites sites, int[] parents) {
        this.sites = sites;
        this.parents = parents;
        width = parents.length / sites.size() + 1;
        List<int[]> cliques =
                IntStream.range(0, sites.size()).mapToObj(this::clique).toList();
        pattern = SparsePattern.ofCliques(sites.size(), cliques);
        squares = SymmetricMatrix.of(pattern, (i, j) -> sites.square(i, sites.x()[j], sites.y()[j]))
                .values();
        skews = new Lazy<>(() -> new double[][] {
            SymmetricMatrix.of(
                            pattern,
                            (i, j) ->
                                    Math.pow(sites.x()[i] - sites.x()[j], 2) - Math.pow(sites.y()[i] - sites.y()[j], 2))
                    .values(),
            SymmetricMatrix.of(pattern, (i, j) -> 2 * (sites.x()[i] - sites.x()[j]) * (sites.y()[i] - sites.y()[j]))
                    .values()
        });
        int batches = (sites.size() + LANES - 1) / LANES;
        int lanes = (sites.size() + batches - 1) / batches;
        places = new int[batches][CholeskyBatch.place(width, 0)][lanes];
        int[] none = new int[width];
        Arrays.fill(none, -1);
        for (int i = 0; i < batches * lanes; i++) {
            locate(i < sites.size() ? cliques.get(i) : none, places[i / lanes], i % lanes);
        }
    }

    /** With so many parents for each site, or all earlier sites if those are fewer. */
    public static Vecchia of(SnappedSites snapped, int parents) {
        return of(snapped, parents, Stretch.NONE);
    }

    /** The same, with parents that are nearest by stretched distance. */
    public static Vecchia of(SnappedSites snapped, int parents, Stretch stretch) {
        Maximin order = Maximin.of(snapped);
        return new Vecchia(
                order.sites(),
                new Maximin(stretch.undo(order.unit()), order.sites()).parents(Math.min(parents, snapped.size() - 1)));
    }

    private int[] clique(int site) {
        int[] clique = new int[width];
        System.arraycopy(parents, site * (width - 1), clique, 0, width - 1);
        clique[width - 1] = site;
        return clique;
    }

    private void locate(int[] clique, int[][] batch, int lane) {
        for (int a = 0, place = 0; a < width; a++) {
            for (int b = 0; b <= a; b++) {
                batch[place++][lane] = clique[a] < 0 || clique[b] < 0
                        ? pattern.entries() + (a == b ? 1 : 0)
                        : pattern.find(clique[a], clique[b]);
            }
        }
    }

    /** In the maximin order. */
    public Sites sites() {
        return sites;
    }

    /** The most parents that a site has. */
    public int parents() {
        return width - 1;
    }

    public SparsePattern pattern() {
        return pattern;
    }

    /**
     * The precision.
     *
     * @throws NotPositiveDefiniteException if the covariance overflows or vanishes
     */
    public Values precision(Matern field) {
        double[] covariances = covariances(field);
        double[] sum = new double[covariances.length];
        double logDeterminant = 0;
        CholeskyBatch systems = new CholeskyBatch(width, places[0][0].length);
        double[][] r = systems.vectors();
        for (int[][] batch : places) {
            lastRows(systems, batch, covariances, r);
            for (int a = 0, place = 0; a < width; a++) {
                for (int b = 0; b <= a; b++) {
                    scatter(sum, batch[place++], r[a], r[b]);
                }
            }
            for (double last : r[width - 1]) {
                logDeterminant += 2 * Math.log(last);
            }
        }
        return new Values(Arrays.copyOf(sum, pattern.entries()), logDeterminant);
    }

    /**
     * The derivative of {@link #precision} in one parameter; those of the stretch come last. With v = -L^-1 dC r, the log determinant gains the last
     * entry of v; and once that entry is halved, dr = L'^-1 v.
     */
    public Values slope(Matern field, int parameter) {
        double[] covariances = covariances(field);
        double[] changes = Arrays.copyOf(changes(field, parameter), covariances.length);
        jitter(changes);
        double[] sum = new double[covariances.length];
        double logDeterminant = 0;
        CholeskyBatch systems = new CholeskyBatch(width, places[0][0].length);
        double[][] r = systems.vectors();
        double[][] v = systems.vectors();
        for (int[][] batch : places) {
            lastRows(systems, batch, covariances, r);
            negativeProduct(changes, batch, r, v);
            systems.forward(v);
            double[] last = v[width - 1];
            for (int lane = 0; lane < last.length; lane++) {
                logDeterminant += last[lane];
                last[lane] /= 2;
            }
            systems.backward(v);
            for (int a = 0, place = 0; a < width; a++) {
                for (int b = 0; b <= a; b++) {
                    scatterBoth(sum, batch[place++], r[a], v[b], v[a], r[b]);
                }
            }
        }
        return new Values(Arrays.copyOf(sum, pattern.entries()), logDeterminant);
    }

    private double[] squares(Stretch stretch) {
        return stretch.isNone() ? squares : combine(stretch.power(-1));
    }

    private double[] combine(double[] multiples) {
        double[] sum = Vectors.scaled(squares, multiples[0]);
        Vectors.addScaled(sum, multiples[1], skews.get()[0]);
        Vectors.addScaled(sum, multiples[2], skews.get()[1]);
        return sum;
    }

    private double[] changes(Matern field, int parameter) {
        double[] own = squares(field.stretch());
        if (parameter < 2 * field.scales()) {
            return Vectors.map(own, square -> field.slope(square, parameter));
        }
        double step = 1e-5;
        Stretch along = parameter == 2 * field.scales() ? new Stretch(1, 0) : new Stretch(0, 1);
        double[] growth = combine(Vectors.plus(
                field.stretch().plus(step, along).power(-1),
                -1,
                field.stretch().plus(-step, along).power(-1)));
        return Vectors.map(own, growth, (square, change) -> field.fall(square) * change / (2 * step));
    }

    private double[] covariances(Matern field) {
        double[] own = squares(field.stretch());
        double[] covariances = new double[own.length + 2];
        for (int p = 0; p < own.length; p++) {
            covariances[p] = field.at(own[p]);
        }
        jitter(covariances);
        covariances[squares.length + 1] = 1;
        return covariances;
    }

    private void jitter(double[] entries) {
        for (int j = 0; j < sites.size(); j++) {
            entries[pattern.start(j)] *= 1 + Matern.JITTER;
        }
    }

    private void lastRows(CholeskyBatch systems, int[][] batch, double[] covariances, double[][] r) {
        for (int place = 0; place < batch.length; place++) {
            gather(covariances, batch[place], systems.entry(place));
        }
        systems.factor();
        for (int a = 0; a < width; a++) {
            Arrays.fill(r[a], a == width - 1 ? 1 : 0);
        }
        systems.backward(r);
    }

    /** Sets v to minus the small matrices of these entries times r. */
    private void negativeProduct(double[] entries, int[][] batch, double[][] r, double[][] v) {
        double[] entry = new double[r[0].length];
        for (int a = 0, place = 0; a < width; a++) {
            Arrays.fill(v[a], 0);
            for (int b = 0; b <= a; b++) {
                gather(entries, batch[place++], entry);
                CholeskyBatch.subtractProduct(v[a], entry, r[b]);
                if (b < a) {
                    CholeskyBatch.subtractProduct(v[b], entry, r[a]);
                }
            }
        }
    }

    private static void gather(double[] entries, int[] at, double[] out) {
        for (int lane = 0; lane < at.length; lane++) {
            out[lane] = entries[at[lane]];
        }
    }

    private static void scatter(double[] sum, int[] at, double[] a, double[] b) {
        for (int lane = 0; lane < at.length; lane++) {
            sum[at[lane]] += a[lane] * b[lane];
        }
    }

    private static void scatterBoth(double[] sum, int[] at, double[] a, double[] b, double[] c, double[] d) {
        for (int lane = 0; lane < at.length; lane++) {
            sum[at[lane]] += a[lane] * b[lane] + c[lane] * d[lane];
        }
    }

    public JsonObject toJson() {
        return sites.toJson().pack("parents", parents);
    }

    public static Vecchia fromJson(JsonObject json) {
        Sites sites = Sites.fromJson(json);
        int[] parents = json.packedInts("parents");
        int each = parents.length / Math.max(1, sites.size());
        if (each < 1
                || each * sites.size() != parents.length
                || IntStream.range(0, parents.length).anyMatch(k -> parents[k] >= k / each)) {
            throw new InputException("the neighbours of its sites are inconsistent");
        }
        return new Vecchia(sites, parents);
    }
}
