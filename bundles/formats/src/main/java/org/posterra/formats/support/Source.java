package org.posterra.formats.support;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.posterra.core.InputException;
import org.posterra.core.Words;
import org.posterra.formats.common.ReadOption;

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
        checkPresent();
        if (file.toFile().length() > MOST_BYTES) {
            throw error("the file is larger than the limit of 1 GiB. Remove the attributes that are not needed.");
        }
    }

    /** For a file that is read in parts, and so may be of any size. */
    public void checkPresent() {
        if (!Files.exists(file)) {
            throw new InputException("There is no file " + file + ".");
        }
        if (!Files.isRegularFile(file) || !Files.isReadable(file)) {
            throw new InputException(file + " is not a file that can be read.");
        }
        if (file.toFile().length() == 0) {
            throw error("the file is empty.");
        }
    }

    /** The file beside this one with another extension, in lower or upper case. */
    public Optional<byte[]> sidecar(String extension) throws IOException {
        for (String spelling : List.of(extension, extension.toUpperCase(Locale.ROOT))) {
            Path other = extension.equals(extension()) ? file : file.resolveSibling(stem() + "." + spelling);
            if (Files.isRegularFile(other) && Files.size(other) > 0) {
                new Source(other, options, warnings).checkReadable();
                return Optional.of(Files.readAllBytes(other));
            }
        }
        return Optional.empty();
    }

    /** A short sidecar's text, whose meaningful part is ASCII, without any byte-order mark. */
    public static String latinText(byte[] bytes) {
        return new String(bytes, StandardCharsets.ISO_8859_1).replace("\u00ef\u00bb\u00bf", "");
    }

    /** The layer that {@link ReadOption#LAYER} names, or else the only one. */
    public String chooseLayer(List<String> layers) {
        if (layers.isEmpty()) {
            throw error("the file holds no layer of features.");
        }
        Optional<String> wanted = option(ReadOption.LAYER);
        Optional<String> named = layers.stream()
                .filter(layer -> wanted.filter(layer::equalsIgnoreCase).isPresent())
                .findFirst();
        if (named.isEmpty() && layers.size() > 1) {
            throw error(wanted.map(name -> "there is no layer " + Words.quote(name) + ". ")
                            .orElse("") + "Choose one of its layers with --layer, or as " + name() + "#LAYER: "
                    + Words.list(layers) + ".");
        }
        if (named.isEmpty() && wanted.isPresent()) {
            warn("there is no layer " + Words.quote(wanted.get()) + ", so its only layer, " + Words.quote(layers.get(0))
                    + ", was read.");
        }
        return named.orElse(layers.get(0));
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
