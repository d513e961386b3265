package org.posterra.cli;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.geotools.process.ProcessException;
import org.posterra.core.InputException;
import org.posterra.core.Words;
import org.posterra.formats.Formats;
import org.posterra.formats.common.LayerWriter;

/**
 * Executes a process and writes its outputs to a folder.
 *
 * @param chosen the outputs to write
 */
record Delivery(Command command, List<Output> chosen, LayerWriter layers, Interruption interruption) {
    static Delivery of(Command command, Arguments arguments, Interruption interruption) {
        List<String> known =
                command.outputs().stream().map(output -> output.parameter().key).toList();
        List<String> only = command.given(Option.ONLY, arguments)
                .map(text ->
                        Arrays.stream(text.split(",", -1)).map(String::strip).toList())
                .orElse(known);
        only.stream().filter(name -> !known.contains(name)).findFirst().ifPresent(name -> {
            throw new InputException(
                    Option.ONLY.flag() + " names " + Words.quote(name) + ", which " + command.name() + " does not make."
                            + Words.suggestion(name, known) + " Its outputs are: " + String.join(", ", known) + ".");
        });
        return new Delivery(
                command,
                command.outputs().stream()
                        .filter(output -> only.contains(output.parameter().key))
                        .toList(),
                Formats.layerWriter(arguments.one(Option.FORMAT.flag()).orElse(Option.defaultFormat())),
                interruption);
    }

    /**
     * Files that wait in a folder's staging area.
     *
     * @param summaries the outputs in JSON, chosen or not
     * @param obsolete files of an earlier run that are to go
     * @param superseded those that stay
     */
    record Staged(List<String> written, List<String> summaries, List<String> obsolete, List<String> superseded) {
        void commit(OutputFolder folder, Messages messages) throws IOException {
            folder.commit(obsolete);
            obsolete.forEach(name -> messages.warn(
                    "removed " + folder.resolve(name) + ", which an earlier run left and this one did not make."));
            superseded.forEach(
                    name -> messages.warn(folder.resolve(name) + " was there before and was not brought up to date."));
        }
    }

    /** Refuses now a folder that could not take the outputs. */
    void check(OutputFolder folder) throws IOException {
        folder.check(chosen.stream()
                .flatMap(output -> Stream.concat(
                        Stream.of(output.fileName(layers.extension())), output.companionNames(layers).stream()))
                .toList());
    }

    Staged stage(Map<String, Object> inputs, OutputFolder folder, Messages messages) throws IOException {
        interruption.checkCancelled();
        List<Output> outputs = command.outputs();
        Set<String> chosenKeys =
                chosen.stream().map(output -> output.parameter().key).collect(Collectors.toSet());
        Set<String> jsonKeys = outputs.stream()
                .filter(Output::isJson)
                .map(output -> output.parameter().key)
                .collect(Collectors.toCollection(LinkedHashSet::new));
        ConsoleListener listener = new ConsoleListener(
                messages, interruption, key -> chosenKeys.contains(key) || jsonKeys.contains(key), folder);
        Map<String, Object> results =
                command.factory().create(command.process()).execute(inputs, listener);
        try {
            if (listener.failure() != null) {
                throw new ProcessException(listener.failure());
            }
            interruption.checkCancelled();
            Staged staged = new Staged(
                    new ArrayList<>(),
                    jsonKeys.stream()
                            .map(results::get)
                            .filter(String.class::isInstance)
                            .map(String.class::cast)
                            .toList(),
                    new ArrayList<>(),
                    new ArrayList<>());
            for (Output output : outputs) {
                Object value = results.get(output.parameter().key);
                boolean isChosen = chosenKeys.contains(output.parameter().key);
                if (value != null && isChosen) {
                    write(output, value, folder, staged, messages);
                } else if (isChosen && !output.isLayer() && !output.isSeries()) {
                    staged.obsolete.addAll(leftovers(output.possibleFileNames(), folder));
                    staged.obsolete.addAll(leftovers(output.companionNames(layers), folder));
                    continue;
                }
                // A layer or a folder that this run did not make may be the operator's own, so it is never removed.
                staged.superseded.addAll(leftovers(output.possibleFileNames(), folder));
            }
            staged.superseded.removeAll(staged.written);
            if (staged.written.isEmpty() && chosen.size() < outputs.size()) {
                throw new InputException("With these inputs " + command.name() + " makes none of the outputs that "
                        + Option.ONLY.flag() + " names. Name others, or leave it out.");
            }
            return staged;
        } finally {
            results.values().forEach(Formats::release);
        }
    }

    private void write(Output output, Object value, OutputFolder folder, Staged staged, Messages messages)
            throws IOException {
        String name = output.fileName(layers.extension());
        messages.progress(100, "Writing " + name);
        output.write(value, folder.stage(name), layers, text -> messages.warn(name + ": " + text), interruption);
        Formats.release(value);
        staged.written.add(name);
        interruption.checkCancelled();
        for (String companion : output.companionNames(layers)) {
            if (!folder.adopt(companion)) {
                staged.obsolete.addAll(leftovers(List.of(companion), folder));
            }
        }
    }

    private static List<String> leftovers(List<String> names, OutputFolder folder) throws IOException {
        List<String> found = new ArrayList<>();
        for (String name : names) {
            if (folder.holdsLeftover(name)) {
                found.add(name);
            }
        }
        return found;
    }
}
