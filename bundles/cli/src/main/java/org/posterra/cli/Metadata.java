package org.posterra.cli;

import java.util.List;
import java.util.Optional;
import org.geotools.api.data.Parameter;

/** What a process says of an input or output in {@link Parameter#metadata}. */
enum Metadata {
    UNIT("unit"),
    EXAMPLE("example"),
    DEFAULT_TEXT("defaultText"),
    /** The key of another input, which takes a name for each value of this one. */
    NAMED_BY("namedBy"),
    /** Marks text that is the content of a file. */
    EXTENSION("extension");

    private final String key;

    Metadata(String key) {
        this.key = key;
    }

    static List<String> choicesOf(Parameter<?> parameter) {
        return parameter.metadata.get(Parameter.OPTIONS) instanceof List<?> choices
                ? choices.stream().map(String::valueOf).toList()
                : List.of();
    }

    Optional<String> of(Parameter<?> parameter) {
        return Optional.ofNullable(parameter.metadata.get(key)).map(String::valueOf);
    }
}
