package org.posterra.core;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.TreeMap;
import java.util.function.Function;

/** Finds plug-ins on a plain class path, and keeps their names apart. */
@Internal
public final class Plugins {
    private Plugins() {}

    /** What {@code META-INF/services} lists for a type. */
    public static <T> List<T> load(Class<T> type) {
        try {
            return ServiceLoader.load(type, type.getClassLoader()).stream()
                    .map(ServiceLoader.Provider::get)
                    .toList();
        } catch (ServiceConfigurationError | LinkageError e) {
            throw new InputException(
                    "A plug-in cannot be loaded: " + e.getMessage()
                            + ". Rebuild its jar against this version of Posterra, or remove it.",
                    e);
        }
    }

    /** Sorted by name. Names that differ only in case are one name, as they are to a user. */
    public static <T> List<T> byName(String kind, List<T> plugIns, Function<T, String> nameOf, List<String> reserved) {
        Map<String, String> holders = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        reserved.forEach(name -> holders.put(name, "Posterra itself"));
        for (T plugIn : plugIns) {
            String name = nameOf.apply(plugIn);
            String holder = holders.put(name, plugIn.getClass().getName());
            if (holder != null) {
                throw new InputException("The " + kind + " name " + Words.quote(name) + " is taken: both " + holder
                        + " and " + plugIn.getClass().getName() + " have it. Remove the plug-in's jar, or rename its "
                        + kind + ".");
            }
        }
        return plugIns.stream().sorted(Comparator.comparing(nameOf)).toList();
    }
}
