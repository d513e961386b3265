package org.posterra.notices;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;

/** Which libraries are in an archive's jars. It goes by their code, so it finds those that a bundle embeds too. */
final class Inventory {
    private static final String OURS = "org/posterra/";
    private static final String RELOCATED = OURS + "shaded/";
    private static final Pattern BUNDLED_PACKAGE = Pattern.compile("\"[./]*node_modules/([\\w.-]+)/");

    private final List<Library> known;
    private final Map<String, List<Library>> byFingerprint = new HashMap<>();
    private final Map<String, List<Library>> byName = new HashMap<>();
    private final IdentityHashMap<Library, Set<String>> found = new IdentityHashMap<>();
    private final Set<String> unknown = new TreeSet<>();

    private Inventory(List<Library> known) {
        this.known = known;
        for (Library library : known) {
            library.jar().code().forEach(name -> {
                byName.computeIfAbsent(name, key -> new ArrayList<>()).add(library);
                byFingerprint
                        .computeIfAbsent(library.jar().fingerprint(name), key -> new ArrayList<>())
                        .add(library);
            });
        }
    }

    /** Each library with the names of the jars that hold it. Code that is neither ours nor of a known one is refused. */
    static IdentityHashMap<Library, Set<String>> of(List<Jar> shipped, List<Library> known) {
        Inventory inventory = new Inventory(known);
        shipped.forEach(jar -> jar.code().forEach(name -> inventory.trace(jar, name)));
        if (!inventory.unknown.isEmpty()) {
            throw new IllegalStateException("No known library accounts for " + String.join(", ", inventory.unknown)
                    + ". Add it, at the version that is shipped, to features/notices/pom.xml.");
        }
        return inventory.found;
    }

    private void trace(Jar jar, String name) {
        boolean relocated = name.contains(RELOCATED);
        // Relocating changes a class's bytes, so only its name is left to go by.
        List<Library> sources = relocated
                ? byName.getOrDefault(name.replace(RELOCATED, ""), List.of())
                : byFingerprint.getOrDefault(jar.fingerprint(name), List.of());
        String holder = String.valueOf(jar.file().getFileName());
        if (sources.isEmpty() && (relocated || !name.startsWith(OURS))) {
            unknown.add(name.replaceAll("/[^/]*$", "") + " in " + holder);
        }
        // A jar that merges libraries has their code too. The smallest is the original.
        sources.stream()
                .min(Comparator.comparingInt(source -> source.jar().checksums().size()))
                .ifPresent(source -> {
                    add(source, holder);
                    if (name.endsWith(".js")) {
                        traceScript(source, name.substring(name.lastIndexOf('/') + 1), holder);
                    }
                });
    }

    /** A bundled script holds other packages, which its source map names. */
    private void traceScript(Library source, String script, String holder) {
        for (String map : source.jar().matching(".*/" + Pattern.quote(script) + "\\.map")) {
            BUNDLED_PACKAGE
                    .matcher(source.jar().text(map))
                    .results()
                    .forEach(match -> known.stream()
                            .filter(library -> library.pom().artifact().equals(match.group(1)))
                            .findFirst()
                            .ifPresentOrElse(
                                    library -> add(library, holder),
                                    () -> unknown.add(match.group(1) + " in " + script)));
        }
    }

    private void add(Library library, String holder) {
        found.computeIfAbsent(library, key -> new TreeSet<>()).add(holder);
    }
}
