package org.posterra.notices;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.ZipFile;

/** A jar, with the checksum of each file in it. */
record Jar(Path file, Map<String, Long> checksums) {
    static Jar read(Path file) {
        try (ZipFile zip = new ZipFile(file.toFile())) {
            Map<String, Long> checksums = new TreeMap<>();
            zip.stream()
                    .filter(entry -> !entry.isDirectory())
                    .forEach(entry -> checksums.put(entry.getName(), entry.getCrc()));
            return new Jar(file, checksums);
        } catch (IOException e) {
            throw new UncheckedIOException("Cannot read " + file, e);
        }
    }

    /** Its classes and scripts. */
    Stream<String> code() {
        return checksums.keySet().stream()
                .filter(name -> (name.endsWith(".class") && !name.endsWith("-info.class")) || name.endsWith(".js"));
    }

    /** The same for every copy of a file, in whatever folder. */
    String fingerprint(String name) {
        return name.substring(name.lastIndexOf('/') + 1) + " " + checksums.get(name);
    }

    List<String> matching(String regex) {
        return checksums.keySet().stream()
                .filter(Pattern.compile(regex).asMatchPredicate())
                .toList();
    }

    byte[] bytes(String name) {
        try (ZipFile zip = new ZipFile(file.toFile())) {
            return zip.getInputStream(zip.getEntry(name)).readAllBytes();
        } catch (IOException e) {
            throw new UncheckedIOException("Cannot read " + name + " in " + file, e);
        }
    }

    /** Older licence files are in Latin-1. */
    String text(String name) {
        byte[] bytes = bytes(name);
        String text = new String(bytes, StandardCharsets.UTF_8);
        return text.contains("\uFFFD") ? new String(bytes, StandardCharsets.ISO_8859_1) : text;
    }
}
