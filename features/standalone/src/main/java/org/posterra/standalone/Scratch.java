package org.posterra.standalone;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.stream.Stream;

/** A temporary folder for one run, so that any number can run at once. */
final class Scratch {
    private Scratch() {}

    static Path deletedOnExit() throws IOException {
        Path folder = Files.createTempDirectory("posterra-");
        Runtime.getRuntime().addShutdownHook(new Thread(() -> delete(folder), "posterra-scratch"));
        return folder;
    }

    private static void delete(Path folder) {
        try (Stream<Path> files = Files.walk(folder)) {
            files.sorted(Comparator.reverseOrder()).map(Path::toFile).forEach(File::delete);
        } catch (IOException e) {
            System.err.println("warning: could not remove " + folder + ": " + e);
        }
    }
}
