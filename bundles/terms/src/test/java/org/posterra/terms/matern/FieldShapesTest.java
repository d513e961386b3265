package org.posterra.terms.matern;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.integration.SimpsonIntegrator;
import org.junit.jupiter.api.Test;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.posterra.core.Progress;
import org.posterra.model.prior.Prior;
import org.posterra.model.prior.Priors;
import org.posterra.model.term.Term;
import org.posterra.numeric.Vectors;
import org.posterra.numeric.cholesky.CholeskyFactor;
import org.posterra.numeric.cholesky.SymbolicCholesky;
import org.posterra.numeric.sparse.SparsePattern;
import org.posterra.numeric.sparse.SparseRows;
import org.posterra.numeric.sparse.SymmetricMatrix;
import org.posterra.space.Globe;
import org.posterra.space.Mesh;
import org.posterra.space.Sites;
import org.posterra.space.covariance.Matern;
import org.posterra.space.covariance.Stretch;
import org.posterra.space.covariance.Vecchia;
import org.posterra.space.meshing.GlobeChart;
import org.posterra.space.meshing.GlobeMesher;
import org.posterra.space.meshing.MeshSettings;
import org.posterra.space.meshing.Mesher;
import org.posterra.space.meshing.ShoreMesher;
import org.posterra.space.meshing.Shoreline;
import org.posterra.space.nearness.SnappedSites;

/** Each kind of field against its covariance in closed form. */
class FieldShapesTest {
    private static final GeometryFactory SHAPES = new GeometryFactory();
    private static final Sites SITES = new Sites(
            new Random(1).doubles(40, -1, 1).toArray(),
            new Random(2).doubles(40, -1, 1).toArray());
    private static final MeshSettings FINE = new MeshSettings(0.05, 0.05, 0.3, 0.02, 0.2, 2);

    /** Between the first place and each of them. */
    private static double[] covariances(MeshNodes nodes, double[] theta, double... xy) {
        SparsePattern pattern = nodes.structure().stream()
                .map(SymmetricMatrix::pattern)
                .reduce(SparsePattern::union)
                .orElseThrow();
        SymmetricMatrix precision = SymmetricMatrix.zeros(pattern);
        double[] weights = nodes.weights(theta);
        for (int k = 0; k < weights.length; k++) {
            precision.addAt(
                    pattern.locate(nodes.structure().get(k).pattern(), 0),
                    weights[k],
                    nodes.structure().get(k).values());
        }
        CholeskyFactor factor = new CholeskyFactor(new SymbolicCholesky(pattern)).factor(precision.values());
        assertThat(nodes.logDeterminant(theta)).isCloseTo(factor.logDeterminant(), within(1e-3));
        SparseRows.Builder builder = new SparseRows.Builder(nodes.size());
        double[] shares = new double[3];
        for (int k = 0; k < xy.length; k += 2) {
            int triangle = nodes.locate(xy[k], xy[k + 1], shares).triangle();
            IntStream.range(0, 3)
                    .forEach(corner -> builder.add(nodes.mesh(0).corner(triangle, corner), shares[corner]));
            builder.endRow();
        }
        SparseRows rows = builder.build();
        return rows.times(factor.solve(rows.denseRow(0)));
    }

    private static MeshNodes water(Geometry water, MeshSettings settings) {
        Mesh mesh = new ShoreMesher(new SnappedSites(SITES), new Shoreline(water, SITES))
                .mesh(settings, 100_000, Progress.NONE)
                .orElseThrow();
        return new MeshNodes(mesh, settings.siteEdge(), Optional.empty(), false, Optional.of(water));
    }

    private static Geometry box(double left, double right, double bottom, double top) {
        return SHAPES.toGeometry(new Envelope(left, right, bottom, top));
    }

    @Test
    void aStretchedFieldReachesEachRangeAlongItsAxisOnOneScaleOrTwo() {
        Mesher mesher = new Mesher(new SnappedSites(SITES), Optional.empty());
        Mesh fine = mesher.mesh(FINE, 100_000, Progress.NONE).orElseThrow();
        Stretch stretch = Stretch.of(4, 30);
        double[] places = {0, 0, 0.5, Math.sqrt(0.75), Math.sqrt(0.75) / 4, -0.125};
        Matern one = new Matern(Math.log(0.5), 0);
        assertThat(covariances(
                        new MeshNodes(fine, 0.05, Optional.empty(), true, Optional.empty()),
                        new double[] {Math.log(0.5), 0, stretch.first(), stretch.second()},
                        places))
                .containsExactly(new double[] {1, one.at(0.25), one.at(0.25)}, within(0.05));
        Matern two = new Matern(Math.log(0.5), 0, 0, 0);
        assertThat(covariances(
                        new MeshNodes(
                                fine,
                                0.05,
                                mesher.mesh(new MeshSettings(0.15, 0.15, 0.5, 0.05, 0.2, 4), 100_000, Progress.NONE),
                                true,
                                Optional.empty()),
                        new double[] {Math.log(0.5), 0, 0, 0, stretch.first(), stretch.second()},
                        places))
                .containsExactly(new double[] {2, two.at(0.25), two.at(0.25)}, within(0.1));
    }

