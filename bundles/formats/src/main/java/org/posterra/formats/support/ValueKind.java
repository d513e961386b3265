package org.posterra.formats.support;

import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The kinds of attribute that file formats tell apart. */
public enum ValueKind {
    WHOLE(Long.class),
    REAL(Double.class),
    FLAG(Boolean.class),
    TEXT(String.class);

    private final Class<?> type;

    ValueKind(Class<?> type) {
        this.type = type;
    }

    public static ValueKind of(Class<?> binding) {
        if (List.of(Byte.class, Short.class, Integer.class, Long.class).contains(binding)) {
            return WHOLE;
        }
        return Number.class.isAssignableFrom(binding) ? REAL : binding == Boolean.class ? FLAG : TEXT;
    }

    /** A column of the narrowest type that holds the values, which are Longs, Doubles, Booleans or Strings. */
    public static Column column(String name, List<@Nullable Object> values, ValueKind ifEmpty) {
        Set<ValueKind> kinds = new HashSet<>();
        values.forEach(value -> Optional.ofNullable(value).ifPresent(present -> kinds.add(of(present.getClass()))));
        if (kinds.size() <= 1) {
            return new Column(name, kinds.stream().findFirst().orElse(ifEmpty).type, values::get);
        }
        if (Set.of(WHOLE, REAL).containsAll(kinds)) {
            return new Column(
                    name, Double.class, row -> values.get(row) instanceof Number number ? number.doubleValue() : null);
        }
        return new Column(name, String.class, row -> Objects.toString(values.get(row), null));
    }
}
