package org.posterra.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.inference.ChiSquareTest;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.GeometryFactory;
import org.posterra.core.Parallel;
import org.posterra.core.Progress;
import org.posterra.model.Density;
import org.posterra.model.Estimate;
import org.posterra.model.Fit;
import org.posterra.model.data.Column;
import org.posterra.model.data.Table;
import org.posterra.numeric.Normal;
import org.posterra.numeric.Variates;
import org.posterra.numeric.Vectors;
import org.posterra.predict.AreaPredictor;
import org.posterra.predict.Predictions;
import org.posterra.predict.Predictor;
import org.posterra.predict.Quantity;
import org.posterra.predict.Scenario;
import org.posterra.predict.Statistic;
import org.posterra.space.Sites;

/**
 * Simulation-based calibration (Talts, Betancourt, Simpson, Vehtari and Gelman 2018): parameters are drawn from the
 * priors and data from the model, so each true value's rank in its posterior should be uniform. The arguments are the
 * number of data sets and, if not all are wanted, a pattern for the models' names. It fails if a coverage is further from 95%, or ranks from uniform, than chance could explain.
 */
public final class Calibration {
    private static final int BINS = 10;
    private static final int SITES = 120;
    private static final int CELLS = 10;
    private static final int ACROSS = 14;

    final RandomGenerator random;
    final Map<String, Double> truth = new LinkedHashMap<>();
    final List<String> priors = new ArrayList<>();
    private final Map<String, double[]> ranks = new LinkedHashMap<>();

    private Calibration(RandomGenerator random) {
        this.random = random;
    }

    public static void main(String[] arguments) throws IOException {
        int count = Study.count(arguments, 400);
        Map<String, Consumer<Calibration>> designs = new LinkedHashMap<>();
        designs.put("INLA, points", one -> one.points(false));
        designs.put("INLA, clustered points", one -> one.points(true));
        designs.put("INLA, clustered points, two scales", Calibration::twoScales);
        designs.put("INLA, areas", one -> one.areas("inla"));
        designs.put("MCMC, areas", one -> one.areas("mcmc"));
        designs.put("MCMC, survival", Calibration::survival);
        designs.put("INLA, yes or no", one -> one.family("binomial", 0, 300));
        designs.put(
                "INLA, lognormal",
                one -> one.lognormal("family.sigma", 0.4, 0.1).family("lognormal", 2, SITES));
        designs.put(
                "INLA, Student",
                one -> one.lognormal("family.sigma", 0.4, 0.1)
                        .lognormal("family.df", 5, 0.1)
                        .family("student", 0, SITES));
        designs.put(
                "INLA, Tweedie",
                one -> one.lognormal("family.phi", 1.5, 0.1).power().family("tweedie", 0.5, SITES));
        designs.put(
                "INLA, ordered beta",
                one -> one.lognormal("family.phi", 8, 0.1)
                        .normal("family.cut0", -2, 0.1)
                        .normal("family.cut1", 2, 0.1)
                        .family("ordbeta", 0, SITES));
        designs.put("INLA, mcar", Calibration::twoTypes);
        designs.put("MCMC, Bernstein", Calibration::bernstein);
        designs.put("INLA, AR1 field", OverTime::field);
        designs.put("INLA, Type IV", OverTime::typeFour);
        designs.put("INLA, direction", Shapes::direction);
        designs.put("INLA, barrier", Shapes::barrier);
        designs.put("INLA, slope", Shapes::slope);
        designs.put("INLA, sphere", Shapes::sphere);
        designs.put("INLA, events", Unusual::events);
        designs.put("INLA, sums over areas", Unusual::districts);
        designs.put("INLA, extra zeros", Unusual::zeros);
        designs.put("INLA, censored counts", Unusual::censored);
        designs.keySet().removeIf(name -> arguments.length > 1 && !name.matches(arguments[1]));
        Command.heading("Model", "Quantity", "Coverage of 95% intervals", "p of uniform ranks");
        RankPlot plot = new RankPlot();
        boolean honest = true;
        for (Map.Entry<String, Consumer<Calibration>> design : designs.entrySet()) {
            List<Map<String, double[]>> sets = Parallel.seeded(count, 1, Progress.NONE, (k, random) -> {
                Calibration one = new Calibration(random);
                design.getValue().accept(one);
                return one.ranks;
            });
            for (String name : sets.get(0).keySet()) {
                List<double[]> ranks = sets.stream()
                        .map(set -> Objects.requireNonNull(set.get(name)))
                        .toList();
                double coverage = Study.mean(
                        ranks,
                        set -> Arrays.stream(set)
                                .map(rank -> rank >= 0.025 && rank <= 0.975 ? 1 : 0)
                                .average()
                                .orElseThrow());
                long[] bins = new long[BINS];
                ranks.forEach(set -> bins[(int) Math.min(BINS - 1, BINS * set[0])]++);
                double p = new ChiSquareTest().chiSquareTest(Vectors.filled(BINS, 1), bins);
                Command.row(design.getKey(), name, 100 * coverage, p);
                plot.add(design.getKey(), name, bins);
                honest &= Math.abs(coverage - 0.95) < 3.5 * Math.sqrt(0.95 * 0.05 / count) && p > 1e-4;
            }
        }
        Files.writeString(Command.FOLDER.resolve("ranks.svg"), plot.toString());
        System.exit(honest ? 0 : 1);
    }

