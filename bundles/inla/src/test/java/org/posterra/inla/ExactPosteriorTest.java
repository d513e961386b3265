package org.posterra.inla;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.posterra.core.Progress;
import org.posterra.model.Estimate;
import org.posterra.model.Inference;
import org.posterra.model.Model;
import org.posterra.model.Options;
import org.posterra.model.data.Column;
import org.posterra.model.data.Table;
import org.posterra.model.family.Likelihood;
import org.posterra.model.family.Link;
import org.posterra.numeric.Dense;
import org.posterra.numeric.Normal;
import org.posterra.numeric.Vectors;

/** Whole fits against posteriors computed by brute force. */
class ExactPosteriorTest {
    private static double logPcDensityOfLog(double logSigma) {
        double rate = -Math.log(0.05);
        return Math.log(rate) + logSigma - rate * Math.exp(logSigma);
    }

    private static double[] exp(double[] values) {
        return Arrays.stream(values).map(Math::exp).toArray();
    }

    /** The Gaussian model by dense algebra: y ~ N(0, V) with V = 100 + su^2 [same group] + se^2 I. */
    @ParameterizedTest
    @ValueSource(strings = {"grid", "ccd"})
    void aGaussianModelWithTwoVariances(String design) {
        int size = 40;
        Table table = Simulated.table(size, 3);
        double[] y = table.numbers("m");
        Model model = Simulated.model(
                "m ~ iid(g)",
                "gaussian",
                table,
                "fixed=normal(0,100)",
                "iid(g).sigma=pc(1,0.05)",
                "family.sigma=pc(1,0.05)");
        Inference fit = new Inla().estimate(model, new Options(Map.of("integration", design)), Progress.NONE);

        double[] group = Simulated.grid(-9, 1.5, 106);
        double[] noise = Simulated.grid(-0.8, 0.8, 41);
        double[] groupMass = new double[group.length];
        double[] noiseMass = new double[noise.length];
        double[] inverseCpo = new double[size];
        double[] pit = new double[size];
        for (int a = 0; a < group.length; a++) {
            for (int b = 0; b < noise.length; b++) {
                double[][] v = new double[size][size];
                for (int k = 0; k < size * size; k++) {
                    int i = k / size;
                    int j = k % size;
                    v[i][j] =
                            100 + (i % 8 == j % 8 ? Math.exp(2 * group[a]) : 0) + (i == j ? Math.exp(2 * noise[b]) : 0);
                }
                DMatrixRMaj inverse = new DMatrixRMaj(v);
                CommonOps_DDRM.invert(inverse);
                double[] weights = Dense.solve(v, y);
                double mass = 0.1
                        * 0.04
                        * Math.exp(logPcDensityOfLog(group[a])
                                + logPcDensityOfLog(noise[b])
                                - (Dense.logDeterminant(v) + Vectors.dot(y, weights)) / 2
                                - size * Normal.LOG_SQRT_2PI);
                groupMass[a] += mass;
                noiseMass[b] += mass;
                for (int i = 0; i < size; i++) {
                    double z = weights[i] / Math.sqrt(inverse.get(i, i));
                    double without = mass / (Math.exp(Normal.logDensity(z)) * Math.sqrt(inverse.get(i, i)));
                    inverseCpo[i] += without;
                    pit[i] += without * Normal.cdf(z);
                }
            }
        }
        double evidence = Arrays.stream(groupMass).sum();
        assertThat(fit.criteria().get("logMarginalLikelihood")).isCloseTo(Math.log(evidence), within(0.06));
        Simulated.assertClose(Simulated.parameter(fit, "iid(g).sigma"), exp(group), groupMass, 0.08);
        Simulated.assertClose(Simulated.parameter(fit, "family.sigma"), exp(noise), noiseMass, 0.08);
        for (int i = 0; i < size; i++) {
            assertThat(fit.extras().pointwise().orElseThrow().logCpo()[i])
                    .isCloseTo(Math.log(evidence / inverseCpo[i]), within(design.equals("grid") ? 0.03 : 0.1));
            assertThat(fit.extras().pointwise().orElseThrow().pit()[i])
                    .isCloseTo(pit[i] / inverseCpo[i], within(0.015));
        }
    }

