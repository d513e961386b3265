package org.posterra.cli;

import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.geotools.api.data.Parameter;
import org.posterra.core.InputException;
import org.posterra.core.Words;
import org.posterra.formats.Formats;
import org.posterra.formats.common.Literals;
import org.posterra.formats.ports.InputKind;
import org.posterra.formats.ports.Metadata;

/** An input of a process. */
record Input(Parameter<?> parameter) {
    String flag() {
        return "--" + Command.hyphenated(parameter.key);
    }

    InputKind kind() {
        return InputKind.of(parameter);
    }

    /** GeoTools writes "any number of times" as a negative count. */
    int most() {
        return parameter.maxOccurs < 0 ? Integer.MAX_VALUE : parameter.maxOccurs;
    }

    Optional<String> namedBy() {
        return Metadata.NAMED_BY.of(parameter);
    }

    /** What was given for this input, without any NAME= before it. */
    List<String> values(Arguments arguments) {
        return namedBy().isPresent() ? parts(arguments, 1) : arguments.all(flag());
    }

    List<String> names(Arguments arguments) {
        return parts(arguments, 0);
    }

    Option option() {
        List<String> facts = new ArrayList<>();
        if (kind() == InputKind.LAYER) {
            facts.add("Reads: " + String.join(", ", Formats.readableExtensions()) + ".");
        }
        Metadata.UNIT.of(parameter).ifPresent(unit -> facts.add("Unit: " + unit + "."));
        List<String> choices = Metadata.choicesOf(parameter);
        if (!choices.isEmpty()) {
            facts.add(Option.choices(choices));
        }
        Metadata.DEFAULT_TEXT
                .of(parameter)
                .or(() -> Optional.ofNullable(parameter.sample).map(String::valueOf))
                .ifPresent(value -> facts.add(Option.byDefault(value)));
        int fewest = parameter.sample == null ? parameter.minOccurs : 0;
        return new Option(flag(), placeholder(), String.valueOf(parameter.description), facts, fewest, most());
    }

    boolean isCommandLine() {
        return Metadata.COMMAND_LINE.of(parameter).isPresent();
    }

    private boolean isNameOptional() {
        return Metadata.NAME_OPTIONAL.of(parameter).isPresent();
    }

    private String placeholder() {
        return (isNameOptional() ? "[NAME=]" : namedBy().isPresent() ? "NAME=" : "") + kind().placeholder();
    }

    private List<String> parts(Arguments arguments, int index) {
        List<String> parts = new ArrayList<>();
        for (String text : arguments.all(flag())) {
            if (isNameOptional() && (text.indexOf('=') < 1 || Files.exists(Literals.path(flag(), text)))) {
                parts.add(text);
                continue;
            }
            if (text.indexOf('=') < 1) {
                throw new InputException(flag() + " takes " + placeholder() + ", not " + Words.quote(text) + ".");
            }
            parts.add(text.split("=", 2)[index]);
        }
        return parts;
    }
}
