package org.posterra.model.term;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;

/** Keeps what a term makes from one set of rows, so that the several models tried on those rows can share it. */
public final class Workshop {
    private final Map<Class<?>, Object> made = new ConcurrentHashMap<>();

    /** The one thing of this type. The maker must not call this method. */
    public <T> T once(Class<T> type, Supplier<T> maker) {
        return type.cast(made.computeIfAbsent(type, key -> maker.get()));
    }
}
