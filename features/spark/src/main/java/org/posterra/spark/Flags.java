package org.posterra.spark;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.posterra.core.InputException;
import org.posterra.core.Words;

/** A job's options, by the names of the inputs that they stand for. The job takes its own, and the process gets the rest. */
final class Flags {
    private static final Pattern HYPHEN = Pattern.compile("-(\\w)");

    private final Map<String, List<String>> values = new LinkedHashMap<>();

    Flags(List<String> words) {
        for (int k = 0; k < words.size(); k++) {
            if (!words.get(k).startsWith("--")) {
                throw new InputException(
                        Words.quote(words.get(k)) + " follows no option. Put quotes around a value that holds spaces.");
            }
            String[] parts = words.get(k).substring(2).split("=", 2);
            boolean follows = k + 1 < words.size() && !words.get(k + 1).startsWith("--");
            values.computeIfAbsent(
                            HYPHEN.matcher(parts[0])
                                    .replaceAll(found -> found.group(1).toUpperCase(Locale.ROOT)),
                            name -> new ArrayList<>())
                    .add(parts.length > 1 ? parts[1] : follows ? words.get(++k) : "true");
        }
    }

    Optional<String> take(String name) {
        List<String> given = values.remove(name);
        if (given != null && given.size() > 1) {
            throw new InputException("--" + name + " is given " + given.size() + " times; it takes one value.");
        }
        return Optional.ofNullable(given).map(one -> one.get(0));
    }

    String need(String name) {
        return take(name).orElseThrow(() -> new InputException("This job needs --" + name + "."));
    }

    Map<String, List<String>> rest() {
        return values;
    }
}
