package org.posterra.cli;

import java.io.PrintWriter;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.spi.ToolProvider;
import org.geotools.process.ProcessFactory;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferencePolicy;

/** The command line in a framework. Its service type is the JDK's, so a launcher needs none of our classes. */
@Component
public final class ServiceTool implements ToolProvider {
    @Reference(policy = ReferencePolicy.DYNAMIC)
    private final List<ProcessFactory> factories = new CopyOnWriteArrayList<>();

    @Override
    public String name() {
        return CommandLine.PROGRAM;
    }

    @Override
    public int run(PrintWriter out, PrintWriter err, String... args) {
        return new CommandLine(factories, Console.of(out, err)).run(List.of(args));
    }
}