    Calibration normal(String name, double mean, double variance) {
        truth.put(name, mean + Math.sqrt(variance) * random.nextGaussian());
        priors.add(name + "=normal(" + mean + "," + variance + ")");
        return this;
    }

    Calibration lognormal(String name, double median, double variance) {
        truth.put(name, median * Math.exp(Math.sqrt(variance) * random.nextGaussian()));
        priors.add(name + "=lognormal(" + Math.log(median) + "," + variance + ")");
        return this;
    }

    private Calibration power() {
        truth.put("family.power", 1 + Variates.beta(8, 8, random));
        priors.add("family.power=beta(8,8)");
        return this;
    }

    /** The truth, with the field as an exact one. */
    private Map<String, Double> exact() {
        Map<String, Double> exact = new HashMap<>(truth);
        exact.put("grf.range", exact.remove("spde.range") / Math.sqrt(8));
        exact.put("grf.sigma", exact.remove("spde.sigma"));
        return exact;
    }

    /** A family whose own parameters have been drawn, with a field. */
    private void family(String name, double level, int sites) {
        family(name, level, sites, UnaryOperator.identity());
    }

    /** The same, with the data changed before the fit sees them. */
    void family(String name, double level, int sites, UnaryOperator<Table> published) {
        normal(Fit.INTERCEPT, level, 0.25).normal("z", 0, 0.25);
        lognormal("spde.range", 0.4, 0.1).lognormal("spde.sigma", 0.8, 0.1);
        Table layout = Table.at(new Sites(
                        random.doubles(sites + CELLS).toArray(),
                        random.doubles(sites + CELLS).toArray()))
                .with("z", Column.of(Variates.normals(sites + CELLS, random)));
        Table all = new Study("y ~ z + grf(model=matern, smoothness=1)", name)
                .draw(layout, exact(), OptionalDouble.empty(), random.nextLong());
        Fit fit = new Study("y ~ z + spde()", name, Optional.empty(), priors)
                .fit(published.apply(Study.rows(all, 0, sites)), "inla", Map.of());
        rankParameters(fit);
        Table cells = Study.rows(all, sites, sites + CELLS);
        Predictions predicted = Study.predict(fit, cells);
        rankEta("surface cells", fit, cells);
        if (name.matches("lognormal|student")) {
            double[] y = cells.numbers("y");
            ranks.put(
                    "new observations",
                    IntStream.range(0, CELLS)
                            .mapToDouble(k -> y[k] < predicted.get(Statistic.OBS_Q025)[k]
                                    ? 0
                                    : y[k] > predicted.get(Statistic.OBS_Q975)[k] ? 1 : random.nextDouble(0.025, 0.975))
                            .toArray());
        }
    }

    /** The covariance is the inverse of a Wishart draw with 8 degrees of freedom, by Bartlett's decomposition. */
    private void twoTypes() {
        normal(Fit.INTERCEPT, 0, 0.25);
        double a = 2 * Math.exp(Variates.logGamma(4, random));
        double c = 2 * Math.exp(Variates.logGamma(3.5, random));
        double b = random.nextGaussian();
        truth.put("mcar.cov[1,1]", 3 * (b * b + c) / (a * c));
        truth.put("mcar.cov[1,2]", -3 * b * Math.sqrt(a) / (a * c));
        truth.put("mcar.cov[2,2]", 3 / c);
        priors.add("mcar.cov=invwishart(8,3)");
        truth.put("mcar.alpha", random.nextDouble());
        Table layout = Table.at(Study.grid(25, 2))
                .inAreas(row -> row % 25)
                .with("type", Column.of(Study.grid(25, 2).y()))
                .with("e", Column.of(random.doubles(50, 5, 30).toArray()));
        run(
                new Study("y ~ offset(log(e)) + mcar(by=type)", "poisson", Optional.of(Study.squares(5)), priors),
                layout,
                "inla",
                OptionalDouble.empty(),
                "areas' rates");
    }

