package org.posterra.process;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.geotools.feature.NameImpl;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.posterra.core.OutputChoice;

class OutputChoiceTest {
    private static final class Choosy extends Layers.Listener implements OutputChoice {
        private final String wanted;

        Choosy(String wanted) {
            this.wanted = wanted;
        }

        @Override
        public boolean wants(String output) {
            return output.equals(wanted);
        }
    }

    @ParameterizedTest
    @CsvSource({"Fit, summary", "Fit, fitted", "Fit, report", "Surface, model", "Surface, mean"})
    void onlyTheWantedOutputIsMadeAndTheWarningsStay(String process, String wanted) {
        Layers.Listener plain = new Layers.Listener();
        Choosy choosy = new Choosy(wanted);

        Map<String, Object> all = run(process, plain);
        Map<String, Object> chosen = run(process, choosy);

        assertThat(all).containsKeys("fitted", "summary", "model", "report");
        assertThat(chosen.keySet()).contains(wanted).isSubsetOf(wanted, "surface");
        assertThat(choosy.warnings)
                .isEqualTo(plain.warnings)
                .anyMatch(warning -> warning.contains("'cpo_in'"))
                .anyMatch(warning -> warning.contains("'iid_village_sd_in'"));
        if (chosen.containsKey("summary")) {
            assertThat(Layers.json(chosen.get("summary")).texts("warnings"))
                    .isEqualTo(Layers.json(all.get("summary")).texts("warnings"));
        }
    }

    private static Map<String, Object> run(String process, Layers.Listener listener) {
        List<Map<String, Object>> rows = Layers.rows(60);
        rows.forEach(row -> row.putAll(Layers.map("cpo", 1.0, "iid_village_sd", 2.0)));
        return Layers.run(
                process,
                listener,
                "data",
                Layers.layer(Layers.UTM, rows),
                "formula",
                "y ~ elev + iid(village)",
                "trials",
                "n",
                "family",
                "binomial");
    }

    /** GeoServer hands the first to a process that nests this one. */
    @Test
    void outputsComeInTheirDeclaredOrder() {
        List<String> given = List.copyOf(Layers.run(
                        "Surface",
                        "data",
                        Layers.layer(Layers.UTM, Layers.rows(30)),
                        "response",
                        "y",
                        "trials",
                        "n",
                        "cellSize",
                        2000.0)
                .keySet());

        assertThat(given).startsWith("mean").contains("model");
        assertThat(new PosterraProcessFactory()
                        .getResultInfo(new NameImpl("posterra", "Surface"), Map.of())
                        .keySet())
                .containsSubsequence(given);
    }
}
