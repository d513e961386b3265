package org.posterra.cli;

import java.io.PrintWriter;
import java.util.List;
import java.util.spi.ToolProvider;
import org.geotools.process.Processors;

/** The command line on a plain class path, where {@code ToolProvider.findFirst("posterra")} finds it. */
public final class ClassPathTool implements ToolProvider {
    @Override
    public String name() {
        return CommandLine.PROGRAM;
    }

    @Override
    public int run(PrintWriter out, PrintWriter err, String... args) {
        return new CommandLine(Processors.getProcessFactories(), Console.of(out, err)).run(List.of(args));
    }
}
