package org.posterra.process.tiles;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.logging.Logger;
import org.posterra.process.call.Call;
import org.posterra.process.call.Port;

/** The cache, as one call sees it. */
public final class Shared {
    static final Logger LOG = Logger.getLogger("org.posterra.tiles");
    private static final OnceCache CACHE = new OnceCache(Integer.getInteger("posterra.cachedFits", 16));

    private final Call call;
    private final Map<String, String> digests = new HashMap<>();

    Shared(Call call) {
        this.call = call;
    }

    /** The result of a step, computed once for all calls in which these inputs have the same content. */
    public <T> T once(Class<T> type, List<Port<?>> inputs, Supplier<T> step) {
        List<Object> key = new ArrayList<>(List.of(call.operation().name(), type));
        // Installing a plug-in may change what the same inputs give.
        call.catalogue().estimators().forEach(estimator -> key.add(estimator.name()));
        call.catalogue().families().forEach(family -> key.add(family.name()));
        call.catalogue().termTypes().forEach(term -> key.add(term.name()));
        inputs.forEach(port ->
                key.add(digests.computeIfAbsent(port.name(), name -> Contents.digest(port, call.all(port)))));
        Supplier<Object> logged = () -> {
            T result = step.get();
            LOG.info("posterra:" + call.operation().name() + " computed and cached a " + type.getSimpleName());
            return result;
        };
        return type.cast(CACHE.get(key, logged, call.progress()));
    }
}
