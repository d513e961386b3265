package org.posterra.process;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.geotools.api.feature.simple.SimpleFeature;
import org.geotools.data.simple.SimpleFeatureCollection;
import org.junit.jupiter.api.Test;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.posterra.numeric.Variates;

class DistrictsTest {
    /** A 4 by 4 lattice of touching squares, d0 to d15, and the island d16. */
    private static List<Map<String, Object>> districts() {
        Random random = new Random(3);
        return IntStream.range(0, 17)
                .mapToObj(k -> {
                    double x = k % 4 / 8.0;
                    double y = Math.floorDiv(k, 4) / 8.0 + (k == 16 ? 0.25 : 0);
                    long cases = (long) Variates.poisson(20 * Math.exp(3 * x), random);
                    return Layers.row(
                            Layers.box(x, y, x + 0.125, y + 0.125),
                            "code",
                            "d" + k,
                            "cases",
                            cases,
                            "expected",
                            30.0,
                            "rate",
                            cases / 200.0);
                })
                .toList();
    }

    private static SimpleFeatureCollection layer(List<Map<String, Object>> rows) {
        return Layers.layer(Layers.UTM, rows);
    }

    private static Map<String, Object> fit(List<Map<String, Object>> rows, Object... more) {
        Object[] usual = {"data", layer(rows), "response", "cases", "exposure", "expected", "family", "poisson"};
        return Layers.run(
                "Fit", Stream.concat(Arrays.stream(usual), Arrays.stream(more)).toArray());
    }

    private static double[] rates(Map<String, Object> outputs) {
        return Layers.features(outputs.get("areas")).stream()
                .mapToDouble(area -> Layers.number(area, "mean"))
                .toArray();
    }

    private static List<Map<String, Object>> table() {
        List<Map<String, Object>> rows = new ArrayList<>(districts());
        rows.forEach(row -> row.remove("geometry"));
        Collections.reverse(rows);
        return rows;
    }

    @Test
    void polygonsKeysAndPointsGiveOneFit() {
        List<Map<String, Object>> points = districts();
        points.forEach(row -> row.put("geometry", ((Geometry) row.get("geometry")).getCentroid()));
        Map<String, Object> own = fit(districts());

        assertThat(rates(fit(table(), "areas", layer(districts()), "key", "code")))
                .containsExactly(rates(own), within(1e-5));
        assertThat(rates(fit(points, "areas", layer(districts())))).containsExactly(rates(own), within(1e-5));
        assertThat((String) own.get("summary")).contains("bym2.phi", "no neighbour get an independent effect: site.17");
        assertThat(Layers.features(own.get("fitted")).get(0).getAttribute("bym2_structured_mean"))
                .isNotNull();
    }

    @Test
    void codesJoinAsTypedAndAreWrittenSo() {
        List<Map<String, Object>> areas = districts();
        List<Map<String, Object>> rows = table();
        // The codes 1.0 to 1.16, among which are 1.1 and 1.10.
        areas.forEach(area -> area.put("code", area.get("code").toString().replace("d", "1.")));
        List<String> typed = rows.stream()
                .map(row -> row.get("code").toString().replace("d", "1."))
                .toList();
        IntStream.range(0, rows.size()).forEach(k -> rows.get(k).put("code", Double.valueOf(typed.get(k))));
        SimpleFeatureCollection table = layer(rows);
        UnaryOperator<String> spelling = id -> typed.get(Integer.parseInt(id.substring("site.".length())) - 1);
        Object[] inputs = {
            "data",
            table,
            "response",
            "cases",
            "exposure",
            "expected",
            "family",
            "poisson",
            "areas",
            layer(areas),
            "key",
            "code"
        };

        Layers.assertRefused(() -> Layers.run("Fit", inputs), "1.1, 1.10", "as text");
        table.getSchema().getUserData().put("posterra.asTyped", Map.of("code", spelling));
        Map<String, Object> joined = Layers.run("Fit", inputs);

        assertThat(rates(joined)).containsExactly(rates(fit(districts())), within(1e-5));
        assertThat(Layers.features(joined.get("fitted")).get(6).getAttribute("code"))
                .isEqualTo("1.10");
    }

    @Test
    void anAreaMayRepeatButNotComeInParts() {
        List<Map<String, Object>> twice =
                Stream.concat(districts().stream(), districts().stream()).toList();
        List<Map<String, Object>> parts = districts();
        parts.get(16).put("code", "d3");

        assertThat(rates(fit(twice, "key", "code"))).hasSize(17);
        Layers.assertRefused(() -> fit(parts, "key", "code"), "'d3'", "different shape", "site.17", "Dissolve");
    }

    @Test
    void aSnapDistanceClosesGaps() {
        List<Map<String, Object>> apart = districts();
        apart.forEach(row -> row.put("geometry", ((Geometry) row.get("geometry")).buffer(-1)));

        Layers.assertRefused(() -> fit(apart, "neighbours", "rook"), "no links", "--snap");
        assertThat(rates(fit(apart, "neighbours", "queen", "snap", 5.0)))
                .containsExactly(rates(fit(districts(), "neighbours", "queen")), within(1e-5));
    }

