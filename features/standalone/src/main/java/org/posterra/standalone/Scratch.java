package org.posterra.standalone;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.File;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.UserPrincipal;
import java.util.stream.Stream;

/** A temporary folder for one run, so that any number can run at once. The run holds a lock in it while it lives. */
final class Scratch {
    private static final String PREFIX = "posterra-";
    private static final String LOCK = "in-use";

    private Scratch() {}

    /** Also removes the folders that this user's killed runs left behind. */
    static Path deletedOnExit() throws IOException {
        Path folder = Files.createTempDirectory(PREFIX);
        FileChannel held = FileChannel.open(folder.resolve(LOCK), CREATE_NEW, WRITE);
        Runtime.getRuntime().addShutdownHook(new Thread(() -> release(held, folder), "posterra-scratch"));
        try (DirectoryStream<Path> all = Files.newDirectoryStream(folder.resolveSibling(""), PREFIX + "[0-9]*")) {
            // The byte says that the lock has been taken, so no folder is removed while it is being made.
            held.lock();
            held.write(ByteBuffer.allocate(1));
            for (Path other : all) {
                if (!other.equals(folder) && isAbandoned(other, Files.getOwner(folder))) {
                    delete(other);
                }
            }
        } catch (IOException | DirectoryIteratorException e) {
            // Where there are no locks, or no listing, nothing is cleaned up.
        }
        return folder;
    }

    private static boolean isAbandoned(Path folder, UserPrincipal user) {
        try {
            if (!Files.isDirectory(folder, NOFOLLOW_LINKS)
                    || !Files.getOwner(folder).equals(user)) {
                return false;
            }
            try (FileChannel lock = FileChannel.open(folder.resolve(LOCK), WRITE)) {
                return lock.size() > 0 && lock.tryLock() != null;
            }
        } catch (IOException e) {
            return false;
        }
    }

    private static void release(FileChannel held, Path folder) {
        try {
            held.close();
        } catch (IOException e) {
            // The lock ends with the JVM.
        }
        delete(folder);
    }

    /** As far as it can: another run may be removing the same files. */
    private static void delete(Path path) {
        File[] children =
                Files.isDirectory(path, NOFOLLOW_LINKS) ? path.toFile().listFiles() : null;
        if (children != null) {
            Stream.of(children).map(File::toPath).forEach(Scratch::delete);
        }
        path.toFile().delete();
    }
}
