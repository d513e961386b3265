package org.posterra.process;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.geotools.api.feature.simple.SimpleFeature;
import org.geotools.data.simple.SimpleFeatureCollection;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.posterra.numeric.DenseCholesky;
import org.posterra.numeric.Variates;
import org.posterra.numeric.Vectors;
import org.posterra.space.Sites;
import org.posterra.space.covariance.Matern;
import org.posterra.space.nearness.SiteIndex;

/** The default field, end to end, against kriging with the dense covariance. */
class FieldTest {
    private static final double NOISE = 0.3;

    private record Data(Sites sites, double[] values) {
        /** Four towns and a sparse countryside, in the square of {@link Layers}. */
        static Data draw(int count, Matern field) {
            Random random = new Random(3);
            double[] x = random.doubles(count, 0, Layers.SIDE).toArray();
            double[] y = random.doubles(count, 0, Layers.SIDE).toArray();
            for (int i = count / 3; i < count; i++) {
                x[i] = x[i % 4] + 250 * random.nextGaussian();
                y[i] = y[i % 4] + 250 * random.nextGaussian();
            }
            Sites sites = new Sites(x, y);
            return new Data(
                    sites,
                    Vectors.map(
                            factor(sites, field, NOISE).times(Variates.normals(count, random)), value -> 20 + value));
        }

        SimpleFeatureCollection layer() {
            return layerAt(sites, values);
        }
    }

    private static SimpleFeatureCollection layerAt(Sites sites, double[] values) {
        return Layers.layer(
                Layers.UTM,
                IntStream.range(0, sites.size())
                        .mapToObj(i -> Layers.row(
                                Layers.point(Layers.LEFT + sites.x()[i], Layers.BOTTOM + sites.y()[i]), "v", values[i]))
                        .toList());
    }

    private static DenseCholesky factor(Sites sites, Matern field, double noise) {
        DenseCholesky factor = new DenseCholesky(sites.size());
        for (int i = 0; i < sites.size(); i++) {
            for (int j = 0; j <= i; j++) {
                factor.row(i)[j] = field.at(sites.square(i, sites.x()[j], sites.y()[j])) + (i == j ? noise * noise : 0);
            }
        }
        return factor.factor(sites.size());
    }

    private static Map<String, Double> estimates(Map<String, Object> fit) {
        return Layers.json(fit.get("summary")).objects("parameters").stream()
                .collect(Collectors.toMap(p -> p.text("name"), p -> p.number("q50")));
    }

    private static Matern field(int scales) {
        return scales == 1
                ? new Matern(Math.log(1200), 0)
                : new Matern(Math.log(400), 0, Math.log(7000), Math.log(2.5));
    }

    /** The tolerances are of the mean, in standard deviations, and of the standard deviation, as a share. */
    @ParameterizedTest
    @CsvSource({
        "1, '', 0.1, 0.02",
        "2, '', 0.25, 0.08",
        "1, ', nodes=5000', 0.35, 0.12",
        "2, ', nodes=7000', 0.45, 0.15"
    })
    void predictionsAnywhereAreThoseOfOrdinaryKriging(
            int scales, String mesh, double meanTolerance, double sdTolerance) {
        Data data = Data.draw(300, field(scales));
        Map<String, Object> fit = Layers.run(
                "Fit",
                "data",
                data.layer(),
                "formula",
                "v ~ spde(scales=" + scales + mesh + ")",
                "family",
                "gaussian",
                "method",
                "laplace");
        Map<String, Double> p = estimates(fit);
        Matern fitted = new Matern(Stream.of("spde.range", "spde.sigma", "spde.broad.range", "spde.broad.sigma")
                .limit(2L * scales)
                .mapToDouble(name -> Math.log(p.get(name)))
                .toArray());
        DenseCholesky exact = factor(data.sites, fitted, p.get("family.sigma"));
        double[] ones = exact.solve(Vectors.filled(300, 1));
        Random random = new Random(4);
        Sites targets = new Sites(
                Vectors.join(random.doubles(200, -3000, 13_000).toArray(), 2e5),
                Vectors.join(random.doubles(200, -3000, 13_000).toArray(), 0));
        Layers.Listener listener = new Layers.Listener();

        List<SimpleFeature> got = Layers.features(Layers.run(
                        "PredictFeatures",
                        listener,
                        "model",
                        fit.get("model"),
                        "targets",
                        layerAt(targets, new double[201]))
                .get("predictions"));

        for (int t = 0; t < targets.size(); t++) {
            int target = t;
            double[] k = IntStream.range(0, 300)
                    .mapToDouble(i -> fitted.at(data.sites.square(i, targets.x()[target], targets.y()[target])))
                    .toArray();
            double[] simple = exact.solve(k);
            double shortfall = 1 - StatUtils.sum(simple);
            double sd =
                    Math.sqrt(fitted.variance() - Vectors.dot(simple, k) + shortfall * shortfall / StatUtils.sum(ones));
            double mean = Vectors.dot(Vectors.plus(simple, shortfall / StatUtils.sum(ones), ones), data.values);
            assertThat(Layers.number(got.get(t), "mean")).isCloseTo(mean, within(meanTolerance * sd));
            assertThat(Layers.number(got.get(t), "sd")).isCloseTo(sd, within(sdTolerance * sd));
        }
        assertThat(listener.warnings)
                .singleElement()
                .asString()
                .containsPattern("Take care with \\d+ features .*outside the study area");
    }

