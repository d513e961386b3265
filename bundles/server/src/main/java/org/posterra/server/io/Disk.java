package org.posterra.server.io;

import java.nio.file.Path;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Tells a full disk from other faults. */
public final class Disk {
    /** The HTTP status "Insufficient Storage". */
    public static final int STATUS = 507;

    public static final String FULL =
            "The server's disk is full. Dismiss jobs whose results are no longer needed, or ask the operator to free space.";

    /** With less than this even a worker may fail to start. */
    private static final long LEAST_FREE_BYTES = 4 << 20;

    private static final int LONGEST_CAUSE_CHAIN = 50;
    private static final Pattern NO_SPACE =
            Pattern.compile("No space left on device|Disk quota exceeded|not enough space on the disk|SQLITE_FULL");

    private Disk() {}

    public static boolean isFull(Path folder) {
        // A file system that cannot tell has a size of zero.
        return folder.toFile().getTotalSpace() > 0 && folder.toFile().getUsableSpace() < LEAST_FREE_BYTES;
    }

    /** A writer that failed may have freed its space again, so its words count too. */
    public static boolean explains(Throwable failure, Path folder) {
        return causes(failure)
                        .anyMatch(cause -> NO_SPACE.matcher(String.valueOf(cause.getMessage()))
                                .find())
                || isFull(folder);
    }

    /** A failure and what lies behind it. */
    public static Stream<Throwable> causes(Throwable failure) {
        return Stream.iterate(failure, Objects::nonNull, Throwable::getCause).limit(LONGEST_CAUSE_CHAIN);
    }
}
