package org.posterra.process;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.posterra.process.Layers.BOTTOM;
import static org.posterra.process.Layers.LEFT;
import static org.posterra.process.Layers.UTM;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.geotools.api.feature.simple.SimpleFeature;
import org.geotools.coverage.grid.GridCoverage2D;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Point;
import org.posterra.core.Progress;
import org.posterra.model.Catalogue;
import org.posterra.model.data.Table;
import org.posterra.numeric.Vectors;
import org.posterra.numeric.sparse.SparsePattern;
import org.posterra.process.modelfile.FittedModel;
import org.posterra.space.Sites;

class AreasAndHotspotsTest {
    private static Object model;

    @BeforeAll
    static void fit() {
        model = Layers.run(
                        "Fit",
                        "data",
                        Layers.layer(UTM, Layers.rows(150)),
                        "formula",
                        "y ~ spde(nodes=500)",
                        "trials",
                        "n",
                        "family",
                        "binomial")
                .get("model");
    }

    private static List<SimpleFeature> predict(List<Geometry> shapes, Object... more) {
        Object[] usual = {
            "model",
            model,
            "threshold",
            0.45,
            "targets",
            Layers.layer(UTM, shapes.stream().map(Layers::row).toList())
        };
        return Layers.features(Layers.run(
                        "PredictFeatures",
                        Stream.concat(Arrays.stream(usual), Arrays.stream(more)).toArray())
                .get("predictions"));
    }

    /** 40 by 40 points that cover the middle of the square, from 0.2 to 0.8. */
    private static List<Point> lattice() {
        return IntStream.range(0, 1600)
                .mapToObj(k -> Layers.point(LEFT + 2075 + 150 * (k % 40), BOTTOM + 2075 + 150 * Math.floorDiv(k, 40)))
                .toList();
    }

    @Test
    void anAreaMeanHasTheExactMomentsAndANarrowerIntervalThanItsCells() {
        SimpleFeature area = predict(List.of(Layers.box(.2, .2, .8, .8))).get(0);
        List<SimpleFeature> points = predict(List.copyOf(lattice()));
        ToDoubleFunction<String> average = name -> points.stream()
                .mapToDouble(point -> Layers.number(point, name))
                .average()
                .orElseThrow();

        // The variance of the average of eta is a' S a, with a the average row of the design and S in full,
        // plus that of the kriging errors.
        FittedModel fitted = FittedModel.read((String) model, Catalogue.fromClassPath());
        Sites sites = fitted.frame()
                .from(UTM, "test", warning -> {})
                .apply(new Sites(
                        lattice().stream().mapToDouble(Point::getX).toArray(),
                        lattice().stream().mapToDouble(Point::getY).toArray()));
        double[] a = fitted.fit()
                .design()
                .encode(Table.at(sites), basis -> true, false)
                .matrix()
                .transposeTimes(
                        DoubleStream.generate(() -> 1 / 1600.0).limit(1600).toArray());
        SparsePattern.Builder everything = new SparsePattern.Builder(a.length);
        IntStream.range(0, a.length * a.length).forEach(k -> everything.add(k / a.length, k % a.length));
        double beyondNodes =
                fitted.fit().design().continuous().orElseThrow().varianceOfSum(sites, Vectors.filled(1600, 1 / 1600.0));
        double exactSd = Math.sqrt(beyondNodes
                + Vectors.dot(
                        a,
                        fitted.fit()
                                .posterior()
                                .covariance(everything.build(), Progress.NONE)
                                .times(a)));

        assertThat(Layers.number(area, "eta_sd")).isCloseTo(exactSd, withinPercentage(5));
        assertThat(Layers.number(area, "eta_mean")).isCloseTo(average.applyAsDouble("eta_mean"), within(0.1 * exactSd));
        assertThat(Layers.number(area, "mean"))
                .isCloseTo(average.applyAsDouble("mean"), within(0.1 * Layers.number(area, "sd")));
        assertThat(Layers.number(area, "q975") - Layers.number(area, "q025"))
                .isLessThan((average.applyAsDouble("q975") - average.applyAsDouble("q025")) / 3);
        assertThat(Layers.number(area, "covered")).isEqualTo(1);
    }

