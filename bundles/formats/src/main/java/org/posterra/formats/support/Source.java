package org.posterra.formats.support;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.posterra.core.InputException;
import org.posterra.formats.ReadOption;

/** A file being read, with the operator's options and the place for what is said about it. */
public record Source(Path file, Map<ReadOption, String> options, Consumer<String> warnings) {
    private static final long MOST_BYTES = 1L << 30;
    private static final int MOST_ATTRIBUTES = 10_000;
    private static final long MOST_CELLS = 200_000_000;

    public Optional<String> option(ReadOption option) {
        return Optional.ofNullable(options.get(option));
    }

    /** The file's name without its extension. */
    public String stem() {
        int dot = name().lastIndexOf('.');
        return dot > 0 ? name().substring(0, dot) : name();
    }

    /** In lower case; empty if there is none. */
    public String extension() {
        int dot = name().lastIndexOf('.');
        return dot < 0 ? "" : name().substring(dot + 1).toLowerCase(Locale.ROOT);
    }

    public void warn(String text) {
        warnings.accept(name() + ": " + text);
    }

    public InputException error(String text) {
        return new InputException(name() + ": " + text);
    }

    public InputException error(long line, String text) {
        return new InputException(name() + ", line " + line + ": " + text);
    }

    public InputException unreadable(IOException cause) {
        return new InputException("Cannot read " + file + ": " + cause.getMessage(), cause);
    }

    /** Refuses what is absent, not a plain file, empty or too large, without reading any of it. */
    public void checkReadable() {
        if (!Files.exists(file)) {
            throw new InputException("There is no file " + file + ".");
        }
        if (!Files.isRegularFile(file) || !Files.isReadable(file)) {
            throw new InputException(file + " is not a file that can be read.");
        }
        long bytes = file.toFile().length();
        if (bytes == 0) {
            throw error("the file is empty.");
        }
        if (bytes > MOST_BYTES) {
            throw error("the file is larger than the limit of 1 GiB. Remove the attributes that are not needed.");
        }
    }

    /** Missing values take memory but no room in a file, so its size alone does not bound the table's. */
    public void checkTableSize(long rows, int attributes) {
        if (attributes > MOST_ATTRIBUTES || rows * attributes > MOST_CELLS) {
            throw error("the table passes the limit of " + MOST_ATTRIBUTES + " attributes or " + MOST_CELLS
                    + " cells. Remove the attributes that are not needed.");
        }
    }

    private String name() {
        return String.valueOf(file.getFileName());
    }
}
