package org.posterra.cli;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.geotools.api.feature.type.Name;
import org.geotools.process.ProcessFactory;
import org.posterra.formats.ports.InputKind;
import org.posterra.formats.ports.Metadata;

/** A process, as the command line sees it. */
record Command(ProcessFactory factory, Name process) {
    /** The input that {@link Option#BY} splits. */
    static final String DATA = "data";

    private static final String NAMESPACE = "posterra";

    /** By name, in alphabetical order. */
    static Map<String, Command> allOf(Collection<ProcessFactory> factories) {
        Map<String, Command> commands = new TreeMap<>();
        for (ProcessFactory factory : factories) {
            factory.getNames().stream()
                    .filter(name -> NAMESPACE.equals(name.getNamespaceURI()))
                    .map(name -> new Command(factory, name))
                    .forEach(command -> commands.put(command.name(), command));
        }
        return commands;
    }

    /** "predict-surface" for "PredictSurface", and "output-bbox" for "outputBBOX". */
    static String hyphenated(String camelCase) {
        return camelCase.replaceAll("(?<=[a-z0-9])(?=[A-Z])", "-").toLowerCase(Locale.ROOT);
    }

    String name() {
        return hyphenated(process.getLocalPart());
    }

    String title() {
        return factory.getTitle(process).toString();
    }

    String description() {
        return factory.getDescription(process).toString();
    }

    /** An input that holds the names of another's values has no flag: that other is given as NAME=VALUE. */
    List<Input> inputs() {
        List<Input> all = factory.getParameterInfo(process).values().stream()
                .filter(parameter -> Metadata.RENDERING.of(parameter).isEmpty())
                .map(Input::new)
                .toList();
        List<String> names =
                all.stream().flatMap(input -> input.namedBy().stream()).toList();
        return all.stream()
                .filter(input -> !names.contains(input.parameter().key) && !input.isCommandLine())
                .toList();
    }

    /** The key of the input that takes the command as it was typed, if there is one. */
    Optional<String> commandLineKey() {
        return factory.getParameterInfo(process).values().stream()
                .filter(parameter -> new Input(parameter).isCommandLine())
                .map(parameter -> parameter.key)
                .findFirst();
    }

    List<Output> outputs() {
        return factory.getResultInfo(process, Map.of()).values().stream()
                .map(Output::new)
                .toList();
    }

    /** The options that concern files, which the process never sees. */
    List<Option> fileOptions() {
        boolean readsLayers = inputs().stream().anyMatch(input -> input.kind() == InputKind.LAYER);
        boolean splits = inputs().stream()
                .anyMatch(input -> input.kind() == InputKind.LAYER
                        && input.parameter().key.equals(DATA)
                        && input.parameter().minOccurs == 1
                        && input.most() == 1);
        List<Option> options = new ArrayList<>(List.of(Option.OUT, Option.FORMAT));
        // A plug-in's own input of the same name comes first.
        Stream.of(Option.ONLY, Option.BY)
                .filter(option -> (splits || option.equals(Option.ONLY))
                        && inputs().stream().noneMatch(input -> input.flag().equals(option.flag())))
                .forEach(options::add);
        if (readsLayers) {
            Option.forReading().forEach(options::add);
        }
        return options;
    }

    /** What was given to one of the {@link #fileOptions}, if this command has it. */
    Optional<String> given(Option option, Arguments arguments) {
        return arguments.one(option.flag()).filter(any -> fileOptions().contains(option));
    }

    List<Option> options() {
        return Stream.concat(inputs().stream().map(Input::option), fileOptions().stream())
                .toList();
    }
}
