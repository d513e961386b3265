package org.posterra.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.geotools.data.simple.SimpleFeatureCollection;
import org.geotools.process.ProcessException;
import org.posterra.core.Words;
import org.posterra.formats.Formats;
import org.posterra.formats.common.LayerWriter;
import org.posterra.formats.common.Literals;

/** One run of a command: read the files, execute the process, write its outputs and say what was done. */
record Invocation(Command command, Arguments arguments, Console console, Interruption interruption) {
    void run() throws IOException {
        LayerWriter layers =
                Formats.layerWriter(arguments.one(Option.FORMAT.flag()).orElse(Option.defaultFormat()));
        Path out = Literals.path(
                Option.OUT.flag(), arguments.one(Option.OUT.flag()).orElseThrow());
        try (OutputFolder folder = new OutputFolder(out, inputFiles())) {
            interruption.ifUnanswered(folder::close);
            folder.check(command.outputs().stream()
                    .flatMap(output -> Stream.concat(
                            Stream.of(output.fileName(layers.extension())), output.companionNames(layers).stream()))
                    .toList());
            Map<String, Object> results = execute(readInputs());
            List<String> written = write(results, layers, folder);
            for (Output output : command.outputs()) {
                if (output.isJson() && results.get(output.parameter().key) instanceof String json) {
                    console.print(SummaryTable.of(json));
                }
            }
            written.forEach(name -> console.print("wrote " + folder.resolve(name)));
        }
    }

    private List<Path> inputFiles() {
        return command.inputs().stream()
                .filter(input -> input.kind().isFile())
                .flatMap(input ->
                        input.values(arguments).stream().map(text -> Formats.fileOf(Literals.path(input.flag(), text))))
                .toList();
    }

    private Map<String, Object> readInputs() {
        console.progress(0, "Reading the inputs");
        Map<Input, List<Object>> given = new LinkedHashMap<>();
        for (Input input : command.inputs()) {
            List<Object> values = new ArrayList<>();
            input.values(arguments).forEach(text -> values.add(input.kind().parse(input.flag(), text, console::warn)));
            if (!values.isEmpty()) {
                given.put(input, values);
            }
        }
        List<Path> layerFiles = given.values().stream()
                .flatMap(List::stream)
                .filter(Path.class::isInstance)
                .map(Path.class::cast)
                .toList();
        Iterator<SimpleFeatureCollection> layers = Formats.readLayers(
                        layerFiles, arguments.readOptions(), console::warn)
                .iterator();
        Map<String, Object> inputs = new HashMap<>();
        given.forEach((input, values) -> {
            values.replaceAll(value -> value instanceof Path ? layers.next() : value);
            inputs.put(input.parameter().key, input.most() > 1 ? values : values.get(0));
            input.namedBy().ifPresent(key -> inputs.put(key, input.names(arguments)));
        });
        command.commandLineKey()
                .ifPresent(key -> inputs.put(key, Words.shellCommand(command.name(), arguments.words())));
        return inputs;
    }

    private Map<String, Object> execute(Map<String, Object> inputs) {
        interruption.check();
        ConsoleListener listener = new ConsoleListener(console, interruption);
        Map<String, Object> results =
                command.factory().create(command.process()).execute(inputs, listener);
        if (listener.failure() != null) {
            throw new ProcessException(listener.failure());
        }
        interruption.check();
        return results;
    }

    /** Returns the names of the files written. */
    private List<String> write(Map<String, Object> results, LayerWriter layers, OutputFolder folder)
            throws IOException {
        List<String> written = new ArrayList<>();
        List<String> obsolete = new ArrayList<>();
        List<String> superseded = new ArrayList<>();
        for (Output output : command.outputs()) {
            String name = output.fileName(layers.extension());
            Object value = results.get(output.parameter().key);
            if (value != null) {
                console.progress(100, "Writing " + name);
                output.write(value, folder.stage(name), layers, text -> console.warn(name + ": " + text));
                written.add(name);
                interruption.check();
                for (String companion : output.companionNames(layers)) {
                    if (!folder.adopt(companion)) {
                        obsolete.addAll(leftovers(List.of(companion), folder));
                    }
                }
            }
            // A layer or a folder that this run did not make may be the operator's own, so it is never removed.
            (value == null && !output.isLayer() && !output.isSeries() ? obsolete : superseded)
                    .addAll(leftovers(output.possibleFileNames(), folder));
            if (value == null && !output.isLayer()) {
                obsolete.addAll(leftovers(output.companionNames(layers), folder));
            }
        }
        folder.commit(obsolete);
        superseded.removeAll(written);
        obsolete.forEach(name -> console.warn(
                "removed " + folder.resolve(name) + ", which an earlier run left and this one did not make."));
        superseded.forEach(
                name -> console.warn(folder.resolve(name) + " was there before and was not brought up to date."));
        return written;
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
