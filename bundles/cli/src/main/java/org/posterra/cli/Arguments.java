package org.posterra.cli;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.posterra.core.InputException;
import org.posterra.core.Words;
import org.posterra.formats.common.ReadOption;

/** The texts given to each flag of a call, checked against the flags that its command has. */
record Arguments(Map<String, List<String>> byFlag, List<String> words) {
    static Arguments parse(String command, List<Option> allowed, List<String> words) {
        Map<String, Option> options = allowed.stream()
                .collect(Collectors.toMap(Option::flag, Function.identity(), (one, other) -> {
                    throw new InputException(
                            "The option name " + one.flag()
                                    + " is taken: the command line has its own. Remove the jar of the plug-in that declares it, or rename the option.");
                }));
        String seeHelp = " See " + CommandLine.PROGRAM + " " + command + " --help.";
        Map<String, List<String>> byFlag = new HashMap<>();
        Deque<String> rest = new ArrayDeque<>(words);
        while (!rest.isEmpty()) {
            String[] flagAndValue = rest.pop().split("=", 2);
            Option option = options.get(flagAndValue[0]);
            if (option == null) {
                throw new InputException(unknown(flagAndValue[0], command, options) + seeHelp);
            }
            String value = flagAndValue.length > 1 ? flagAndValue[1] : takeValue(option, rest);
            byFlag.computeIfAbsent(option.flag(), flag -> new ArrayList<>()).add(value);
        }
        Arguments arguments = new Arguments(byFlag, words);
        arguments.checkCounts(command, allowed, seeHelp);
        return arguments;
    }

    List<String> all(String flag) {
        return byFlag.getOrDefault(flag, List.of());
    }

    Optional<String> one(String flag) {
        return all(flag).stream().findFirst();
    }

    Map<ReadOption, String> readOptions() {
        Map<ReadOption, String> options = new EnumMap<>(ReadOption.class);
        for (ReadOption option : ReadOption.values()) {
            one(option.flag()).ifPresent(value -> options.put(option, value));
        }
        return options;
    }

    private static String takeValue(Option option, Deque<String> rest) {
        if (!rest.isEmpty() && !rest.getFirst().startsWith("--")) {
            return rest.pop();
        }
        if (option.isSwitch()) {
            return "true";
        }
        throw new InputException(option.flag() + " needs a value: " + option.usage() + ".");
    }

    private static String unknown(String word, String command, Map<String, Option> options) {
        if (!word.startsWith("-")) {
            return Words.quote(word) + " follows no option. Put quotes around a value that holds spaces.";
        }
        return command + " has no option " + Words.quote(word) + "."
                + Words.suggestion(word, options.keySet().stream().sorted().toList());
    }

    private void checkCounts(String command, List<Option> allowed, String seeHelp) {
        List<String> absent = new ArrayList<>();
        for (Option option : allowed) {
            int given = all(option.flag()).size();
            if (given > option.most()) {
                throw new InputException(option.flag() + " is given " + given + " times; it takes at most "
                        + Words.count(option.most(), "value") + ".");
            }
            if (given < option.fewest()) {
                absent.add(option.usage() + (option.fewest() > 1 ? " at least " + option.fewest() + " times" : ""));
            }
        }
        if (!absent.isEmpty()) {
            throw new InputException(command + " needs " + String.join(" and ", absent) + "." + seeHelp);
        }
    }
}