    @ParameterizedTest
    @CsvSource({"inla, 1", "inla, 2", "laplace, 1", "laplace, 2", "mcmc, 2"})
    void theBroadFieldIsAddedOnlyWhenTheDataHaveOne(String method, int scales) {
        Stream<Object> inputs = Stream.of(
                "data", Data.draw(240, field(scales)).layer(), "response", "v", "family", "gaussian", "method", method);
        Map<String, Object> fit = Layers.run(
                "Fit",
                Stream.concat(
                                inputs,
                                method.equals("mcmc") ? Stream.of("chains", 2, "iterations", 200) : Stream.empty())
                        .toArray());

        assertThat(Layers.json(fit.get("summary")).object("field").integer("scales"))
                .isEqualTo(scales);
        assertThat(estimates(fit).containsKey("spde.broad.range")).isEqualTo(scales == 2);
        assertThat(Math.log(estimates(fit).get("spde.range") / field(scales).range(0)))
                .isBetween(-0.7, 0.7);
        assertThat((String) fit.get("report")).contains(scales == 2 ? "broad field was added" : "do not call for it");
    }

    /** Far from the data the truth is flat, so any pattern there is the mesh's. */
    @Test
    void coarseTrianglesLeaveNoTraceInTheStandardDeviation() {
        Data data = Data.draw(300, new Matern(Math.log(300), 0));
        Object model = Layers.run("Fit", "data", data.layer(), "formula", "v ~ spde(nodes=6000)", "family", "gaussian")
                .get("model");
        Sites line =
                new Sites(IntStream.range(0, 500).mapToDouble(k -> 20.0 * k).toArray(), Vectors.filled(500, 4000));
        SiteIndex.Search nearest = new SiteIndex(data.sites).search(1);

        double[] sd = Layers.column(
                Layers.features(Layers.run("PredictFeatures", "model", model, "targets", layerAt(line, new double[500]))
                        .get("predictions")),
                "sd");

        double[] far = IntStream.range(0, 500)
                .filter(k -> nearest.at(20.0 * k, 4000).squaredDistance(0) > 500 * 500)
                .mapToDouble(k -> sd[k])
                .toArray();
        assertThat(far).hasSizeGreaterThan(100);
        assertThat(StatUtils.max(far) / StatUtils.min(far)).isLessThan(1.01);
    }

    @Test
    void aModelHeldAtItsSitesStillShowsAMesh() {
        Object model = Layers.run("Fit", "data", Data.draw(60, field(1)).layer(), "response", "v")
                .get("model");
        Layers.Listener listener = new Layers.Listener();

        assertThat(Layers.features(Layers.run("Mesh", listener, "model", model).get("mesh")))
                .hasSizeGreaterThan(100);
        assertThat(listener.warnings).singleElement().asString().contains("at the 60 sites");
    }
}
