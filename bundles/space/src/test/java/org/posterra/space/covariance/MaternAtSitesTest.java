package org.posterra.space.covariance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.locationtech.jts.algorithm.ConvexHull;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.GeometryFactory;
import org.posterra.core.Progress;
import org.posterra.numeric.DenseCholesky;
import org.posterra.numeric.Variates;
import org.posterra.numeric.Vectors;
import org.posterra.numeric.sparse.SparsePattern;
import org.posterra.numeric.sparse.SymmetricMatrix;
import org.posterra.space.Mesh;
import org.posterra.space.Sites;
import org.posterra.space.meshing.CubicSurface;
import org.posterra.space.meshing.MeshSettings;
import org.posterra.space.meshing.Mesher;
import org.posterra.space.nearness.SnappedSites;

/** The sparse precision and the blended kriging, against the dense covariance. */
class MaternAtSitesTest {
    private static final Matern ONE = new Matern(Math.log(0.4), Math.log(2));
    private static final Matern TWO = new Matern(Math.log(0.05), 0, Math.log(0.7), Math.log(1.5));

    /** Half spread over the unit square, and half in three clusters. */
    private static Sites sites(int count, long seed) {
        Random random = new Random(seed);
        double[] x = random.doubles(count).toArray();
        double[] y = random.doubles(count).toArray();
        for (int i = count / 2; i < count; i++) {
            x[i] = x[i % 3] + 0.02 * random.nextGaussian();
            y[i] = y[i % 3] + 0.02 * random.nextGaussian();
        }
        return new Sites(x, y);
    }

    private static DenseCholesky dense(Sites sites, Matern field) {
        DenseCholesky factor = new DenseCholesky(sites.size());
        for (int i = 0; i < sites.size(); i++) {
            for (int j = 0; j <= i; j++) {
                factor.row(i)[j] =
                        field.at(sites.square(i, sites.x()[j], sites.y()[j])) * (i == j ? 1 + Matern.JITTER : 1);
            }
        }
        return factor.factor(sites.size());
    }

    @Property(seed = "1", tries = 10)
    void withAllParentsThePrecisionIsTheInverse(@ForAll @IntRange(min = 2, max = 35) int count) {
        Vecchia vecchia = Vecchia.of(new SnappedSites(sites(count, count)), 40);
        DenseCholesky exact = dense(vecchia.sites(), TWO);
        double[][] inverse = exact.inverse();

        Vecchia.Values values = vecchia.precision(TWO);

        assertThat(values.logDeterminant()).isCloseTo(-exact.logDeterminant(), within(1e-8));
        assertThat(values.entries())
                .containsExactly(
                        SymmetricMatrix.of(vecchia.pattern(), (i, j) -> inverse[i][j])
                                .values(),
                        within(1e-6));
    }

    /** The Kullback-Leibler divergence of a Vecchia approximation is half the excess of its log determinant. */
    @Test
    void fifteenParentsLoseAlmostNothing() {
        Vecchia vecchia = Vecchia.of(new SnappedSites(sites(600, 2)), 15);

        for (Matern field : List.of(ONE, TWO)) {
            assertThat((-vecchia.precision(field).logDeterminant()
                                    - dense(vecchia.sites(), field).logDeterminant())
                            / 2
                            / 600)
                    .isBetween(0.0, 0.005);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2, 3})
    void slopesMatchFiniteDifferences(int parameter) {
        Vecchia vecchia = Vecchia.of(new SnappedSites(sites(300, 3)), 8);
        double[] step = Vectors.replaced(new double[4], new int[] {parameter}, new double[] {1e-4});
        Vecchia.Values up = vecchia.precision(new Matern(Vectors.plus(TWO.theta(), 1, step)));
        Vecchia.Values down = vecchia.precision(new Matern(Vectors.plus(TWO.theta(), -1, step)));
        double[] expected = Vectors.scaled(Vectors.plus(up.entries(), -1, down.entries()), 5e3);

        Vecchia.Values slope = vecchia.slope(TWO, parameter);

        assertThat(slope.logDeterminant()).isCloseTo(5e3 * (up.logDeterminant() - down.logDeterminant()), within(1e-3));
        assertThat(slope.entries()).containsExactly(expected, within(1e-4 * Vectors.largest(expected)));
    }

    @Test
    void aGridGivesTheSamePrecisionInAnyOrderOriginAndUnit() {
        Sites grid = new Sites(
                IntStream.range(0, 144).mapToDouble(k -> k % 12).toArray(),
                IntStream.range(0, 144).mapToDouble(k -> k / 12).toArray());
        Sites reversed =
                grid.select(IntStream.range(0, 200).map(k -> 143 - k % 144).toArray());
        Sites other =
                new Sites(Vectors.map(reversed.x(), x -> 5e5 + 300 * x), Vectors.map(reversed.y(), y -> 300 * y - 7e6));

        assertThat(Vecchia.of(new SnappedSites(other), 10)
                        .precision(new Matern(Math.log(1200), 0))
                        .entries())
                .containsExactly(
                        Vecchia.of(new SnappedSites(grid), 10)
                                .precision(new Matern(Math.log(4), 0))
                                .entries(),
                        within(1e-7));
    }

