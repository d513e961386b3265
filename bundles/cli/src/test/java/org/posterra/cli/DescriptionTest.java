package org.posterra.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.posterra.core.json.Json;
import org.posterra.core.json.JsonObject;

class DescriptionTest extends Calls {
    @Test
    void anyProcessIsDescribedWithItsFlagsAndFiles() {
        List<JsonObject> commands = Json.parse(call("describe").out()).objects("commands");
        assertThat(commands).extracting(command -> command.text("name")).containsExactly("copy-layer");
        Map<String, JsonObject> inputs = commands.get(0).objects("inputs").stream()
                .collect(Collectors.toMap(input -> input.text("flag"), input -> input));

        assertThat(inputs).doesNotContainKey("--covariate-name");
        assertThat(inputs.get("--data").flag("required")).isTrue();
        assertThat(inputs.get("--model").text("kind")).isEqualTo("text-file");
        assertThat(inputs.get("--cell-size").text("unit")).isEqualTo("metres");
        assertThat(inputs.get("--family").texts("choices")).containsExactly("a", "b");
        assertThat(inputs.get("--family").text("default")).isEqualTo("a");
        assertThat(inputs.get("--prior").text("attributeOf")).isEqualTo("data");
        assertThat(inputs.get("--covariate").flag("repeatable")).isTrue();
        assertThat(inputs.get("--covariate").text("namedBy")).isEqualTo("covariateName");
        assertThat(commands.get(0).objects("outputs"))
                .extracting(output -> output.text("kind") + " " + output.text("file"))
                .containsExactly("text-file summary.json", "layer copy.gpkg", "raster exceedance.tif");
    }

    @Test
    void aProgramCanAskForProgressAsLines() {
        environment.put("POSTERRA_PROGRESS", "lines");
        work = (inputs, listener) -> {
            listener.setTask(FakeFactory.text("Two\nlines"));
            listener.progress(50);
            listener.progress(50.5f);
            return results;
        };

        assertThat(copy().err().lines())
                .containsOnlyOnce("progress: 50 Two lines")
                .allMatch(line -> line.startsWith("progress: "));
    }
}
