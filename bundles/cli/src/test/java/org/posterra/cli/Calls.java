package org.posterra.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.geotools.process.Process;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** Runs the command line over a {@link FakeFactory}, in a fresh folder that holds one table. */
abstract class Calls {
    static final String TABLE = "x,y,n\n1,2,3\n";

    @TempDir
    Path folder;

    Path data;
    Path out;
    boolean terminal;
    final Map<String, String> environment = new HashMap<>();
    final Map<String, Object> received = new HashMap<>();
    final Map<String, Object> results = new HashMap<>(Map.of("summary", "{}"));
    Process work = (inputs, listener) -> {
        received.putAll(inputs);
        results.putIfAbsent("copy", inputs.get("data"));
        return results;
    };

    record Result(int status, String out, String err) {}

    @BeforeEach
    void saveTable() throws IOException {
        data = Files.writeString(folder.resolve("sites.csv"), TABLE);
        out = folder.resolve("new/out");
    }

    Result call(String... words) {
        StringWriter printed = new StringWriter();
        StringWriter errors = new StringWriter();
        Console console = new Console(new PrintWriter(printed), new PrintWriter(errors), terminal, environment);
        int status = new CommandLine(List.of(new FakeFactory(work)), console, environment).run(List.of(words));
        return new Result(status, printed.toString(), errors.toString());
    }

    /** A valid call of copy-layer, and then these words. */
    Result copy(String... words) {
        return call(Stream.concat(Stream.of("copy-layer", "--data", data.toString(), "--out=" + out), Stream.of(words))
                .toArray(String[]::new));
    }

    static List<String> namesIn(Path directory) {
        return List.of(directory.toFile().list());
    }
}
