package org.posterra.predict;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleBinaryOperator;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.locationtech.jts.geom.Geometry;
import org.posterra.core.InputException;
import org.posterra.core.Memory;
import org.posterra.core.Parallel;
import org.posterra.core.Progress;
import org.posterra.model.Design;
import org.posterra.model.EncodedRows;
import org.posterra.model.data.Table;
import org.posterra.model.family.Link;
import org.posterra.model.term.Basis;
import org.posterra.model.term.ContinuousBasis;
import org.posterra.numeric.DenseCholesky;
import org.posterra.numeric.Variates;
import org.posterra.numeric.Vectors;
import org.posterra.numeric.sparse.SparseRows;
import org.posterra.space.Mesh;
import org.posterra.space.Sites;

/**
 * The mean of the response over each polygon. Places in a polygon err together only in part, so the mean's interval is
 * narrower than the average of theirs; it comes from joint draws of the whole latent vector.
 */
public final class AreaPredictor {
    private static final int DRAWS = 2000;
    private static final int FEWEST_POINTS = 64;
    private static final int FEWEST_KRIGED = 256;
    private static final int FEWEST_WITH_RASTERS = 512;
    private static final int MOST_POINTS = 4096;
    private static final int MOST_KRIGED = 1024;
    /** A polygon is predicted only if the model covers this share of its weight. */
    private static final double LEAST_COVERED = 0.9;

    private final Predictor predictor;
    private final Scenario scenario;
    private final Optional<Weights> population;
    private final double triangleArea;

    /**
     * A raster to weight by. Only ratios matter, so counts for each cell serve as well as densities.
     *
     * @param cellSize its resolution near a place
     */
    public record Weights(Function<Sites, double[]> density, DoubleBinaryOperator cellSize) {}

    /** The predictions, and the share of each polygon's weight that they stand for. */
    public record Result(Predictions predictions, double[] covered) {}

    /** One polygon's points that can be predicted, with weights that sum to one. */
    private record Points(
            SparseRows rows,
            double[] known,
            double[] offset,
            double[] priorSd,
            Scatter between,
            double[] weights,
            Optional<EtaDraws> logits) {}

    /** Adds to each point's eta a draw of what a field has beyond its nodes. */
    private interface Scatter {
        void addTo(double[] eta, RandomGenerator random);
    }

    public AreaPredictor(Predictor predictor, Scenario scenario, Optional<Weights> population) {
        if (predictor.isJoint()) {
            throw new InputException(
                    "--joint is for cells, points and the areas of a model on areas, not for means over polygons. Leave it out.");
        }
        if (predictor.time().isPresent()) {
            throw new InputException(
                    "Survival to a --time cannot be averaged over polygons. Give points, or map it with predict-surface.");
        }
        this.predictor = predictor;
        this.scenario = scenario;
        this.population = population;
        Design design = predictor.fit().design();
        this.triangleArea = design.continuous()
                .map(ContinuousBasis::detail)
                .or(() -> design.mesh().map(Mesh::typicalArea))
                .orElse(Double.POSITIVE_INFINITY);
    }

    /** A polygon's attributes hold throughout it, except those that the scenario gives. */
    public Result predict(Table targets, List<Geometry> polygons, long seed, Progress progress) {
        int count = polygons.size();
        Memory.require(
                (24.0 * DRAWS
                                + (predictor.fit().design().isKriged()
                                        ? 4.0 * FEWEST_WITH_RASTERS * FEWEST_WITH_RASTERS
                                        : 0))
                        * count,
                "Averaging over " + count + " polygons",
                "predict fewer at once");
        Predictions out = new Predictions(count, Statistic.OF_QUANTITY);
        double[] covered = new double[count];
        List<Tally> tallies = Stream.generate(Tally::new).limit(count).toList();
        List<Optional<Points>> areas = Parallel.map(count, row -> {
            progress.report(0.2 * row / count, "Sampling the polygons");
            return points(targets, row, polygons.get(row), covered, tallies.get(row));
        });
        tallies.forEach(out.tally()::addAll);
        if (areas.stream().allMatch(Optional::isEmpty)) {
            return new Result(out, covered);
        }
        Optional<Function<RandomGenerator, double[]>> presence =
                predictor.parts().map(parts -> parts.draws(seed, progress.part(0.2, 0.2)));
        List<double[]> draws = predictor
                .fit()
                .posterior()
                .draw(
                        DRAWS,
                        seed,
                        (x, random) -> means(areas, x, presence.map(own -> own.apply(random)), random),
                        progress.part(0.2, 1));
        double[] centre = predictor.fit().posterior().mean();
        Parallel.forEach(count, row -> areas.get(row).ifPresent(points -> summarise(row, points, centre, draws, out)));
        out.dropOverflows(targets);
        return new Result(out, covered);
    }

