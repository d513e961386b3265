package org.posterra.server.io;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.stream.Stream;

/** The folders of jobs. */
public final class Folders {
    private static final Logger LOG = Logger.getLogger(Folders.class.getName());

    private Folders() {}

    public static List<Path> list(Path folder) throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            return files.sorted().toList();
        }
    }

    /** The bytes in a file, or in all the files below a folder; zero if there is none. */
    public static long size(Path path) {
        File[] children = path.toFile().listFiles();
        return children == null
                ? path.toFile().length()
                : Stream.of(children).mapToLong(child -> size(child.toPath())).sum();
    }

    /** False, as soon as it is known, if the stream has more bytes than that. */
    public static boolean saveAtMost(InputStream in, Path file, long mostBytes, Pace pace) throws IOException {
        try (OutputStream out = Files.newOutputStream(file)) {
            byte[] buffer = new byte[1 << 16];
            long total = 0;
            for (int read = in.read(buffer); read >= 0; read = in.read(buffer)) {
                total += read;
                pace.moved(read);
                if (total > mostBytes) {
                    return false;
                }
                out.write(buffer, 0, read);
            }
            return true;
        }
    }

    /** As far as it can: what stays behind is in nobody's way. */
    public static void delete(Path path) {
        try {
            if (Files.isDirectory(path, LinkOption.NOFOLLOW_LINKS)) {
                list(path).forEach(Folders::delete);
            }
            Files.deleteIfExists(path);
        } catch (IOException e) {
            LOG.log(Level.FINE, "Could not remove " + path, e);
        }
    }

    /** Waits until a folder and all in it would survive a power cut. */
    public static void flushTree(Path path) throws IOException {
        if (Files.isDirectory(path)) {
            for (Path child : list(path)) {
                flushTree(child);
            }
            flushEntries(path);
        } else {
            try (FileChannel file = FileChannel.open(path, StandardOpenOption.WRITE)) {
                file.force(true);
            }
        }
    }

    /** The same for a folder's list of names. */
    public static void flushEntries(Path folder) {
        try (FileChannel entries = FileChannel.open(folder)) {
            entries.force(true);
        } catch (IOException e) {
            LOG.log(Level.FINE, "This system cannot flush a folder, as Windows cannot", e);
        }
    }
}
