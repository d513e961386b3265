package org.posterra.benchmarks;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.GeometryFactory;
import org.posterra.core.InputException;
import org.posterra.core.Parallel;
import org.posterra.model.Catalogue;
import org.posterra.model.Estimator;
import org.posterra.model.Fit;
import org.posterra.model.data.Column;
import org.posterra.model.data.Table;
import org.posterra.model.family.Family;
import org.posterra.model.family.Link;
import org.posterra.model.term.TermType;
import org.posterra.numeric.Variates;
import org.posterra.numeric.Vectors;
import org.posterra.predict.Statistic;
import org.posterra.space.Sites;

/** Tries every family with every term and method on a small grid. It fails unless each gives finite predictions or is refused before any work. */
public final class Combinations {
    private static final List<String> FIELDS = List.of(
            "spde(time=half)",
            "spde(slope=w)",
            "spde(anisotropic=true)",
            "spde(barrier=true, nodes=50)",
            "spde(sphere=true, nodes=300)");
    private static final int SIDE = 6;
    private static final int SIZE = SIDE * SIDE;
    private static final Map<String, String> ARGUMENTS = Map.of(
            "iid",
            "g",
            "rw1",
            "g",
            "rw2",
            "g",
            "ar1",
            "g",
            "seasonal",
            "g, period=3",
            "mcar",
            "by=half",
            "spde",
            "nodes=50",
            "lag",
            "w, edge=mean",
            "interaction",
            "time=half, type=4",
            "leroux",
            "time=half");

    private Combinations() {}

    public static void main(String[] arguments) {
        Catalogue catalogue = Catalogue.fromClassPath();
        List<String> families = catalogue.families().stream().map(Family::name).toList();
        List<String> terms = Stream.concat(
                        Stream.concat(Stream.of("none"), FIELDS.stream()),
                        catalogue.termTypes().stream().map(TermType::name))
                .toList();
        List<String> failures = Collections.synchronizedList(new ArrayList<>());
        Command.heading("Method", "Families", "Terms");
        for (Estimator estimator : catalogue.estimators()) {
            List<String> working = Parallel.map(
                    families.size(),
                    k -> terms.stream()
                            .filter(term -> works(
                                    catalogue, estimator, catalogue.families().get(k), term, failures))
                            .collect(Collectors.joining(", ")));
            working.stream()
                    .distinct()
                    .filter(own -> !own.isEmpty())
                    .forEach(own -> Command.row(
                            estimator.name(),
                            IntStream.range(0, families.size())
                                    .filter(k -> working.get(k).equals(own))
                                    .mapToObj(families::get)
                                    .collect(Collectors.joining(", ")),
                            own));
        }
        failures.forEach(System.err::println);
        System.exit(failures.isEmpty() ? 0 : 1);
    }

    private static boolean works(
            Catalogue catalogue, Estimator estimator, Family family, String term, List<String> failures) {
        Table table = table(family.name(), term);
        String formula = (family.isSurvival() ? "Surv(y, d)" : "y") + " ~ z"
                + (term.equals("none")
                        ? ""
                        : " + " + (FIELDS.contains(term) ? term : term + "(" + ARGUMENTS.getOrDefault(term, "") + ")"));
        Study study = new Study(formula, family.name(), Optional.of(Study.squares(3)), List.of())
                .within(new GeometryFactory().toGeometry(new Envelope(0, SIDE + 1, 0, SIDE + 1)));
        AtomicBoolean begun = new AtomicBoolean();
        try {
            Fit fit = study.fit(
                    table,
                    estimator.name(),
                    estimator.options().contains("chains") ? Map.of("chains", "2", "iterations", "100") : Map.of(),
                    design -> begun.set(true));
            if (Arrays.stream(Study.predict(Fit.fromJson(fit.toJson(), catalogue), table)
                            .get(Statistic.ETA_SD))
                    .allMatch(Double::isFinite)) {
                return true;
            }
            throw new IllegalStateException("a prediction is not finite");
        } catch (RuntimeException e) {
            if (begun.get() || !(e instanceof InputException)) {
                failures.add(estimator.name() + ", " + family.name() + ", " + formula + ": " + e);
            }
            return false;
        }
    }

    private static Table table(String family, String term) {
        Random random = new Random(1);
        Sites sites = Study.grid(SIDE, SIDE);
        double[] z = Variates.normals(SIZE, random);
        double[] eta = IntStream.range(0, SIZE)
                .mapToDouble(k -> 0.4 * z[k]
                        + 0.6 * Math.sin(sites.x()[k])
                        + 0.5 * Math.cos(sites.y()[k])
                        + 0.3 * random.nextGaussian())
                .toArray();
        int trials = family.equals("binomial") && term.equals("lag") ? 1 : 20;
        double[] y = Vectors.map(eta, own -> switch (family) {
            case "binomial", "betabinomial", "zibinomial" -> Variates.binomial(trials, Link.LOGIT.invert(own), random);
            case "poisson", "negbinomial", "zipoisson", "zinegbinomial" -> Variates.poisson(8 * Math.exp(own), random);
            case "beta" -> Link.LOGIT.invert(own + 0.3 * random.nextGaussian());
            case "ordbeta" -> Math.max(0, Math.min(1, 0.5 + 0.4 * own + 0.1 * random.nextGaussian()));
            case "hurdle-poisson", "hurdle-negbinomial" -> Variates.poisson(2 * Math.exp(own), random);
            case "tweedie", "delta-gamma", "delta-lognormal" ->
                Variates.poisson(2 * Math.exp(own), random) * random.nextDouble(0.5, 1.5);
            case "gaussian", "student" -> own + 0.3 * random.nextGaussian();
            default -> Math.exp(own + 0.7 * random.nextGaussian());
        });
        Table places = term.contains("sphere")
                ? Table.at(new Sites(Vectors.scaled(sites.x(), 1e6), Vectors.scaled(sites.y(), 1e6)))
                        .onGlobe()
                : Table.at(sites);
        Table table = places.inAreas(row -> row % SIDE / 2 + row / SIDE / 2 * 3)
                .with("y", Column.of(y))
                .with("z", Column.of(z))
                .with("w", Column.of(Variates.normals(SIZE, random)))
                .with("g", Column.of(sites.x()))
                .with("half", Column.of(Vectors.map(sites.y(), row -> row % 2)))
                .with(
                        "d",
                        Column.of(random.doubles(SIZE).map(u -> u < 0.8 ? 1 : 0).toArray()));
        return family.endsWith("negbinomial") ? table : table.with("n", Column.of(Vectors.filled(SIZE, trials)));
    }
}
