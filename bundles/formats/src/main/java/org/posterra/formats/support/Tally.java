package org.posterra.formats.support;

import org.posterra.core.Words;

/** Counts one kind of repair and remembers where it was first made, so that one warning covers them all. */
public final class Tally {
    private long count;
    private long firstLine;

    public void add(long line) {
        if (count++ == 0) {
            firstLine = line;
        }
    }

    public void setTo(Tally other) {
        count = other.count;
        firstLine = other.firstLine;
    }

    /** Warns if anything was counted. The {@code %s} of {@code message} becomes, say, "3 rows (first at line 7)". */
    public void report(Source source, String noun, String message) {
        if (count > 0) {
            String place = (count == 1 ? " (line " : " (first at line ") + firstLine + ")";
            source.warn(message.formatted(Words.count(count, noun) + place));
        }
    }
}
