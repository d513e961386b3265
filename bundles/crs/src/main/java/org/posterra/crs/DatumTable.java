package org.posterra.crs;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** One of the tables that {@code src/build/datums.py} makes: lines of words, each beginning with an EPSG code. */
final class DatumTable {
    private DatumTable() {}

    /** The lines that pass a test, split into words. */
    static Stream<String[]> rows(String file, Predicate<String> wanted) {
        try (InputStream in = Objects.requireNonNull(DatumTable.class.getResourceAsStream(file))) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8)
                    .lines()
                    .filter(line -> !line.startsWith("#") && wanted.test(line))
                    .map(line -> line.split(" ", -1));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
