package org.posterra.formats.support;

import org.jspecify.annotations.Nullable;

/** One attribute of a layer, for all its rows. */
public record Column(String name, Class<?> type, Values values) {
    /** The values by row, from 0; null where one is missing. */
    @FunctionalInterface
    public interface Values {
        @Nullable
        Object at(int row);
    }
}
