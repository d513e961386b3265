package org.posterra.formats.ports;

import java.util.Collection;
import java.util.List;
import java.util.Optional;
import org.geotools.api.data.Parameter;

/** What a process says of an input or output in {@link Parameter#metadata}. */
public enum Metadata {
    UNIT("unit"),
    EXAMPLE("example"),
    DEFAULT_TEXT("defaultText"),
    /** The heading under which a long list of inputs shows it. */
    HEADING("heading"),
    /** Marks an optional input that most users need. A form or a help text may fold the others away. */
    COMMON("common"),
    /** Marks an input that names an attribute: the key of the layer input that has it. */
    ATTRIBUTE_OF("attributeOf"),
    /** The key of another input, which takes a name for each value of this one. */
    NAMED_BY("namedBy"),
    /** With {@link #NAMED_BY}: a value with no NAME= is named by its own text. */
    NAME_OPTIONAL("nameOptional"),
    /** Marks an input that has no flag, and gets the whole command as it was typed. */
    COMMAND_LINE("commandLine"),
    /** Marks an input that only a map server's style gives. */
    RENDERING("rendering"),
    /** With {@link #EXTENSION}: the media type of that file. */
    MEDIA_TYPE("mediaType"),
    /** Marks a raster with a band for each period. */
    SERIES("series"),
    /** Marks text that is the content of a file. */
    EXTENSION("extension");

    private final String key;

    Metadata(String key) {
        this.key = key;
    }

    public static List<String> choicesOf(Parameter<?> parameter) {
        return parameter.metadata.get(Parameter.OPTIONS) instanceof List<?> choices
                ? choices.stream().map(String::valueOf).toList()
                : List.of();
    }

    /** Whether to show one of a process's inputs before the user asks for all. With none marked, all are shown. */
    public static boolean isCommon(Parameter<?> parameter, Collection<Parameter<?>> all) {
        return parameter.required
                || COMMON.of(parameter).isPresent()
                || all.stream().allMatch(other -> COMMON.of(other).isEmpty());
    }

    public Optional<String> of(Parameter<?> parameter) {
        return Optional.ofNullable(parameter.metadata.get(key)).map(String::valueOf);
    }
}
