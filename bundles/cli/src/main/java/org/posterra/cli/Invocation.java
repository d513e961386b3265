package org.posterra.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.geotools.data.simple.SimpleFeatureCollection;
import org.posterra.core.Words;
import org.posterra.formats.Formats;
import org.posterra.formats.common.Literals;

/** One run of a command: read the files, deliver the outputs and say what was done. */
record Invocation(Command command, Arguments arguments, Console console, Interruption interruption) {
    /** Returns the exit status. */
    int run() throws IOException {
        Path out = Literals.path(
                Option.OUT.flag(), arguments.one(Option.OUT.flag()).orElseThrow());
        Delivery delivery = Delivery.of(command, arguments, interruption);
        try (OutputFolder folder = new OutputFolder(out, inputFiles())) {
            interruption.open().add(folder);
            Optional<String> by = command.given(Option.BY, arguments);
            if (by.isPresent()) {
                folder.check(List.of(Groups.TABLE));
                return new Groups(this, delivery, folder, by.get(), readInputs()).run();
            }
            delivery.check(folder);
            Delivery.Staged staged = delivery.stage(readInputs(), folder, console);
            staged.commit(folder, console);
            staged.summaries().forEach(json -> console.print(SummaryTable.of(json)));
            staged.written().forEach(name -> console.print("wrote " + folder.resolve(name)));
            return 0;
        }
    }

    List<Path> inputFiles() {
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
}
