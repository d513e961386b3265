package org.posterra.cli;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.geotools.process.ProcessFactory;
import org.geotools.util.factory.GeoTools;
import org.posterra.core.InputException;
import org.posterra.core.Words;

/** Takes a call from its arguments to its exit status. */
final class CommandLine {
    static final String PROGRAM = "posterra";
    private static final List<String> HELP = List.of("--help", "-h", Help.ALL);

    private final Collection<ProcessFactory> factories;
    private final Console console;
    private final Map<String, String> environment;

    CommandLine(Collection<ProcessFactory> factories, Console console) {
        this(factories, console, System.getenv());
    }

    CommandLine(Collection<ProcessFactory> factories, Console console, Map<String, String> environment) {
        this.environment = environment;
        this.factories = factories;
        this.console = console;
    }

    int run(List<String> args) {
        Thread thread = Thread.currentThread();
        ClassLoader callersLoader = thread.getContextClassLoader();
        // GeoTools, ImageIO and JAI find their plug-ins through the context class loader.
        thread.setContextClassLoader(GeoTools.class.getClassLoader());
        try (Interruption interruption = new Interruption()) {
            return report(args, interruption);
        } finally {
            thread.setContextClassLoader(callersLoader);
        }
    }

    private int report(List<String> args, Interruption interruption) {
        try {
            return dispatch(args, interruption);
        } catch (IOException | RuntimeException | VirtualMachineError | LinkageError e) {
            return Failures.report(e, console::error);
        }
    }

    private int dispatch(List<String> args, Interruption interruption) throws IOException {
        Map<String, Command> commands = Command.allOf(factories);
        if (args.isEmpty()) {
            throw new InputException("No command was given.\n\n" + Help.overview(commands.values()));
        }
        String first = args.get(0);
        List<String> rest = args.subList(1, args.size());
        if (first.equals("--version")) {
            console.print(PROGRAM + " " + version());
        } else if (first.equals("help") || HELP.contains(first)) {
            console.print(rest.isEmpty() ? Help.overview(commands.values()) : help(rest.get(0), commands, args));
        } else if (rest.stream().anyMatch(HELP::contains)) {
            console.print(help(first, commands, args));
        } else if (first.equals(Description.COMMAND)) {
            Arguments.parse(first, List.of(), rest);
            console.print(Description.of(version(), commands.values()));
        } else if (first.equals(Publish.COMMAND)) {
            new Publish(console, environment).run(rest);
        } else {
            Command command = find(first, commands);
            return new Invocation(command, Arguments.parse(first, command.options(), rest), console, interruption)
                    .run();
        }
        return 0;
    }

    private static String help(String name, Map<String, Command> commands, List<String> args) {
        return switch (name) {
            case Publish.COMMAND -> Publish.help();
            case Description.COMMAND -> "Prints every command's inputs and outputs as JSON, for other programs.";
            default -> args.contains(Help.ALL) ? Help.full(find(name, commands)) : Help.brief(find(name, commands));
        };
    }

    private static Command find(String name, Map<String, Command> commands) {
        Command command = commands.get(name);
        if (command == null) {
            throw new InputException("There is no command " + Words.quote(name) + "."
                    + Words.suggestion(name, commands.keySet()) + " See " + PROGRAM + " --help.");
        }
        return command;
    }

    static String version() {
        try (InputStream text = Objects.requireNonNull(CommandLine.class.getResourceAsStream("version.txt"))) {
            return new String(text.readAllBytes(), StandardCharsets.UTF_8).strip();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
