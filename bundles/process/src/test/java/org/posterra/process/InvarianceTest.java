package org.posterra.process;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.util.AffineTransformation;
import org.posterra.core.json.Json;
import org.posterra.core.json.JsonObject;

/** Each method's estimates on the same data, given otherwise. */
class InvarianceTest {
    private static List<JsonObject> estimates(
            String method, String formula, UnaryOperator<List<Map<String, Object>>> change) {
        List<Map<String, Object>> rows = Layers.rows(70);
        rows.forEach(row -> row.put("high", (Long) row.get("y") > 9));
        Map<String, Object> inputs = Layers.map(
                "data",
                Layers.layer(null, change.apply(rows)),
                "crs",
                "none",
                "formula",
                formula,
                "family",
                "binomial",
                "method",
                method);
        if (formula.startsWith("y")) {
            inputs.put("trials", "n");
        }
        if (List.of("mcmc", "pseudo-bayes").contains(method)) {
            inputs.put("iterations", 100);
        }
        return Layers.json(Layers.run(
                                "Fit",
                                inputs.entrySet().stream()
                                        .flatMap(entry -> Stream.of(entry.getKey(), entry.getValue()))
                                        .toArray())
                        .get("summary"))
                .objects("parameters");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "inla;y ~ road + spde(nodes=200)",
                "laplace;y ~ road + grf()",
                "apemg;y ~ road + grf()",
                "qpem;y ~ road + grf()",
                "pseudo-likelihood;high ~ lag(elev, edge=mean)"
            })
    void rowOrderOriginAndUnitDoNotMatter(String method, String formula) {
        Random random = new Random(method.hashCode());
        double unit = Math.pow(10, random.nextDouble(-3, 3));
        AffineTransformation move = AffineTransformation.translationInstance(
                        random.nextDouble(-1e6, 1e6), random.nextDouble(-6e6, 0))
                .scale(unit, unit);
        List<JsonObject> given = estimates(method, formula, rows -> rows);
        List<JsonObject> moved = estimates(method, formula, rows -> {
            Collections.shuffle(rows, random);
            rows.forEach(row -> row.put("geometry", move.transform((Geometry) row.get("geometry"))));
            return rows;
        });

        for (int k = 0; k < given.size(); k++) {
            String name = given.get(k).text("name");
            double scale =
                    name.endsWith(".range") || name.endsWith(".phi") ? unit : name.endsWith(".decay") ? 1 / unit : 1;
            double sd = given.get(k).number("sd");
            assertThat(moved.get(k).number("mean") / scale)
                    .as(name)
                    .isCloseTo(given.get(k).number("mean"), within(0.01 * sd));
            // The pairwise methods' errors are simulated, site by site in the rows' order.
            assertThat(moved.get(k).number("sd") / scale)
                    .as(name)
                    .isCloseTo(sd, withinPercentage(method.contains("pem") ? 25 : 1));
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "mcmc;y ~ road + iid(village)",
                "laplace;y ~ grf()",
                "apemg;y ~ grf()",
                "qpem;y ~ grf()",
                "mcemg;y ~ grf()",
                "pseudo-bayes;high ~ lag(elev, edge=mean)"
            })
    void threadsDoNotChangeABit(String method, String formula) {
        try {
            assertThat(Stream.of("1", "5")
                            .map(threads -> {
                                System.setProperty("posterra.threads", threads);
                                return estimates(method, formula, rows -> rows).stream()
                                        .map(Json::write)
                                        .toList();
                            })
                            .distinct())
                    .hasSize(1);
        } finally {
            System.clearProperty("posterra.threads");
        }
    }
}
