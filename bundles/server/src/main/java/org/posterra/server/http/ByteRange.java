package org.posterra.server.http;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The part of a file that a Range header asks for, from {@code start} to just before {@code end}. */
record ByteRange(long start, long end) {
    private static final Pattern ONE = Pattern.compile("(?i)bytes=(?:([0-9]{1,18})-([0-9]{0,18})|-([0-9]{1,18}))");

    /** Empty for several ranges or a faulty one, which HTTP lets a server answer with the whole. */
    static Optional<ByteRange> of(String header, long size) {
        Matcher range = ONE.matcher(header.strip());
        if (!range.matches()) {
            return Optional.empty();
        }
        if (range.group(3) != null) {
            return Optional.of(new ByteRange(Math.max(0, size - Long.parseLong(range.group(3))), size));
        }
        long start = Long.parseLong(range.group(1));
        long end = range.group(2).isEmpty() ? Long.MAX_VALUE : Long.parseLong(range.group(2)) + 1;
        return end <= start ? Optional.empty() : Optional.of(new ByteRange(start, Math.min(size, end)));
    }
}
