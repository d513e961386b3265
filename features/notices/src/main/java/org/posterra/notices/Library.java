package org.posterra.notices;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** A third party's jar, as it was published. */
record Library(Jar jar, Pom pom) {
    private static final String LEGAL_FILE =
            "(?i)(.*/)?((?:[^/]*[-_])?(licen[sc]e|notice|lic|copying)(\\.(?!class$|properties$|xsd$)\\w+)?|about\\.html|dependencies)";

    /** Empty for anything but a third party's jar in a local repository, where its POM is beside it. */
    static Optional<Library> at(Path file, Path repository) {
        Path pom = Path.of(file.toString().replaceAll("\\.jar$", ".pom"));
        return Optional.of(pom)
                .filter(beside -> !beside.equals(file) && Files.exists(beside))
                .map(beside -> Pom.read(beside, repository))
                .filter(read -> !read.coordinates().startsWith("org.posterra:"))
                .map(read -> new Library(Jar.read(file), read));
    }

    List<String> legalFiles() {
        return jar.matching(LEGAL_FILE);
    }

    /** The POMs of itself and of what was merged into it. */
    List<Pom> embeddedPoms(Path repository) {
        return jar.matching("META-INF/maven/.*/pom\\.xml").stream()
                .map(name -> Pom.parse(jar.bytes(name), repository))
                .toList();
    }
}