    private Optional<Points> points(Table targets, int row, Geometry polygon, double[] covered, Tally tally) {
        AreaSample sample = AreaSample.of(
                polygon, wanted(polygon), population, predictor.fit().design().isOnGlobe());
        if (sample.weights().length == 0) {
            tally.addMissing("the weights are zero or no-data all over it", targets, row);
            return Optional.empty();
        }
        Table table = scenario.applyTo(targets.repeat(row, sample.sites()));
        EncodedRows encoded = predictor.fit().design().encode(table, basis -> true, false);
        double[] offset = predictor.offsets(table);
        double[] weights = sample.weights().clone();
        String problem = "";
        for (int i = 0; i < weights.length; i++) {
            if (encoded.problem(i).isPresent() || !Double.isFinite(offset[i])) {
                problem = encoded.problem(i).orElse(Predictor.NO_OFFSET);
                weights[i] = 0;
                offset[i] = 0;
            }
        }
        covered[row] = problem.isEmpty() ? 1 : Arrays.stream(weights).sum();
        if (covered[row] < LEAST_COVERED) {
            tally.addMissing("over more than a tenth of it, " + problem, targets, row);
            return Optional.empty();
        }
        if (!problem.isEmpty()) {
            tally.addCaveat("the mean is of the share that 'covered' gives; elsewhere " + problem, targets, row);
        }
        if (sample.unweighted() > 0) {
            tally.addCaveat("the weights are no-data in part of it, which counts as zero", targets, row);
        }
        encoded.beyond().stream()
                .map(EncodedRows.Beyond::reason)
                .filter(reason -> !reason.isEmpty())
                .distinct()
                .forEach(reason -> tally.addCaveat(reason + Predictor.WIDER, targets, row));
        predictor
                .extrapolation(basis -> true)
                .rows(table, i -> weights[i] > 0)
                .keySet()
                .forEach(reason -> tally.addCaveat(reason, targets, row));
        double[] priorSd = Vectors.map(
                predictor.priorVariances(encoded, beyond -> !beyond.reason().isEmpty()), Math::sqrt);
        if (IntStream.range(0, weights.length)
                        .filter(i -> predictor.studyArea().excludes(table, i))
                        .mapToDouble(i -> weights[i])
                        .sum()
                > 1 - LEAST_COVERED) {
            tally.addCaveat(StudyArea.REMOTE, targets, row);
        }
        double[] shares = Vectors.scaled(weights, 1 / covered[row]);
        Scatter between = (eta, random) -> {};
        for (Basis basis : predictor.fit().design().bases()) {
            Scatter others = between;
            Scatter own = scatter(basis, encoded, table, shares);
            between = (eta, random) -> {
                others.addTo(eta, random);
                own.addTo(eta, random);
            };
        }
        return Optional.of(new Points(
                encoded.matrix(),
                encoded.known(),
                offset,
                priorSd,
                between,
                shares,
                predictor
                        .parts()
                        .map(parts -> new EtaDraws(parts.presence(), table, basis -> true, new double[table.rows()]))));
    }