    @Test
    void blendedKrigingIsNearlyExactAndJoinsOnlyItsPairs() {
        Sites sites = Vecchia.of(new SnappedSites(sites(500, 4)), 1).sites();
        DenseCholesky exact = dense(sites, ONE);
        Random random = new Random(5);
        double[] values = exact.times(Variates.normals(500, random));
        PatchKriging kriging = new PatchKriging(sites, ONE, 36);
        PatchKriging.Surface surface = kriging.surface(ONE, values);
        SparsePattern pairs = kriging.pairs();
        double[] errors = new double[300];
        double[] excess = new double[300];

        for (int trial = 0; trial < 300; trial++) {
            double x = random.nextDouble(-0.6, 1.6);
            double y = random.nextDouble(-0.6, 1.6);
            double[] k = IntStream.range(0, 500)
                    .mapToDouble(i -> ONE.at(sites.square(i, x, y)))
                    .toArray();
            double[] best = exact.solve(k);
            double variance = ONE.variance() - Vectors.dot(best, k);
            PatchKriging.Weights weights = kriging.weights().at(x, y);
            double mean = IntStream.range(0, weights.size())
                    .mapToDouble(a -> weights.weight(a) * values[weights.site(a)])
                    .sum();

            errors[trial] = (mean - Vectors.dot(best, values)) / Math.sqrt(variance);
            assertThat(weights.valueOf(surface)).isCloseTo(mean, within(1e-6));
            excess[trial] = weights.variance() / variance - 1;
            assertThat(kriging.varianceOfSum(new Sites(new double[] {x}, new double[] {y}), new double[] {1}))
                    .isBetween(variance - 1e-7, weights.variance() + 1e-7);
            assertThat(IntStream.range(0, weights.size())
                            .allMatch(a -> IntStream.range(0, a)
                                    .allMatch(b -> pairs.find(weights.site(a), weights.site(b)) >= 0)))
                    .isTrue();
        }
        assertThat(Math.sqrt(Vectors.dot(errors, errors) / 300)).isLessThan(0.08);
        assertThat(Vectors.largest(errors)).isLessThan(0.4);
        assertThat(StatUtils.mean(excess)).isLessThan(0.01);
        assertThat(List.of(StatUtils.min(excess), StatUtils.max(excess)))
                .allMatch(share -> share > -1e-6 && share < 0.2);
    }

    @Test
    void blendedKrigingHasNoSeams() {
        Sites sites = Vecchia.of(new SnappedSites(sites(300, 6)), 1).sites();
        PatchKriging kriging = new PatchKriging(sites, ONE, 24);
        PatchKriging.Surface surface =
                kriging.surface(ONE, dense(sites, ONE).times(Variates.normals(300, new Random(7))));
        PatchKriging.Weights weights = kriging.weights();
        double[] line = IntStream.range(0, 30_000)
                .mapToDouble(k -> weights.at(-1 + k * 1e-4, 0.1 + k * 2e-5).valueOf(surface))
                .toArray();

        assertThat(IntStream.range(2, line.length)
                        .mapToDouble(k -> Math.abs(line[k] - 2 * line[k - 1] + line[k - 2]))
                        .max()
                        .orElseThrow())
                .isLessThan(2e-4);
    }

    @Property(seed = "1", tries = 10)
    void theHullAndTheOccupiedSquaresMatchBruteForce(@ForAll @IntRange(min = 3, max = 20_000) int count) {
        Sites sites = sites(count, count);
        SnappedSites snapped = new SnappedSites(sites);
        Sites unit = snapped.inUnitFrame();
        Coordinate[] all = IntStream.range(0, unit.size())
                .mapToObj(i -> new Coordinate(unit.x()[i], unit.y()[i]))
                .toArray(Coordinate[]::new);
        long squares = Arrays.stream(all)
                .map(c -> List.of(Math.floor(64 * c.x) + 0.0, Math.floor(64 * c.y) + 0.0))
                .distinct()
                .count();

        assertThat(snapped.hull().equalsTopo(new ConvexHull(all, new GeometryFactory()).getConvexHull()))
                .isTrue();
        assertThat(snapped.occupied(sites.extent() / 64)).isCloseTo(squares, within(1e-6));
        assertThat(snapped.occupied(snapped.sideFor(count / 2.0))).isCloseTo(count / 2.0, withinPercentage(1));
    }

    @Test
    void aCubicSurfaceFollowsASmoothFunctionFarBetterThanPlanes() {
        Mesh mesh = new Mesher(new SnappedSites(sites(2000, 8)), Optional.empty())
                .mesh(new MeshSettings(0.04, 0.1, 1, 0.016, 0.1, 30), 20_000, Progress.NONE)
                .orElseThrow();
        DoubleBinaryOperator wave = (x, y) -> Math.sin(6 * x) * Math.cos(5 * y);
        CubicSurface surface = new CubicSurface(
                mesh, Vectors.map(mesh.nodes().x(), mesh.nodes().y(), wave));
        Random random = new Random(9);
        double[] weights = new double[3];
        double flat = 0;
        double curved = 0;

        for (int trial = 0; trial < 2000; trial++) {
            double x = random.nextDouble(0.1, 0.9);
            double y = random.nextDouble(0.1, 0.9);
            int triangle = mesh.locate(x, y, weights);
            double error = surface.linear(triangle, weights) - wave.applyAsDouble(x, y);
            flat += Math.abs(error);
            curved += Math.abs(error + surface.bulge(triangle, weights));
        }

        assertThat(curved).isLessThan(flat / 4);
    }
}