    @Test
    void allThePopulationInOneCellGivesThatCellsPrediction() {
        GridCoverage2D town = Layers.raster("people", (x, y) -> x == LEFT + 3050 && y == BOTTOM + 6050 ? 900 : 0);
        SimpleFeature area =
                predict(List.of(Layers.box(.1, .1, .9, .9)), "weights", town).get(0);
        SimpleFeature point =
                predict(List.of(Layers.point(LEFT + 3050, BOTTOM + 6050))).get(0);
        double sd = Layers.number(point, "sd");
        assertThat(Layers.number(area, "mean")).isCloseTo(Layers.number(point, "mean"), within(0.05 * sd));
        assertThat(Layers.number(area, "sd")).isCloseTo(sd, withinPercentage(6));
        assertThat(Layers.number(area, "exceedance")).isCloseTo(Layers.number(point, "exceedance"), within(0.04));
    }

    @Test
    void aPolygonWithNoPopulationIsEmptyAndTheSeedFixesTheRest() {
        List<Geometry> shapes =
                List.of(Layers.box(.2, .2, .4, .4), Layers.box(.6, .2, .8, .4), Layers.box(.5, .5, 2, .6));
        assertThat(predict(shapes))
                .extracting(area -> area.getAttribute("mean") != null)
                .containsExactly(true, true, true);
        assertThat(predict(shapes, "weights", Layers.raster("people", (x, y) -> x < LEFT + 5000 ? 1 : Double.NaN)))
                .extracting(area -> area.getAttribute("mean") != null)
                .containsExactly(true, false, false);
        assertThat(predict(shapes, "seed", 7).get(0).getAttribute("q975"))
                .isEqualTo(predict(shapes, "seed", 7).get(0).getAttribute("q975"))
                .isNotEqualTo(predict(shapes, "seed", 8).get(0).getAttribute("q975"));
        Layers.assertRefused(
                () -> predict(shapes, "weights", Layers.raster("people", (x, y) -> -1)), "cannot be negative");
    }

    @Test
    void hotspotsAndBandsAreValidAndAgreeWithPointPredictions() {
        Map<String, Object> outputs = Layers.run(
                "Hotspots",
                "model",
                model,
                "threshold",
                0.45,
                "probability",
                0.8,
                "cellSize",
                50,
                "level",
                List.of(0.5, 0.3),
                "boundary",
                Layers.layer(UTM, List.of(Layers.row(Layers.box(.1, .1, .9, .9)))));
        List<SimpleFeature> hotspots = Layers.features(outputs.get("hotspots"));
        List<SimpleFeature> bands = Layers.features(outputs.get("contours"));
        Function<SimpleFeature, Geometry> shape = feature -> (Geometry) feature.getDefaultGeometry();
        assertThat(hotspots)
                .isNotEmpty()
                .allMatch(spot -> shape.apply(spot).isValid() && Layers.number(spot, "exceedance") >= 0.8);
        assertThat(bands).hasSize(3).allMatch(band -> shape.apply(band).isValid());
        assertThat(bands.stream().map(shape).mapToDouble(Geometry::getArea).sum())
                .isCloseTo(64e6, withinPercentage(0.01));
        for (SimpleFeature point : predict(List.copyOf(lattice()))) {
            double exceedance = Layers.number(point, "exceedance");
            if (Math.abs(exceedance - 0.8) > 0.02) {
                assertThat(hotspots.stream().anyMatch(spot -> shape.apply(spot).covers(shape.apply(point))))
                        .isEqualTo(exceedance > 0.8);
            }
            SimpleFeature band = bands.stream()
                    .filter(each -> shape.apply(each).covers(shape.apply(point)))
                    .findFirst()
                    .orElseThrow();
            assertThat(Layers.number(point, "mean"))
                    .isBetween(Layers.number(band, "lower") - 0.005, Layers.number(band, "upper") + 0.005);
        }
    }

    @Test
    void noHotspotsIsAnEmptyLayerAndAWarning() {
        Layers.Listener listener = new Layers.Listener();
        assertThat(Layers.features(Layers.run("Hotspots", listener, "model", model, "threshold", 0.999, "cellSize", 500)
                        .get("hotspots")))
                .isEmpty();
        assertThat(listener.warnings).anyMatch(warning -> warning.startsWith("There are no hotspots"));
    }
}