    @Test
    void anAreaWithNoRowsIsPredictedFromItsNeighbours() {
        List<Map<String, Object>> rows = table();
        rows.removeIf(row -> row.get("code").equals("d7"));

        List<SimpleFeature> areas = Layers.features(
                fit(rows, "areas", layer(districts()), "key", "code").get("areas"));

        assertThat(Layers.number(areas.get(7), "mean")).isGreaterThan(1.5 * Layers.number(areas.get(4), "mean"));
        assertThat(Layers.number(areas.get(7), "eta_sd")).isGreaterThan(1.5 * Layers.number(areas.get(11), "eta_sd"));
    }

    @Test
    void badAreasAreRefusedWithTheirCountAndARemedy() {
        List<Map<String, Object>> rates = districts();
        rates.get(2).put("rate", 0.0);
        rates.get(5).put("rate", 1.0);

        Layers.assertRefused(
                () -> fit(table(), "areas", layer(districts().subList(0, 15)), "key", "code"),
                "'d16', which has no polygon",
                "1 other",
                "add the polygons");
        Layers.assertRefused(() -> fit(districts(), "distance", 10.0), "no links among its 17 areas", "--distance");
        Layers.assertRefused(
                () -> Layers.run("Fit", "data", layer(rates), "response", "rate", "family", "beta"),
                "'rate' is 0 in feature site.3 and 1 other",
                "--trials");
    }

    @Test
    void anInvalidPolygonIsRepairedAndCounted() {
        List<Map<String, Object>> rows = districts();
        Coordinate[] ring = ((Geometry) rows.get(16).get("geometry")).getCoordinates();
        rows.get(16).put("geometry", Layers.SHAPES.createPolygon(new Coordinate[] {
            ring[0], ring[2], ring[1], ring[3], ring[0]
        }));

        assertThat((String) fit(rows).get("summary")).contains("Repaired 1 invalid polygon");
    }

    @Test
    void neighboursFollowTheRuleOrTheGalFile() {
        Map<String, Object> queen =
                Layers.run("Neighbours", "data", layer(districts()), "key", "code", "neighbours", "queen");
        SimpleFeatureCollection three = layer(districts().subList(0, 3));
        String gal = "0 3 layer code\nd0 1\nd2\nd1 0\n\nd2 1\nd0\n";

        assertThat(Layers.features(queen.get("neighbours"))).hasSize(42);
        assertThat(Layers.features(queen.get("islands")))
                .extracting(island -> island.getAttribute("name"))
                .containsExactly("d16");
        assertThat(Layers.features(
                        Layers.run("Neighbours", "data", layer(districts())).get("neighbours")))
                .hasSize(24);
        assertThat(Layers.features(
                        Layers.run("Neighbours", "data", three, "graph", gal).get("neighbours")))
                .extracting(link -> link.getAttribute("from") + " " + link.getAttribute("to"))
                .containsExactly("site.1 site.3");
        Layers.assertRefused(
                () -> Layers.run("Neighbours", "data", three, "graph", gal.replace("1\nd2", "1\nd9")), "'d9'");
    }

    @Test
    void veryVaguePriorsConverge() {
        Object summary = Layers.run(
                        "Fit",
                        "data",
                        layer(districts()),
                        "formula",
                        "rate ~ besag() + iid(code)",
                        "family",
                        "beta",
                        "prior",
                        List.of(
                                "besag.precision=gamma(0.001,0.001)",
                                "iid(code).precision=gamma(0.001,0.001)",
                                "family.phi=gamma(0.001,0.001)"))
                .get("summary");

        assertThat(Layers.json(summary).object("diagnostics").flag("converged")).isTrue();
    }

    @Test
    void theSpatialTermTakesUpThePatternAndWinsTheComparison() {
        Object spatial = fit(districts()).get("model");
        Object flat = Layers.run("Fit", "data", layer(districts()), "formula", "cases ~ 1")
                .get("model");
        ToDoubleFunction<Object> p =
                model -> Layers.json(Layers.run("Moran", "data", layer(districts()), "model", model)
                                .get("summary"))
                        .object("criteria")
                        .number("pPermutation");

        assertThat(p.applyAsDouble(flat)).isLessThan(0.01);
        assertThat(p.applyAsDouble(spatial)).isGreaterThan(10 * p.applyAsDouble(flat));
        assertThat(Layers.json(Layers.run("Compare", "model", List.of(flat, spatial))
                                .get("summary"))
                        .text("best"))
                .isEqualTo("model 2");
        Layers.assertRefused(
                () -> Layers.run(
                        "Compare",
                        "model",
                        List.of(flat, fit(districts().subList(0, 12)).get("model"))),
                "different data");
    }

    @Test
    void crossValidationKeepsTheExposureAndPredictsEveryRow() {
        Map<String, Object> outputs = Layers.run(
                "CrossValidate", "data", layer(districts()), "response", "cases", "exposure", "expected", "folds", 3);

        assertThat(Layers.features(outputs.get("predictions"))).hasSize(17).allSatisfy(row -> {
            assertThat(Layers.number(row, "mean")).isBetween(10.0, 100.0);
            assertThat(Layers.number(row, "error"))
                    .isCloseTo(Layers.number(row, "cases") - Layers.number(row, "mean"), within(1e-9));
        });
    }
}
