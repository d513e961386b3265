package org.posterra.process;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.geotools.api.feature.simple.SimpleFeature;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.posterra.core.InputException;

/** The stored files are as the release of each format wrote them, from {@link Layers#rows}. They are never written again. */
class ModelFileTest {
    private static String stored(String kind) throws IOException {
        String path = kind.contains("/") ? kind : "v1/" + kind;
        try (InputStream in = ModelFileTest.class.getResourceAsStream("/models-" + path + ".posterra")) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8);
        }
    }

    static SimpleFeature predict(String model) {
        return Layers.features(Layers.run(
                                "PredictFeatures",
                                "model",
                                model,
                                "targets",
                                Layers.layer(Layers.UTM, Layers.rows(60).subList(4, 5)))
                        .get("predictions"))
                .get(0);
    }

    @ParameterizedTest
    @CsvSource({
        "points,0.502527388,0.0505093017",
        "areas,12.3969576,1.43625507",
        "series,10.4732354,1.40978806",
        "mcar,1.35699603,0.824854439",
        "bernstein,0.963382527,0.519354004",
        "cox,1.56707708,0.932423556",
        "apemg,0.490888611,0.0813322395",
        "field,0.527992704,0.0792724923",
        "lattice,0.589774936,0.196521518",
        "v2/sites,0.522281799,0.110529133",
        "v2/mesh,20.4181723,25.3293865",
        "v2/chosen,1.53929551,0.189801702",
        "v2/time,0.551562855,0.27655384",
        "v2/areas-in-time,0.502660136,0.0643695148",
        "v3/direction,0.538139365,0.0740898456",
        "v3/barrier,0.535633097,0.0973305782",
        "v3/sphere,0.465029119,0.0143866952",
        "v3/slope,0.478849249,0.0944781576",
        "v3/two-parts,3.06635947,0.706352231",
        "v3/events,5.83539751e-07,1.70415988e-07"
    })
    void aReleasedModelPredictsWhatItDid(String kind, double mean, double sd) throws IOException {
        SimpleFeature predicted = predict(stored(kind));

        assertThat(Layers.number(predicted, "mean")).isCloseTo(mean, withinPercentage(1e-4));
        assertThat(Layers.number(predicted, "sd")).isCloseTo(sd, withinPercentage(1e-4));
    }

    @Test
    void releasedKrigingAndLatticeModelsAreCompared() throws IOException {
        assertThat(Layers.json(Layers.run(
                                        "Compare",
                                        "model",
                                        List.of(stored("kriging"), stored("lattice")),
                                        "modelName",
                                        List.of("kriging", "lattice"))
                                .get("summary"))
                        .object("ranking")
                        .texts("looRmse"))
                .containsExactlyInAnyOrder("kriging", "lattice");
    }

    @Test
    void aNewerOrCutFileIsRefused() throws IOException {
        String model = stored("points");

        Layers.assertRefused(
                () -> predict(model.replaceFirst("\"formatVersion\": 1", "\"formatVersion\": 99")),
                "version is 99",
                "upgrade");
        Layers.assertRefused(() -> predict(model.substring(0, model.length() / 2)), "--model cannot be read");
    }

    /** Long arrays have checksums, so the edits go to the short values and the names, where nothing else would notice them. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "points",
                "areas",
                "mcar",
                "bernstein",
                "cox",
                "apemg",
                "lattice",
                "v2/sites",
                "v2/mesh",
                "v2/time",
                "v2/areas-in-time",
                "v3/direction",
                "v3/barrier",
                "v3/two-parts"
            })
    void aMutatedFileIsUsedOrRefused(String kind) throws IOException {
        String model = stored(kind);
        List<MatchResult> tokens = Pattern.compile("\"[^\"]*+\"|-?\\d[\\d.E-]*+|true|false")
                .matcher(model)
                .results()
                .toList();
        List<String> others = List.of(
                "0", "-1", "1", "3", "0.5", "2000000000", "1e300", "null", "[]", "{}", "\"\"", "\"spde\"", "true");
        Random random = new Random(1);
        Set<String> crashes = new TreeSet<>();
        for (int trial = 0; trial < 400; trial++) {
            MatchResult token = tokens.get(random.nextInt(tokens.size()));
            String other = others.get(random.nextInt(others.size()));
            Throwable thrown = catchThrowable(
                    () -> predict(model.substring(0, token.start()) + other + model.substring(token.end())));
            if (thrown != null && !(thrown.getCause() instanceof InputException)) {
                crashes.add(model.substring(Math.max(0, token.start() - 30), token.start())
                                .replaceAll("\\s", "") + other + ": " + thrown);
            }
        }
        assertThat(crashes).isEmpty();
    }
}