    /** A field's points may be too many for their joint covariance, so they share the one correlation that suits their mean. */
    private Scatter scatter(Basis basis, EncodedRows encoded, Table places, double[] shares) {
        if (!(basis instanceof ContinuousBasis field)) {
            Optional<DenseCholesky> joint = basis.jointVariance(places.sites());
            return (eta, random) -> joint.ifPresent(
                    factor -> Vectors.addScaled(eta, 1, factor.times(Variates.normals(eta.length, random))));
        }
        double[] sd = Vectors.map(
                predictor.priorVariances(encoded, beyond -> beyond.label().equals(field.label())),
                variance -> Math.sqrt(Math.max(0, variance)));
        double[] weighted = Vectors.map(sd, shares, (own, share) -> own * share);
        double apart = Vectors.dot(weighted, weighted);
        double together = Math.pow(Vectors.dot(sd, shares), 2);
        double correlation = together > apart
                ? Math.max(0, Math.min(1, (field.varianceOfSum(places, shares) - apart) / (together - apart)))
                : 0;
        return (eta, random) -> {
            double common = Math.sqrt(correlation) * random.nextGaussian();
            for (int i = 0; i < eta.length; i++) {
                eta[i] += sd[i] * (common + Math.sqrt(1 - correlation) * random.nextGaussian());
            }
        };
    }

    /** About four points for each triangle that the polygon covers. */
    private int wanted(Geometry polygon) {
        double triangles = polygon.getArea() / triangleArea;
        Design design = predictor.fit().design();
        int fewest = !scenario.layers().isEmpty() || population.isPresent()
                ? FEWEST_WITH_RASTERS
                : design.isKriged() && design.continuous().isEmpty() ? FEWEST_KRIGED : FEWEST_POINTS;
        return (int) Math.max(fewest, Math.min(design.isKriged() ? MOST_KRIGED : MOST_POINTS, 4 * triangles));
    }

    /** For one draw: each polygon's mean of eta, then its mean of the response. */
    private double[] means(
            List<Optional<Points>> areas, double[] x, Optional<double[]> presence, RandomGenerator random) {
        double[] means = new double[2 * areas.size()];
        for (int row = 0; row < areas.size(); row++) {
            if (areas.get(row).isPresent()) {
                Points points = areas.get(row).get();
                double[] eta = Vectors.plus(points.rows.times(x), 1, points.known);
                points.between.addTo(eta, random);
                double novelty = random.nextGaussian();
                Optional<IntToDoubleFunction> logits = points.logits.map(own -> own.at(presence.orElseThrow(), random));
                for (int i = 0; i < eta.length; i++) {
                    double value = eta[i] + points.offset[i] + novelty * points.priorSd[i];
                    means[2 * row] += points.weights[i] * value;
                    means[2 * row + 1] += points.weights[i]
                            * predictor.curve().mean(value)
                            * (logits.isPresent()
                                    ? Link.LOGIT.invert(logits.get().applyAsDouble(i))
                                    : 1);
                }
            }
        }
        return means;
    }

    /** The mean of eta is known exactly, which takes most of the sampling error out of the response's mean too. */
    private void summarise(int row, Points points, double[] centre, List<double[]> draws, Predictions out) {
        double[] eta = draws.stream().mapToDouble(draw -> draw[2 * row]).toArray();
        double[] response =
                draws.stream().mapToDouble(draw -> draw[2 * row + 1]).toArray();
        double exactEta = Vectors.dot(
                points.weights,
                Vectors.plus(points.rows.times(centre), 1, Vectors.plus(points.offset, 1, points.known)));
        double sampledEta = StatUtils.mean(eta);
        double etaVariance = StatUtils.variance(eta, sampledEta);
        double covariance = IntStream.range(0, DRAWS)
                        .mapToDouble(d -> (eta[d] - sampledEta) * response[d])
                        .sum()
                / (DRAWS - 1);
        double correction = etaVariance > 0 ? covariance / etaVariance * (exactEta - sampledEta) : 0;
        double limit = Vectors.dot(
                points.weights,
                Arrays.stream(points.offset).map(predictor::threshold).toArray());
        out.get(Statistic.ETA_MEAN)[row] = exactEta;
        out.get(Statistic.ETA_SD)[row] = Math.sqrt(etaVariance);
        out.get(Statistic.MEAN)[row] = StatUtils.mean(response) + correction;
        out.get(Statistic.SD)[row] = Math.sqrt(StatUtils.variance(response));
        out.get(Statistic.Q025)[row] = StatUtils.percentile(response, 2.5);
        out.get(Statistic.Q975)[row] = StatUtils.percentile(response, 97.5);
        out.get(Statistic.EXCEEDANCE)[row] =
                Arrays.stream(response).filter(value -> value > limit).count() / (double) DRAWS;
    }
}
