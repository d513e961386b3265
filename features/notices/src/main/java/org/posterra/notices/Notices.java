package org.posterra.notices;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/** Writes the third-party notices of one archive. */
public final class Notices {
    private static final String INTRODUCTION = """
            This lists the third-party work in this archive. The build found each library by its code, and took its licence from
            its own POM and jar. Numbers in brackets lead to the texts at the end; where a library has none, its jar holds
            no text and only the licence's name is known. Nothing here is a licence for Posterra itself.
            """;

    private final Path repository;
    private final Texts texts;
    private final Set<String> unestablished = new TreeSet<>();

    private Notices(Path repository, Jar standardTexts) {
        this.repository = repository;
        this.texts = new Texts(standardTexts);
    }

    /**
     * Takes the file to write, the folder of statements, the local repository, the path of the shipped jars, that of the
     * known libraries, and a jar of standard licence texts.
     */
    public static void main(String[] args) throws IOException {
        Path repository = Path.of(args[2]);
        List<Jar> shipped = files(args[3]).map(Jar::read).toList();
        List<Library> known = files(args[4])
                .flatMap(file -> Library.at(file, repository).stream())
                .toList();
        Files.writeString(
                Path.of(args[0]),
                new Notices(repository, Jar.read(Path.of(args[5])))
                        .of(Inventory.of(shipped, known), statements(Path.of(args[1]), shipped)));
    }

    private static Stream<Path> files(String path) {
        return Arrays.stream(path.strip().split(File.pathSeparator, -1))
                .filter(file -> !file.isEmpty())
                .map(Path::of)
                .distinct();
    }

    /** For work that has no metadata. A statement's first line matches the names of the files that it is about. */
    private static String statements(Path folder, List<Jar> shipped) throws IOException {
        List<String> statements = new ArrayList<>();
        try (Stream<Path> files = Files.list(folder)) {
            for (Path file : files.sorted().toList()) {
                String[] subjectAndText = Files.readString(file).split("\\R", 2);
                if (shipped.stream()
                        .anyMatch(jar -> !jar.matching(subjectAndText[0]).isEmpty())) {
                    statements.add(subjectAndText[1]);
                }
            }
        }
        return String.join("\n", statements);
    }

    private String of(Map<Library, Set<String>> found, String statements) {
        List<Library> libraries = found.keySet().stream()
                .sorted(Comparator.comparing(library -> library.pom().coordinates()))
                .toList();
        List<String> listed =
                libraries.stream().map(library -> library.pom().coordinates()).toList();
        List<String> entries = libraries.stream()
                .map(library -> entry(library, found.getOrDefault(library, Set.of()), listed))
                .toList();
        return String.join(
                "\n\n",
                section("Third-party notices", INTRODUCTION),
                section("Work with no metadata of its own", statements),
                section(
                        "Not established",
                        unestablished.isEmpty()
                                ? "Every library's POM names its licence.\n"
                                : "No POM that the build can reach names a licence for these. Ask their projects before you pass them on.\n\n"
                                        + String.join("", unestablished)),
                section("Libraries", String.join("\n", entries)),
                section("Texts", texts.all()));
    }

    private String entry(Library library, Set<String> holders, List<String> listed) {
        StringBuilder entry = new StringBuilder(library.pom().coordinates() + "\n");
        if (!library.pom().home().isEmpty()) {
            entry.append("  From: ").append(library.pom().home()).append('\n');
        }
        entry.append("  In: ").append(String.join(", ", holders)).append('\n');
        entry.append(licences(library.pom(), "  "));
        for (String file : library.legalFiles()) {
            entry.append("  Its file ")
                    .append(file)
                    .append(": ")
                    .append(texts.add(library, file))
                    .append('\n');
        }
        for (Pom part : library.embeddedPoms(repository)) {
            if (!listed.contains(part.coordinates())) {
                entry.append("  Holds ").append(part.coordinates()).append('\n').append(licences(part, "    "));
            }
        }
        return entry.toString();
    }

    private String licences(Pom pom, String indent) {
        if (pom.licences().isEmpty()) {
            unestablished.add("  " + pom.coordinates() + "\n");
            return indent + "Licence: not established\n";
        }
        StringBuilder lines = new StringBuilder();
        for (String licence : pom.licences()) {
            lines.append(indent).append("Licence: ").append(licence);
            texts.standard(licence).ifPresent(label -> lines.append(' ').append(label));
            lines.append('\n');
        }
        return lines.toString();
    }

    private static String section(String title, String body) {
        return title + "\n" + "=".repeat(title.length()) + "\n\n" + body;
    }
}
