package org.posterra.process;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.geotools.api.feature.simple.SimpleFeature;
import org.geotools.data.simple.SimpleFeatureCollection;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.operation.overlayng.OverlayNGRobust;
import org.posterra.core.json.Json;
import org.posterra.core.json.JsonObject;
import org.posterra.layers.frame.Crs;
import org.posterra.model.data.Column;
import org.posterra.numeric.Vectors;

/** Exceedance for all places at once. */
class JointTest {
    private static List<SimpleFeature> predict(
            Object model, SimpleFeatureCollection targets, double threshold, boolean joint) {
        return Layers.features(Layers.run(
                        "PredictFeatures", "model", model, "targets", targets, "threshold", threshold, "joint", joint)
                .get("predictions"));
    }

    @Test
    void groupsThatAreKnownApartHoldTogetherWithTheProductOfTheirProbabilities() {
        SimpleFeatureCollection data = Layers.layer(Layers.UTM, Layers.rows(70));
        Object model = Layers.run(
                        "Fit",
                        "data",
                        data,
                        "formula",
                        "elev ~ factor(village) - 1",
                        "family",
                        "gaussian",
                        "method",
                        "laplace")
                .get("model");
        SimpleFeatureCollection targets = Layers.layer(Layers.UTM, Layers.rows(14));
        double[] alone = Layers.column(predict(model, targets, 35, false), "exceedance");
        assertThat(Layers.column(predict(model, targets, 35, true), "exceedance"))
                .containsExactly(
                        Vectors.map(
                                alone,
                                own -> Arrays.stream(alone, 0, 7)
                                        .filter(other -> other >= own)
                                        .reduce(1, (a, b) -> a * b)),
                        within(0.015));
    }

    @Test
    void jointHotspotsLieWithinThoseOfEachPlace() {
        Object model = Layers.run(
                        "Fit",
                        "data",
                        Layers.layer(Layers.UTM, Layers.rows(150)),
                        "formula",
                        "y ~ spde()",
                        "trials",
                        "n",
                        "family",
                        "binomial")
                .get("model");
        List<Geometry> regions = Stream.of(false, true)
                .map(joint -> OverlayNGRobust.union(Layers.features(Layers.run(
                                        "Hotspots", "model", model, "threshold", 0.4, "cellSize", 300.0, "joint", joint)
                                .get("hotspots"))
                        .stream()
                        .map(row -> (Geometry) row.getDefaultGeometry())
                        .toList()))
                .toList();
        assertThat(regions.get(0).buffer(1).covers(regions.get(1))).isTrue();
        assertThat(regions.get(1).getArea() / regions.get(0).getArea()).isBetween(0.1, 0.8);
    }

    /**
     * The reference fixes the hyperparameters at their estimates, as these priors do. The function jumps where two cells of all
     * but equal probability change places, so it is compared rank by rank, and the regions cell by cell.
     */
    @Test
    @EnabledIfSystemProperty(named = "reference.data", matches = ".+")
    void theMeuseCellsHaveTheExcursionFunctionOfExactDraws() throws IOException {
        Path data = Path.of(System.getProperty("reference.data"));
        JsonObject exact = Json.parse(Files.readString(data.resolveSibling("reference/meuse-excursions.json")));
        JsonObject estimates = Json.parse(Files.readString(data.resolveSibling("reference/meuse-isotropic.json")))
                .object("parameters");
        List<String> priors = new ArrayList<>(List.of("fixed=normal(0,1000)"));
        Stream.of("spde.range", "spde.sigma", "family.sigma")
                .forEach(name -> priors.add(
                        name + "=lognormal(" + Math.log(estimates.object(name).number("mean")) + ",1e-6)"));
        Object model = Layers.run(
                        "Fit",
                        "data",
                        Layers.layer(Crs.PLANE, read(data.resolve("meuse/meuse.csv"))),
                        "crs",
                        "none",
                        "formula",
                        "log_zinc ~ sqrt_dist + spde()",
                        "family",
                        "gaussian",
                        "prior",
                        priors)
                .get("model");
        List<Map<String, Object>> grid = read(data.resolve("meuse/grid.csv"));
        List<JsonObject> cells = exact.objects("cells");
        List<SimpleFeature> ours = predict(
                model,
                Layers.layer(
                        Crs.PLANE,
                        cells.stream()
                                .map(cell -> grid.get(cell.integer("id") - 1))
                                .toList()),
                exact.number("level"),
                true);
        double[] found = Layers.column(ours, "exceedance");
        double[] known =
                cells.stream().mapToDouble(cell -> cell.number("above")).toArray();
        assertThat(Arrays.stream(found).sorted().toArray())
                .containsExactly(Arrays.stream(known).sorted().toArray(), within(0.02));
        for (double level : new double[] {0.5, 0.95}) {
            assertThat(Vectors.map(found, own -> own >= level ? 1 : 0))
                    .containsExactly(Vectors.map(known, own -> own >= level ? 1 : 0));
        }
    }

    private static List<Map<String, Object>> read(Path file) throws IOException {
        List<String> lines = Files.readAllLines(file);
        String[] names = lines.get(0).split(",");
        return lines.stream()
                .skip(1)
                .map(line -> {
                    String[] cells = line.split(",", -1);
                    Map<String, Object> row = new LinkedHashMap<>();
                    IntStream.range(0, names.length).forEach(k -> row.put(names[k], Column.parse(cells[k])));
                    row.put("geometry", Layers.point((Double) row.get("x"), (Double) row.get("y")));
                    return row;
                })
                .toList();
    }
}
