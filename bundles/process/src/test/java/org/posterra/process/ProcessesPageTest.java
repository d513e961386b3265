package org.posterra.process;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.geotools.api.data.Parameter;
import org.geotools.api.feature.type.Name;
import org.junit.jupiter.api.Test;

/** Generates docs/processes.md from the processes' descriptions. */
class ProcessesPageTest {
    private static final String OPENING = """
            # Processes

            This page is generated from the processes' descriptions by `ProcessesPageTest`. `posterra:PredictSurface` is the
            command `predict-surface`, and its input `cellSize` is `--cell-size`. Inputs in bold are required, and those with
            `...` repeat. One that an earlier process has in the same words is only named.
            """;

    private final Set<String> described = new HashSet<>();
    private final StringBuilder page = new StringBuilder(OPENING);

    @Test
    void thePageIsCurrent() throws IOException {
        PosterraProcessFactory factory = new PosterraProcessFactory();
        for (Name name : factory.getNames()) {
            page.append("\n## ")
                    .append(name.getLocalPart())
                    .append("\n\n")
                    .append(factory.getDescription(name))
                    .append('\n');
            list("Input", factory.getParameterInfo(name).values());
            list("Output", factory.getResultInfo(name, Map.of()).values());
        }
        Files.writeString(Path.of("target/processes.md"), page);

        assertThat(Path.of("../../docs/processes.md"))
                .as("Copy bundles/process/target/processes.md to docs")
                .usingCharset(StandardCharsets.UTF_8)
                .hasContent(page.toString());
    }

    private void list(String kind, Collection<Parameter<?>> parameters) {
        List<String> known = new ArrayList<>();
        List<String> rows = new ArrayList<>();
        for (Parameter<?> parameter : parameters) {
            String name = "`" + parameter.key + "`" + (parameter.maxOccurs == 1 ? "" : "...");
            String marked = kind.equals("Input") && parameter.required ? "**" + name + "**" : name;
            Object byDefault = parameter.metadata.getOrDefault("defaultText", parameter.sample);
            String meaning = parameter.description
                    + (parameter.metadata.containsKey("unit") ? " In " + parameter.metadata.get("unit") + "." : "")
                    + (parameter.metadata.get(Parameter.OPTIONS) instanceof List<?> options
                                    && !parameter.metadata.containsKey("rendering")
                            ? " One of " + options + "."
                            : "")
                    + (byDefault == null ? "" : " Default: " + byDefault + ".");
            if (described.add(kind + name + meaning)) {
                rows.add("| " + marked + " | " + parameter.type.getSimpleName() + " | " + meaning.replace("|", "\\|")
                        + " |\n");
            } else {
                known.add(marked);
            }
        }
        page.append(
                        rows.isEmpty()
                                ? ""
                                : "\n| " + kind + " | Type | Meaning |\n|---|---|---|\n" + String.join("", rows))
                .append(known.isEmpty() ? "" : "\n" + kind + "s as above: " + String.join(", ", known) + ".\n");
    }
}
