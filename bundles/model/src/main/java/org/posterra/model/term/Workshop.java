package org.posterra.model.term;

import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.posterra.core.Internal;

/** Keeps what a term makes from one set of rows, so that the several models tried on those rows can share it. */
public final class Workshop {
    private final Map<Class<?>, Object> made = new ConcurrentHashMap<>();
    private final Optional<Workshop> whole;

    public Workshop() {
        whole = Optional.empty();
    }

    /** For a model on some of another's rows. */
    @Internal
    public Workshop(Workshop whole) {
        this.whole = Optional.of(whole.ofLayer());
    }

    /** For what depends on the whole layer and the boundary alone, and so serves pilot fits too. */
    @Internal
    public Workshop ofLayer() {
        return whole.orElse(this);
    }

    /** The one thing of this type. The maker must not call this method. */
    public <T> T once(Class<T> type, Supplier<T> maker) {
        return type.cast(made.computeIfAbsent(type, key -> maker.get()));
    }
}
