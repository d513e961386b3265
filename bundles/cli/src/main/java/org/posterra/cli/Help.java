package org.posterra.cli;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.geotools.api.data.Parameter;
import org.posterra.formats.ports.Metadata;

/** The texts of {@code --help}. */
final class Help {
    static final String ALL = "--help-all";

    private static final int WIDTH = 100;
    private static final int TERM_WIDTH = 26;

    private Help() {}

    static String overview(Collection<Command> commands) {
        return """
                Posterra: Bayesian spatial models as GIS processes.

                Usage: posterra COMMAND [OPTIONS] --out DIR
                       posterra COMMAND --help      (or --help-all, for every option)
                       posterra serve [OPTIONS]     (the same commands as WPS, OGC API and a web page)
                       posterra publish [OPTIONS]   (sends a result folder to GeoServer)
                       posterra describe            (the commands as JSON, for other programs)
                       posterra --version

                Commands:
                """
                + commands.stream()
                        .map(command -> entry(command.name(), command.title()))
                        .collect(Collectors.joining())
                + "\nExit status: 0 done, 2 the input or the call is wrong, 1 anything else.";
    }

    /** The inputs that most users need. */
    static String brief(Command command) {
        List<Input> inputs = command.inputs();
        List<Parameter<?>> all =
                inputs.stream().<Parameter<?>>map(Input::parameter).toList();
        List<Input> common = inputs.stream()
                .filter(input -> Metadata.isCommon(input.parameter(), all))
                .toList();
        if (common.size() == inputs.size()) {
            return full(command);
        }
        return String.join(
                "\n",
                opening(command),
                "Main options:\n" + entries(Stream.concat(common.stream().map(Input::option), Stream.of(Option.OUT))),
                "Example:\n" + example(command),
                "For " + (command.options().size() - common.size() - 1) + " more options, and the outputs: "
                        + call(command) + " " + ALL + "\n");
    }

    /** Every option under its heading, and the outputs. */
    static String full(Command command) {
        Map<String, List<Option>> sections = new LinkedHashMap<>();
        for (Input input : command.inputs()) {
            sections.computeIfAbsent(
                            Metadata.HEADING.of(input.parameter()).orElse("Inputs"), heading -> new ArrayList<>())
                    .add(input.option());
        }
        sections.computeIfAbsent("Files", heading -> new ArrayList<>()).addAll(command.fileOptions());
        List<String> parts = new ArrayList<>(List.of(opening(command)));
        sections.forEach((heading, options) -> parts.add(heading + ":\n" + entries(options.stream())));
        parts.add("Outputs:\n" + command.outputs().stream().map(Help::entry).collect(Collectors.joining()));
        parts.add("Example:\n" + example(command));
        return String.join("\n", parts);
    }

    /** For a command that is no process. */
    static String of(String name, String title, List<Option> options) {
        return title + "\n\nUsage: " + CommandLine.PROGRAM + " " + name + " OPTIONS\n\n" + entries(options.stream());
    }

    private static String call(Command command) {
        return CommandLine.PROGRAM + " " + command.name();
    }

    private static String opening(Command command) {
        String required = command.options().stream()
                .filter(option -> option.fewest() > 0)
                .map(Option::usage)
                .collect(Collectors.joining(" "));
        return String.join(
                "\n",
                wrapped(words(command.title()), "", "", "\n"),
                "Usage: " + call(command) + " " + required + " [OPTIONS]\n",
                wrapped(words(command.description()), "", "", "\n"));
    }

    private static String example(Command command) {
        List<String> parts = new ArrayList<>(List.of(call(command)));
        for (Input input : command.inputs()) {
            Metadata.EXAMPLE.of(input.parameter()).ifPresent(value -> parts.add(input.flag() + " " + quoted(value)));
        }
        parts.add(Option.OUT.flag() + " out");
        return wrapped(parts, "  ", "    ", " \\\n");
    }

    /** As a POSIX shell needs it. */
    private static String quoted(String value) {
        return value.matches("[\\w./:,=+-]+") ? value : "'" + value.replace("'", "'\\''") + "'";
    }

    private static String entries(Stream<Option> options) {
        return options.map(Help::entry).collect(Collectors.joining());
    }

    private static String entry(Option option) {
        List<String> sentences = new ArrayList<>(List.of(sentence(option.description())));
        sentences.addAll(option.facts());
        if (option.fewest() > 0) {
            sentences.add("Required.");
        }
        if (option.most() > 1) {
            sentences.add("Repeatable.");
        }
        return entry(option.usage(), String.join(" ", sentences));
    }

    private static String entry(Output output) {
        return entry(output.fileName(Option.defaultFormat()), sentence(String.valueOf(output.parameter().description)));
    }

    private static String entry(String term, String meaning) {
        String indent = " ".repeat(TERM_WIDTH);
        String start = "  " + term + "  ";
        return start.length() > TERM_WIDTH
                ? "  " + term + "\n" + wrapped(words(meaning), indent, indent, "\n")
                : wrapped(words(meaning), start + indent.substring(start.length()), indent, "\n");
    }

    private static String sentence(String text) {
        return text.endsWith(".") ? text : text + ".";
    }

    private static List<String> words(String text) {
        return List.of(text.strip().split("\\s+", -1));
    }

    private static String wrapped(List<String> words, String start, String indent, String lineBreak) {
        StringBuilder text = new StringBuilder(start).append(words.get(0));
        int column = text.length();
        for (String word : words.subList(1, words.size())) {
            boolean fits = column + word.length() + lineBreak.length() <= WIDTH;
            text.append(fits ? " " : lineBreak + indent).append(word);
            column = (fits ? column + 1 : indent.length()) + word.length();
        }
        return text.append('\n').toString();
    }
}
