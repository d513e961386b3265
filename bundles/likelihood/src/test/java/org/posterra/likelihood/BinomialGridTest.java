package org.posterra.likelihood;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.posterra.core.json.Json;
import org.posterra.core.json.JsonObject;
import org.posterra.model.Fit;
import org.posterra.model.data.Column;
import org.posterra.model.data.Table;
import org.posterra.space.Sites;

/** Against another implementation's fits of 20 simulated grids, which are kept beside the reference data. */
@EnabledIfSystemProperty(named = "reference.data", matches = ".+")
class BinomialGridTest {
    @ParameterizedTest
    @CsvSource({"laplace,laplace,", "pairwise,qpem,", "apemgFull,apemg,full", "apemgPair,apemg,pair"})
    void everyEstimateAgreesToOnePercentOfItsSpread(String estimator, String method, String moments)
            throws IOException {
        Path data = Path.of(System.getProperty("reference.data"));
        JsonObject reference = Json.parse(Files.readString(data.resolveSibling("reference/binomial-grid.json")));
        List<double[]> rows = Files.readAllLines(data.resolve("binomial-grid/replicates.csv")).stream()
                .skip(1)
                .map(line -> Arrays.stream(line.split(","))
                        .mapToDouble(Double::parseDouble)
                        .toArray())
                .toList();
        Map<String, String> options = method.equals("laplace")
                ? Map.of()
                : moments == null ? Map.of("radius", "3") : Map.of("radius", "3", "moments", moments);
        List<JsonObject> stored = reference.objects("fits").stream()
                .filter(fit -> fit.text("estimator").equals(estimator))
                .toList();

        assertThat(stored).hasSize(20).allSatisfy(theirs -> {
            IntFunction<double[]> column = k -> rows.stream()
                    .filter(row -> row[0] == theirs.integer("replicate"))
                    .mapToDouble(row -> row[k])
                    .toArray();
            Table table = Table.at(new Sites(column.apply(1), column.apply(2)))
                    .with("h", Column.of(column.apply(3)))
                    .with("n", Column.of(column.apply(4)))
                    .with("y", Column.of(column.apply(5)));
            Fit ours = Counts.fit(method, "y ~ h - 1 + grf()", "binomial", table, options);
            Map.of("h", "log_row", "grf.variance", "grf.variance", "grf.range", "grf.phi")
                    .forEach((name, theirName) -> assertThat(
                                    ours.parameter(name).orElseThrow().mean())
                            .as(name)
                            .isCloseTo(
                                    theirs.number(theirName),
                                    within(0.01
                                            * reference
                                                    .object("byEstimator")
                                                    .object(estimator)
                                                    .object(theirName)
                                                    .number("sd"))));
        });
    }
}