    /** Two rare counts: the posterior is skewed, and its mode is a poor stand-in for its mean. */
    @Test
    void aSkewedInterceptAndItsCriteria() {
        Table table = Simulated.table(12, 1).with("y", Column.of(0, 0, 1, 0, 0, 0, 2, 0, 0, 0, 1, 0));
        Inference fit = Simulated.fit("y ~ 1", "binomial", table, "fixed=normal(0,100)");
        Likelihood likelihood = fit.model().likelihood(new double[0]);
        double[] eta = Simulated.grid(-9, 1, 2001);
        double[] logJoint = Arrays.stream(eta)
                .map(e -> Math.log(0.005 / 10)
                        + Normal.logDensity(e / 10)
                        + IntStream.range(0, 12)
                                .mapToDouble(i -> likelihood.logDensity(i, e))
                                .sum())
                .toArray();
        double[] mass = Vectors.normaliseLogs(logJoint);
        Simulated.assertClose(fit.parameters().get(0), eta, mass, 0.01);

        double[] expected = new double[3];
        for (int i = 0; i < 12; i++) {
            int row = i;
            double[] log =
                    Arrays.stream(eta).map(e -> likelihood.logDensity(row, e)).toArray();
            double mean = Vectors.dot(mass, log);
            double[] without = Vectors.normaliseLogs(Vectors.plus(logJoint, -1, log));
            expected[0] += 2 * likelihood.logDensity(i, Vectors.dot(mass, eta)) - 4 * mean;
            expected[1] += 2
                    * (Vectors.dot(
                                    mass,
                                    Arrays.stream(log)
                                            .map(l -> (l - mean) * (l - mean))
                                            .toArray())
                            - Math.log(Vectors.dot(mass, exp(log))));
            expected[2] += Math.log(Vectors.dot(without, exp(log)));
            assertThat(fit.extras().pointwise().orElseThrow().pit()[i])
                    .isCloseTo(
                            Vectors.dot(
                                    without,
                                    Arrays.stream(eta)
                                            .map(e -> likelihood.cdf(row, e))
                                            .toArray()),
                            within(0.01));
        }
        // One row holds half of the information, so what is left without it is far from the Gaussian that stands for
        // it.
        assertThat(Stream.of("dic", "waic", "lpml")
                        .mapToDouble(fit.criteria()::get)
                        .toArray())
                .containsExactly(expected, within(0.3));
        assertThat(fit.criteria().get("logMarginalLikelihood")).isCloseTo(Vectors.logSumExp(logJoint), within(0.02));
    }

    /** A Poisson slope with the intercept integrated out on a grid. Each strategy is as near as its order allows. */
    @ParameterizedTest
    @CsvSource({"laplace,0.01", "auto,0.05", "simplified,0.1", "gaussian,0.5"})
    void everyStrategyApproachesTheExactMarginal(String strategy, double tolerance) {
        Table table = Simulated.table(10, 1)
                .with("y", Column.of(3, 4, 2, 5, 3, 1, 0, 2, 0, 1))
                .with("z", Column.of(0, 0, 0, 0, 0, 1, 1, 1, 1, 1));
        Model model = Simulated.model("y ~ z", "poisson", table, "fixed=normal(0,100)");
        Estimate got = new Inla()
                .estimate(model, new Options(Map.of("strategy", strategy)), Progress.NONE)
                .parameters()
                .get(1);

        double[] slope = Simulated.grid(-8, 2, 1001);
        double[] mass = Vectors.normaliseLogs(Arrays.stream(slope)
                .map(b -> Vectors.logSumExp(Arrays.stream(Simulated.grid(-1, 3, 401))
                        .map(a -> 21 * a + 4 * b - 5 * Math.exp(a) - 5 * Math.exp(a + b) - (a * a + b * b) / 200)
                        .toArray()))
                .toArray());
        Simulated.assertClose(got, slope, mass, tolerance);
        Estimate plain = new Inla()
                .estimate(model, new Options(Map.of("strategy", "gaussian")), Progress.NONE)
                .parameters()
                .get(1);
        double divergence = IntStream.range(0, slope.length)
                .mapToDouble(k -> mass[k]
                        * (Math.log(mass[k] / 0.01 * plain.sd())
                                - Normal.logDensity((slope[k] - plain.mean()) / plain.sd())))
                .sum();
        assertThat(got.extras().get("kld"))
                .isCloseTo(
                        strategy.equals("gaussian") ? 0 : divergence,
                        within(Math.min(0.3, 5 * tolerance) * divergence));
    }

