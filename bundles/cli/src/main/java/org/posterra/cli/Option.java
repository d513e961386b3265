package org.posterra.cli;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.posterra.core.Words;
import org.posterra.formats.Formats;
import org.posterra.formats.common.ReadOption;

/**
 * A flag, as parsing and help need it.
 *
 * @param placeholder what stands for the value in help; empty for a switch, which needs no value
 * @param facts short sentences for help, such as the unit and the default
 */
record Option(String flag, String placeholder, String description, List<String> facts, int fewest, int most) {
    static final Option OUT =
            required("--out", "DIR", "Folder for the outputs. It is made if need be; other files in it stay.");
    static final Option FORMAT = new Option(
            "--format",
            "NAME",
            "Format of the vector outputs.",
            List.of(choices(Formats.writableFormats()), byDefault(defaultFormat())),
            0,
            1);

    static final Option ONLY = optional(
            "--only",
            "NAMES",
            "The outputs to make, separated by commas and without extensions, as in mean,sd.",
            "all");
    static final Option BY = optional(
            "--by",
            "ATTRIBUTE",
            "Run once for each value of this attribute of the data, each into a subfolder, and list them all in groups.csv. A rerun skips those that are finished and unchanged.",
            "all the features together");

    static Option required(String flag, String placeholder, String description) {
        return new Option(flag, placeholder, description, List.of(), 1, 1);
    }

    static Option optional(String flag, String placeholder, String description, String defaultText) {
        return new Option(flag, placeholder, description, List.of(byDefault(defaultText)), 0, 1);
    }

    static String defaultFormat() {
        return Formats.writableFormats().get(0);
    }

    static Stream<Option> forReading() {
        return Arrays.stream(ReadOption.values())
                .map(read -> optional(read.flag(), "TEXT", read.description(), read.defaultText()));
    }

    static String choices(List<String> names) {
        return "One of: " + Words.list(names) + ".";
    }

    static String byDefault(String value) {
        return "Default: " + value + ".";
    }

    boolean isSwitch() {
        return placeholder.isEmpty();
    }

    /** The flag and its placeholder. */
    String usage() {
        return (flag + " " + placeholder).strip();
    }
}
