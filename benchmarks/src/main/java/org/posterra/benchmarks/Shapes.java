package org.posterra.benchmarks;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.posterra.model.Fit;
import org.posterra.model.data.Column;
import org.posterra.model.data.Table;
import org.posterra.numeric.DenseCholesky;
import org.posterra.numeric.Variates;
import org.posterra.numeric.Vectors;
import org.posterra.numeric.sparse.SymmetricMatrix;
import org.posterra.predict.LocalCoefficient;
import org.posterra.space.Globe;
import org.posterra.space.Sites;
import org.posterra.space.covariance.Matern;

/** The designs of {@link Calibration} for fields with a direction, a barrier or a slope, and on the sphere. */
final class Shapes {
    private static final int SITES = 120;
    private static final int ALL = SITES + 10;
    private static final int HARMONICS = 300;

    private Shapes() {}

    private static double truth(Calibration one, String name) {
        return one.truth.getOrDefault(name, Double.NaN);
    }

    private static Sites square(Calibration one) {
        return new Sites(
                one.random.doubles(ALL).toArray(), one.random.doubles(ALL).toArray());
    }

    private static double[] draw(SymmetricMatrix.Entry covariance, Calibration one) {
        DenseCholesky factor = new DenseCholesky(ALL);
        IntStream.range(0, ALL)
                .forEach(a -> IntStream.rangeClosed(0, a)
                        .forEach(b -> factor.row(a)[b] = covariance.at(a, b) + (a == b ? 1e-9 : 0)));
        return factor.factor(ALL).times(Variates.normals(ALL, one.random));
    }

    /** An exact field, whose range is along a bearing and shorter by a ratio across it. */
    private static double[] field(Calibration one, String label, Sites places, double ratio, double bearing) {
        Matern matern = new Matern(Math.log(truth(one, label + ".range")), Math.log(truth(one, label + ".sigma")));
        double east = Math.sin(Math.toRadians(bearing));
        double north = Math.cos(Math.toRadians(bearing));
        return draw(
                (a, b) -> {
                    double dx = places.x()[a] - places.x()[b];
                    double dy = places.y()[a] - places.y()[b];
                    return matern.at(
                            Math.pow(east * dx + north * dy, 2) + Math.pow(ratio * (north * dx - east * dy), 2));
                },
                one);
    }

    private static Table counts(Calibration one, Table layout, double[] effects) {
        double[] eta = Vectors.map(effects, own -> own + truth(one, Fit.INTERCEPT));
        return layout.with("true_eta", Column.of(eta))
                .with("y", Column.of(Vectors.map(eta, own -> Variates.poisson(Math.exp(own), one.random))));
    }

    private static Study study(Calibration one, String terms) {
        return new Study("y ~ " + terms, "poisson", Optional.empty(), one.priors);
    }

    private static Fit fit(Calibration one, Study study, Table all) {
        Fit fit = study.fit(Study.rows(all, 0, SITES), "inla", Map.of());
        // An angle is known only up to half a turn.
        fit.parameter("spde.angle")
                .ifPresent(angle -> one.truth.put(
                        angle.name(), angle.q50() + Math.IEEEremainder(truth(one, angle.name()) - angle.q50(), 180)));
        one.rankParameters(fit);
        one.rankEta("surface cells", fit, Study.rows(all, SITES, ALL));
        return fit;
    }

    private static void level(Calibration one, double range) {
        one.normal(Fit.INTERCEPT, 2, 0.25).lognormal("spde.range", range, 0.1).lognormal("spde.sigma", 0.7, 0.1);
    }

    /** Under the pc prior, sqrt(3 cosh(2 log ratio) + 1) - 2 is exponential. */
    static void direction(Calibration one) {
        level(one, 0.7);
        double rate = -Math.log(0.1) / (Math.sqrt(3 * Math.cosh(2 * Math.log(4)) + 1) - 2);
        double cosh = (Math.pow(2 + one.random.nextExponential() / rate, 2) - 1) / 3;
        one.truth.put("spde.ratio", Math.sqrt(cosh + Math.sqrt(cosh * cosh - 1)));
        one.truth.put("spde.angle", one.random.nextDouble(180));
        one.priors.add("spde.ratio=pc(4,0.1)");
        Sites places = square(one);
        fit(
                one,
                study(one, "spde(anisotropic=true)"),
                counts(
                        one,
                        Table.at(places),
                        field(one, "spde", places, truth(one, "spde.ratio"), truth(one, "spde.angle"))));
    }

    /** The truth is the same field on a far finer mesh, since it has no closed form. */
    static void barrier(Calibration one) {
        level(one, 0.5);
        GeometryFactory shapes = new GeometryFactory();
        Geometry water = shapes.toGeometry(new Envelope(0, 1, 0, 1.1))
                .difference(shapes.toGeometry(new Envelope(0.25, 2, 0.5, 0.6)));
        Sites places = square(one);
        Arrays.setAll(places.y(), i -> places.y()[i] + (places.y()[i] > 0.5 ? 0.1 : 0));
        fit(
                one,
                study(one, "spde(barrier=true)").within(water),
                study(one, "spde(barrier=true, maxEdge=0.02)")
                        .within(water)
                        .draw(Table.at(places), one.truth, OptionalDouble.empty(), one.random.nextLong()));
    }

    static void slope(Calibration one) {
        level(one, 0.5);
        one.normal("z", 0.3, 0.1).lognormal("spde:z.range", 0.6, 0.1).lognormal("spde:z.sigma", 0.3, 0.1);
        Sites places = square(one);
        double[] z = Variates.normals(ALL, one.random);
        double[] local = Vectors.map(field(one, "spde:z", places, 1, 0), own -> own + truth(one, "z"));
        Table all = counts(
                one,
                Table.at(places).with("z", Column.of(z)),
                Vectors.plus(field(one, "spde", places, 1, 0), 1, Vectors.map(z, local, (a, b) -> a * b)));
        Fit fit = fit(one, study(one, "z + spde() + spde(slope=z)"), all);
        one.rankEta(
                "local coefficients",
                LocalCoefficient.of(fit, Optional.empty())
                        .orElseThrow()
                        .predictor()
                        .fit(),
                Study.rows(all.with("true_eta", Column.of(local)), SITES, ALL));
    }

    /** The truth is the sum over spherical harmonics. */
    static void sphere(Calibration one) {
        level(one, 8e6);
        List<Vector3D> directions = Stream.generate(() -> new Vector3D(Variates.normals(3, one.random)).normalize())
                .limit(ALL)
                .toList();
        double kappaSquared = 8 * Math.pow(Globe.RADIUS / truth(one, "spde.range"), 2);
        double scale = Math.pow(truth(one, "spde.sigma"), 2) / harmonics(kappaSquared, 1);
        double[] field =
                draw((a, b) -> scale * harmonics(kappaSquared, directions.get(a).dotProduct(directions.get(b))), one);
        fit(
                one,
                study(one, "spde(sphere=true)"),
                counts(one, Table.at(Globe.places(directions, 0)).onGlobe(), field));
    }

    private static double harmonics(double kappaSquared, double cosine) {
        double sum = 0;
        double before = 0;
        double legendre = 1;
        for (int l = 0; l < HARMONICS; l++) {
            double eigenvalue = kappaSquared + l * (l + 1.0);
            sum += (2 * l + 1) * legendre / (eigenvalue * eigenvalue);
            double next = ((2 * l + 1) * cosine * legendre - l * before) / (l + 1);
            before = legendre;
            legendre = next;
        }
        return sum;
    }
}