    /** The baseline is not drawn from its prior: it is Weibull, and the fit is centred on a log-logistic one. */
    private void bernstein() {
        normal("z", 0, 0.25);
        Map<String, Double> weibull = new HashMap<>(truth);
        weibull.putAll(Map.of(Fit.INTERCEPT, -6.0, "family.shape", 1.2));
        Table layout = Table.at(Study.grid(10, 8)).with("z", Column.of(Variates.normals(80, random)));
        Table data = new Study("Surv(t, d) ~ z", "weibull-ph")
                .draw(layout, weibull, OptionalDouble.of(900), random.nextLong());
        rankParameters(new Study("Surv(t, d) ~ z", "bernstein-ph", Optional.empty(), priors)
                .fit(
                        data,
                        "mcmc",
                        Map.of("seed", Long.toString(random.nextLong()), "chains", "2", "iterations", "600")));
    }

    /** The data come from an exact Matérn field, so its sparse representation is on trial too. */
    private void points(boolean clustered) {
        normal(Fit.INTERCEPT, -0.5, 0.5);
        normal("z", 0, 0.5);
        lognormal("spde.range", 0.5, 0.1);
        lognormal("spde.sigma", 0.8, 0.1);
        lognormal("family.gamma", 15, 0.5);
        Sites patch = Study.grid(ACROSS, ACROSS);
        double[] x = Vectors.join(
                Vectors.join(
                        random.doubles(SITES).toArray(),
                        random.doubles(CELLS, 0.15, 0.85).toArray()),
                Vectors.map(patch.x(), k -> 0.3 + 0.3 * (k - 0.5) / ACROSS));
        double[] y = Vectors.join(
                Vectors.join(
                        random.doubles(SITES).toArray(),
                        random.doubles(CELLS, 0.15, 0.85).toArray()),
                Vectors.map(patch.y(), k -> 0.4 + 0.3 * (k - 0.5) / ACROSS));
        if (clustered) {
            cluster(x, y, 0.03);
        }
        Table layout = Table.at(new Sites(x, y))
                .with("z", Column.of(Arrays.copyOf(Variates.normals(SITES + CELLS, random), x.length)))
                .with(
                        "n",
                        Column.of(random.ints(x.length, 1, 21).asDoubleStream().toArray()));
        Table all = new Study("y ~ z + grf(model=matern, smoothness=1)", "betabinomial")
                .draw(layout, exact(), OptionalDouble.empty(), random.nextLong());
        Fit fit = new Study("y ~ z + spde()", "betabinomial", Optional.empty(), priors)
                .fit(Study.rows(all, 0, SITES), "inla", Map.of());
        rankParameters(fit);
        rankEta("surface cells", fit, Study.rows(all, SITES, SITES + CELLS));
        Table inside = Study.rows(all, SITES + CELLS, x.length);
        double mean = StatUtils.mean(inside.numbers("true_mean"));
        ranks.put("area means", new double[] {
            1
                    - new AreaPredictor(
                                    new Predictor(fit, Quantity.RESPONSE, OptionalDouble.of(mean)),
                                    Scenario.NONE,
                                    Optional.empty())
                            .predict(
                                    Study.rows(inside, 0, 1),
                                    List.of(new GeometryFactory().toGeometry(new Envelope(0.3, 0.6, 0.4, 0.7))),
                                    1,
                                    Progress.NONE)
                            .predictions()
                            .get(Statistic.EXCEEDANCE)[0]
        });
    }

    /** Moves most of the sites, and half of the cells, close to the first eight sites. */
    private void cluster(double[] x, double[] y, double sd) {
        for (int i = 8; i < SITES + CELLS / 2; i++) {
            x[i] = x[i % 8] + sd * random.nextGaussian();
            y[i] = y[i % 8] + sd * random.nextGaussian();
        }
    }