    @Test
    void veryVagueGammaPriorsConverge() {
        String[] vague = Stream.of("family.phi", "besag.precision", "iid(g).precision", "rw1(t).precision")
                .map(name -> name + "=gamma(0.001,0.001)")
                .toArray(String[]::new);
        Inference fit = Simulated.fit(
                "I(1/(1+exp(-m))) ~ z + besag() + iid(g) + rw1(t)", "beta", Simulated.table(50, 4), vague);
        assertThat(fit.warnings()).isEmpty();
        Estimate slope = Simulated.parameter(fit, "z");
        assertThat(0.7).isBetween(slope.q025(), slope.q975());
    }

    /** Pairs of yes/no values with an effect each, where the plain Laplace approximation understates sigma. */
    @Test
    void aVarianceFromVerySparseBinaryData() {
        int[] groupsWith = {110, 80, 110};
        double[] y = IntStream.range(0, 3)
                .flatMap(k -> IntStream.generate(() -> k).limit(groupsWith[k]))
                .asDoubleStream()
                .toArray();
        Table table = Simulated.table(y.length, 1)
                .with("y", Column.of(y))
                .with("n", Column.of(Arrays.stream(y).map(value -> 2).toArray()))
                .with("g", Column.of(Simulated.grid(1, y.length, y.length)));
        Inference fit = Simulated.fit("y ~ iid(g) - 1", "binomial", table, "iid(g).sigma=pc(1,0.05)");

        double[] logSigma = Simulated.grid(-1.5, 1.5, 301);
        double[] logJoint = new double[logSigma.length];
        for (int s = 0; s < logSigma.length; s++) {
            double split = 0;
            for (double z : Simulated.grid(-8, 8, 801)) {
                double p = Link.LOGIT.invert(z * Math.exp(logSigma[s]));
                split += 0.02 * Math.exp(Normal.logDensity(z)) * 2 * p * (1 - p);
            }
            logJoint[s] = Math.log(0.01)
                    + logPcDensityOfLog(logSigma[s])
                    + 80 * Math.log(split)
                    + 220 * Math.log((1 - split) / 2);
        }
        Simulated.assertClose(
                Simulated.parameter(fit, "iid(g).sigma"), exp(logSigma), Vectors.normaliseLogs(logJoint), 0.1);
        assertThat(fit.criteria().get("logMarginalLikelihood")).isCloseTo(Vectors.logSumExp(logJoint), within(0.1));
        assertThat(fit.warnings()).isEmpty();
    }

    /** With no successes the posterior is the prior cut off on one side, far from any Gaussian at its mode. */
    @ParameterizedTest
    @ValueSource(strings = {"binomial", "poisson"})
    void completeSeparationStaysFinite(String family) {
        Table table = Simulated.table(30, 1).with("y", Column.of(new double[30]));
        Inference fit = Simulated.fit("y ~ 1", family, table, "fixed=normal(0,100)");
        Likelihood likelihood = fit.model().likelihood(new double[0]);
        double[] eta = Simulated.grid(-60, 5, 2001);
        double[] mass = Vectors.normaliseLogs(Arrays.stream(eta)
                .map(e -> Normal.logDensity(e / 10)
                        + IntStream.range(0, 30)
                                .mapToDouble(i -> likelihood.logDensity(i, e))
                                .sum())
                .toArray());
        Simulated.assertClose(fit.parameters().get(0), eta, mass, 0.03);
    }
}
