package org.posterra.notices;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The licence and notice texts of a document, each once, and numbered. */
final class Texts {
    /** The folder of a standard text, for the names that POMs give its licence. */
    private static final Map<String, String> STANDARD = Map.of(
            "apache_v2", "(?i).*apache.*2\\.0.*",
            "lgpl_v2_1", "(?i)(?!.*[v -]3).*lesser general public.*",
            "epl_only_v1", "(?i).*(EPL|eclipse public).*(1\\.0|v10).*",
            "epl_only_v2", "(?i).*(EPL|eclipse public).*2\\.0.*");

    private final Jar standardTexts;
    private final Map<String, Integer> numbers = new HashMap<>();
    private final List<String> sections = new ArrayList<>();

    Texts(Jar standardTexts) {
        this.standardTexts = standardTexts;
    }

    /** Returns the text's label, such as [3]. */
    String add(Library library, String file) {
        return add(file + " in " + library.pom().coordinates(), library.jar().text(file));
    }

    private String add(String source, String original) {
        String text = original.replace("\r\n", "\n").replace('\f', '\n').stripTrailing();
        int number = numbers.computeIfAbsent(text.replaceAll("\\s+", ""), key -> sections.size() + 1);
        if (number > sections.size()) {
            sections.add("[" + number + "] " + source + "\n\n" + text + "\n");
        }
        return "[" + number + "]";
    }

    /** The label of a licence's standard text, since many jars name a licence and do not hold it. */
    Optional<String> standard(String licence) {
        return STANDARD.entrySet().stream()
                .filter(entry -> licence.matches(entry.getValue()))
                .map(entry -> "META-INF/licenses/" + entry.getKey() + "/license.txt")
                .sorted()
                .findFirst()
                .map(file ->
                        add("A standard text, as MojoHaus's license-maven-plugin has it", standardTexts.text(file)));
    }

    String all() {
        return String.join("\n" + "-".repeat(100) + "\n", sections);
    }
}