    private void twoScales() {
        normal(Fit.INTERCEPT, 20, 4);
        lognormal("spde.range", 0.02, 0.1);
        lognormal("spde.sigma", 1, 0.1);
        lognormal("spde.broad.range", 0.6, 0.1);
        lognormal("spde.broad.sigma", 2, 0.1);
        lognormal("family.sigma", 0.4, 0.1);
        Sites sites = new Sites(
                random.doubles(SITES + CELLS).toArray(),
                random.doubles(SITES + CELLS).toArray());
        cluster(sites.x(), sites.y(), 0.01);
        double[] eta = Vectors.filled(sites.size(), truth.getOrDefault(Fit.INTERCEPT, 0.0));
        for (String scale : List.of("spde", "spde.broad")) {
            Map<String, Double> exact = Map.of(
                    "grf.range",
                    truth.getOrDefault(scale + ".range", 0.0) / Math.sqrt(8),
                    "grf.sigma",
                    truth.getOrDefault(scale + ".sigma", 0.0),
                    "family.sigma",
                    1.0);
            Vectors.addScaled(
                    eta,
                    1,
                    new Study("y ~ grf(model=matern, smoothness=1) - 1", "gaussian")
                            .draw(Table.at(sites), exact, OptionalDouble.empty(), random.nextLong())
                            .numbers("true_eta"));
        }
        Table all = Table.at(sites)
                .with("true_eta", Column.of(eta))
                .with(
                        "y",
                        Column.of(Vectors.plus(
                                eta, truth.getOrDefault("family.sigma", 0.0), Variates.normals(eta.length, random))));
        Fit fit = new Study("y ~ spde(scales=2)", "gaussian", Optional.empty(), priors)
                .fit(Study.rows(all, 0, SITES), "inla", Map.of());
        rankParameters(fit);
        rankEta("surface cells", fit, Study.rows(all, SITES, SITES + CELLS));
    }

    private void areas(String method) {
        normal(Fit.INTERCEPT, 0, 0.25);
        normal("z", 0, 0.25);
        lognormal("bym2.sigma", 0.5, 0.2);
        truth.put("bym2.phi", random.nextDouble());
        Table layout = Table.at(Study.grid(7, 7))
                .inAreas(row -> row)
                .with("z", Column.of(Variates.normals(49, random)))
                .with("e", Column.of(random.doubles(49, 2, 20).toArray()));
        run(
                new Study("y ~ z + offset(log(e)) + bym2()", "poisson", Optional.of(Study.squares(7)), priors),
                layout,
                method,
                OptionalDouble.empty(),
                "areas' rates");
    }

    private void survival() {
        normal(Fit.INTERCEPT, 5, 0.25);
        normal("z", 0, 0.25);
        lognormal("besag.sigma", 0.5, 0.2);
        lognormal("family.shape", 1, 0.1);
        Table layout =
                Table.at(Study.grid(16, 6)).inAreas(row -> row % 16).with("z", Column.of(Variates.normals(96, random)));
        run(
                new Study("Surv(t, d) ~ z + besag()", "lognormal-aft", Optional.of(Study.squares(4)), priors),
                layout,
                "mcmc",
                OptionalDouble.of(900),
                "subjects' predictors");
    }

    private void run(Study study, Table layout, String method, OptionalDouble followUp, String rows) {
        Table data = study.draw(layout, truth, followUp, random.nextLong());
        Fit fit = study.fit(data, method, Map.of("seed", Long.toString(random.nextLong())));
        rankParameters(fit);
        rankEta(rows, fit, data);
    }

    /** A hyperparameter's rank is read from its density, and any other's from a shifted lognormal through its three quantiles. */
    void rankParameters(Fit fit) {
        truth.forEach((name, value) -> {
            Estimate estimate = fit.parameter(name).orElseThrow();
            double above = estimate.q975() - estimate.q50();
            double bend = 1e-9 + Math.log(above / (estimate.q50() - estimate.q025()));
            double score =
                    Normal.Z_975 * Math.log1p(Math.max(-1, (value - estimate.q50()) / above * Math.expm1(bend))) / bend;
            double rank = fit.densities().stream()
                    .filter(density -> density.name().equals(name))
                    .findFirst()
                    .map(density -> below(density, value))
                    .orElse(Normal.cdf(score));
            // Coverage is of the reported interval itself, not of the smoothed density's.
            ranks.put(name, new double[] {
                value < estimate.q025() ? 0 : value > estimate.q975() ? 1 : Math.max(0.025, Math.min(0.975, rank))
            });
        });
    }

    private static double below(Density density, double value) {
        double[] x = density.values();
        double[] height = density.posterior();
        DoubleUnaryOperator mass = limit -> IntStream.range(1, x.length)
                .mapToDouble(k ->
                        (height[k - 1] + height[k]) * Math.max(0, Math.min(1, (limit - x[k - 1]) / (x[k] - x[k - 1]))))
                .sum();
        return mass.applyAsDouble(value) / mass.applyAsDouble(Double.POSITIVE_INFINITY);
    }

    void rankEta(String name, Fit fit, Table table) {
        Predictions predicted =
                new Predictor(fit, Quantity.LINEAR, OptionalDouble.empty()).fitted(table, Progress.NONE);
        ranks.put(
                name,
                Vectors.map(
                        Vectors.plus(table.numbers("true_eta"), -1, predicted.get(Statistic.ETA_MEAN)),
                        predicted.get(Statistic.ETA_SD),
                        (gap, sd) -> Normal.cdf(gap / sd)));
    }
}