    @Test
    void theSlopesOfAStretchedFieldAtItsSitesAreItsDifferences() {
        SiteNodes nodes = new SiteNodes(Vecchia.of(new SnappedSites(SITES), 8, Stretch.of(3, 100)), true);
        for (double[] theta : new double[][] {{-1, 0.2, 0.5, -0.7}, {-2, 0, 0.3, 0.1, 0, 0}}) {
            for (int j = 0; j < theta.length; j++) {
                Term.Slope expected = Term.Slope.byDifferences(nodes::weights, nodes::logDeterminant, theta, j);
                assertThat(nodes.slope(theta, j).logDeterminant()).isCloseTo(expected.logDeterminant(), within(1e-3));
                assertThat(nodes.slope(theta, j).weights())
                        .containsExactly(expected.weights(), within(1e-4 * Vectors.largest(expected.weights())));
            }
        }
    }

    @Test
    void thePriorOfADirectionHasTheTailsThatItStates() {
        Anisotropy prior = new Anisotropy("spde", new Priors(List.of("spde.ratio=pc(3,0.2)")));
        SimpsonIntegrator integrator = new SimpsonIntegrator(1e-7, 1e-9, 6, 30);
        DoubleUnaryOperator ring = length -> 2 * Math.PI * length * Math.exp(prior.logDensity(new Stretch(0, length)));
        assertThat(integrator.integrate(1 << 20, ring::applyAsDouble, 0, 6)).isCloseTo(1, within(1e-5));
        assertThat(integrator.integrate(1 << 20, ring::applyAsDouble, Math.log(3), 6))
                .isCloseTo(0.2, within(1e-5));
        ToDoubleFunction<Stretch> shift = prior.shift(Prior.pc(7, 0.05));
        assertThat(integrator.integrate(
                        1 << 20,
                        length -> ring.applyAsDouble(length)
                                * Math.pow(0.05, Math.exp(-shift.applyAsDouble(new Stretch(length, 0)))),
                        0,
                        6))
                .isCloseTo(0.05, within(1e-5));
    }

    @Test
    void aBarrierWithNothingInItIsThePlainField() {
        Matern plain = new Matern(0, 0);
        assertThat(covariances(water(box(-50, 50, -50, 50), FINE), plain.theta(), 0, 0, 0.3, 0, 0, -1))
                .containsExactly(new double[] {1, plain.at(0.09), plain.at(1)}, within(0.02));
    }

    /** On a straight shore the variance is 2 kappa^2 times the integral over k > 0 of 1 / (m (m + p kappa)^2), with m^2 = kappa^2 + k^2. */
    @Test
    void aSpitOfAnyWidthHasTheVarianceOfAShoreAndDoesNotLeak() {
        Geometry spit = SHAPES.createLineString(IntStream.rangeClosed(-400, 400)
                        .mapToObj(k -> new Coordinate(0.004 * Math.sin(k / 5.0), k / 200.0))
                        .toArray(Coordinate[]::new))
                .buffer(1e-4, 1);
        MeshNodes nodes = water(box(-9, 9, -1.9, 1.9).difference(spit), FINE);
        double onShore = 2 * new SimpsonIntegrator().integrate(1 << 20, t -> Math.pow(Math.cosh(t) + 0.1, -2), 0, 20);
        for (int k = -40; k < 40; k += 7) {
            double x = 0.004 * Math.sin(k / 5.0);
            double[] found = covariances(nodes, new double[2], x - 4e-4, k / 200.0, x + 4e-4, k / 200.0);
            assertThat(found[0]).isCloseTo(onShore, withinPercentage(4));
            assertThat(found[1]).isZero();
        }
    }

    @Test
    void onTheGlobeTheCovarianceIsTheSumOverHarmonics() {
        Sites places = new Sites(Vectors.scaled(SITES.x(), 2 * Globe.POLE), Vectors.scaled(SITES.y(), Globe.POLE));
        GlobeChart chart = new GlobeChart(places);
        Mesh mesh = new GlobeMesher(new SnappedSites(chart.project(places)), chart)
                .mesh(new MeshSettings(7e5, 7e5, 7e5, 2e5, 1, 0), 100_000, Progress.NONE)
                .orElseThrow();
        assertThat(mesh.nodes().size()).isEqualTo(2 + mesh.triangles() / 2);
        assertThat(mesh.typicalArea() * mesh.triangles())
                .isCloseTo(4 * Math.PI * Globe.RADIUS * Globe.RADIUS, withinPercentage(0.5));
        assertThat(IntStream.range(0, mesh.triangles())
                        .mapToDouble(mesh::smallestAngle)
                        .min()
                        .orElseThrow())
                .isGreaterThan(24);
        double range = 2 * Globe.RADIUS;
        assertThat(covariances(
                        new MeshNodes(mesh, 7e5, Optional.empty(), false, Optional.empty()),
                        new double[] {Math.log(range), 0},
                        0,
                        Globe.POLE,
                        2 * Globe.POLE,
                        Globe.POLE / 2,
                        -2 * Globe.POLE,
                        0,
                        5,
                        -Globe.POLE))
                .containsExactly(
                        DoubleStream.of(0, 0.25, 0.5, 1)
                                .map(share -> harmonics(2, Math.cos(Math.PI * share)) / harmonics(2, 1))
                                .toArray(),
                        within(0.01));
    }

    private static double harmonics(double kappaSquared, double cosine) {
        double sum = 0;
        double before = 0;
        double legendre = 1;
        for (int l = 0; l < 3000; l++) {
            sum += (2 * l + 1) * legendre / Math.pow(kappaSquared + l * (l + 1.0), 2);
            double next = ((2 * l + 1) * cosine * legendre - l * before) / (l + 1);
            before = legendre;
            legendre = next;
        }
        return sum;
    }
}
