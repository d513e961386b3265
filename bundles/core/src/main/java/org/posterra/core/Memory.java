package org.posterra.core;

/** Refuses, before it starts, work that could only end by running out of memory. */
@Internal
public final class Memory {
    private static final double MIB = 1 << 20;

    private Memory() {}

    /** Throws {@link InputException} if {@code work} needs more bytes than the heap can ever hold. */
    public static void require(double bytes, String work, String remedy) {
        long heap = Runtime.getRuntime().maxMemory();
        if (bytes > heap) {
            long advised = (long) Math.ceil(1.5 * bytes / MIB / 1024);
            throw new InputException(work + " needs about " + Words.number(bytes / MIB)
                    + " MiB of memory, and Java has " + Words.number(heap / MIB) + " MiB. Give it more (JAVA_OPTS=-Xmx"
                    + advised + "g), or " + remedy + ".");
        }
    }
}
