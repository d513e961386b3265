package org.posterra.cli;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;
import org.posterra.core.InputException;

/**
 * The {@code --out} folder, which gets all of a call's files or none. They are written to a hidden folder inside it,
 * so on the same file system, and renamed into place together. Closing may happen on another thread.
 */
final class OutputFolder implements AutoCloseable {
    private static final String STAGING_PREFIX = ".posterra-";

    private final Path folder;
    private final List<Path> inputs;
    private final Deque<Path> madeFolders = new ArrayDeque<>();
    private final List<String> staged = new ArrayList<>();
    private @Nullable Path staging;
    private boolean closed;

    OutputFolder(Path folder, List<Path> inputs) {
        this.folder = folder;
        this.inputs = inputs;
    }

    Path resolve(String name) {
        return folder.resolve(name);
    }

    /** Refuses now what would fail, or destroy an input, after the work is done. Leaves nothing behind. */
    void check(List<String> names) throws IOException {
        Path existing = folder.toAbsolutePath();
        while (!Files.exists(existing, NOFOLLOW_LINKS) && existing.getParent() != null) {
            existing = existing.getParent();
        }
        if (!Files.isDirectory(existing)) {
            throw new InputException("--out needs a folder, but " + existing + " is not one.");
        }
        try {
            // Permission bits do not tell of read-only mounts, so try.
            Files.delete(Files.createTempDirectory(existing, STAGING_PREFIX));
        } catch (IOException e) {
            throw new InputException("--out needs a folder that can be written to, and " + existing + " cannot.", e);
        }
        for (String name : names) {
            if (isInput(name)) {
                throw new InputException("The output " + resolve(name)
                        + " would overwrite an input of this call. Choose another --out.");
            }
            // An output with no extension is itself a folder.
            if (Files.isDirectory(resolve(name)) && name.contains(".")) {
                throw new InputException("A folder is in the way of the output " + resolve(name) + ".");
            }
        }
    }

    /** Whether there is a file of this name that the call does not read. */
    boolean holdsLeftover(String name) throws IOException {
        return (name.contains(".") ? Files.isRegularFile(resolve(name)) : Files.isDirectory(resolve(name)))
                && !isInput(name);
    }

    /** Where to write the file that {@link #commit} will give this name. */
    synchronized Path stage(String name) throws IOException {
        staged.add(name);
        return staging().resolve(name);
    }

    /** Stages a file that a writer has put beside a staged one; false if there is none. */
    synchronized boolean adopt(String name) throws IOException {
        return Files.exists(staging().resolve(name)) && staged.add(name);
    }

    /** Puts the staged files in place and removes the obsolete ones, or leaves the folder as it was. */
    synchronized void commit(List<String> obsolete) throws IOException {
        Path replaced = Files.createTempDirectory(staging(), "replaced");
        Deque<Map.Entry<Path, Path>> moves = new ArrayDeque<>();
        try {
            // The old files go first, so that even a killed run never leaves old beside new.
            for (List<String> names : List.of(obsolete, staged)) {
                for (String name : names) {
                    if (Files.exists(resolve(name), NOFOLLOW_LINKS)) {
                        move(resolve(name), replaced.resolve(name), moves);
                    }
                }
            }
            for (String name : staged) {
                move(staging().resolve(name), resolve(name), moves);
            }
        } catch (IOException e) {
            for (Map.Entry<Path, Path> move : moves) {
                Files.move(move.getValue(), move.getKey(), ATOMIC_MOVE);
            }
            throw e;
        }
        madeFolders.clear();
    }

    /** Removes what was not committed, and the folders made for it. */
    @Override
    public synchronized void close() {
        closed = true;
        if (staging != null) {
            deleteTree(staging.toFile());
        }
        // This fails, as it should, on a folder where another run has since put something.
        madeFolders.forEach(made -> made.toFile().delete());
    }

    /** The hidden folder, which is made when first asked for. */
    synchronized Path staging() throws IOException {
        if (closed) {
            throw new CancellationException();
        }
        if (staging == null) {
            makeFolder(folder.toAbsolutePath());
            staging = Files.createTempDirectory(folder, STAGING_PREFIX);
        }
        return staging;
    }

    private void makeFolder(@Nullable Path path) throws IOException {
        if (path == null || Files.exists(path)) {
            return;
        }
        makeFolder(path.getParent());
        if (!Files.exists(path)) {
            Files.createDirectories(path);
            madeFolders.push(path);
        }
    }

    private boolean isInput(String name) throws IOException {
        // Normalising sees through a path such as new/../data, which leads nowhere until new is made.
        for (Path output : List.of(resolve(name), resolve(name).normalize())) {
            for (Path input : inputs) {
                if (Files.exists(output)
                        && Files.exists(input)
                        && (Files.isSameFile(output, input)
                                || (!name.contains(".") && input.toRealPath().startsWith(output.toRealPath())))) {
                    return true;
                }
            }
        }
        return false;
    }

    private static void move(Path from, Path to, Deque<Map.Entry<Path, Path>> moves) throws IOException {
        Files.move(from, to, ATOMIC_MOVE);
        moves.push(Map.entry(from, to));
    }

    private static void deleteTree(File file) {
        File[] children = Files.isSymbolicLink(file.toPath()) ? null : file.listFiles();
        for (File child : children == null ? new File[0] : children) {
            deleteTree(child);
        }
        file.delete();
    }
}
