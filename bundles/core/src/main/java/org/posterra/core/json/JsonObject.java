package org.posterra.core.json;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.posterra.core.InputException;
import org.posterra.core.Words;

/**
 * A JSON object whose members keep their order. A getter throws {@link InputException} naming the member when it is
 * absent or of another type.
 */
public final class JsonObject {
    private static final int MANY = 5000;

    private final Map<String, Object> members = new LinkedHashMap<>();

    Map<String, Object> members() {
        return members;
    }

    /** With the map's entries as its members, in their order. */
    public static JsonObject ofNumbers(Map<String, Double> numbers) {
        JsonObject json = new JsonObject();
        json.members.putAll(numbers);
        return json;
    }

    public JsonObject put(String name, String value) {
        return set(name, value);
    }

    public JsonObject put(String name, double value) {
        return set(name, value);
    }

    public JsonObject put(String name, long value) {
        return set(name, value);
    }

    public JsonObject put(String name, boolean value) {
        return set(name, value);
    }

    public JsonObject put(String name, JsonObject value) {
        return set(name, value);
    }

    /** A JSON array of strings, numbers or objects. */
    public JsonObject put(String name, List<?> items) {
        return set(name, List.copyOf(items));
    }

    /** Stores the exact bits, as {@link PackedArrays} text. */
    public JsonObject pack(String name, double[] values) {
        return set(name, PackedArrays.encode(values));
    }

    /** As {@link #pack(String, double[])}, but so many values that their size matters keep only seven digits. */
    public JsonObject packRoughly(String name, double[] values) {
        return values.length < MANY ? pack(name, values) : set(name, PackedArrays.encodeSingle(values));
    }

    /** Stores the values as {@link PackedArrays} text. */
    public JsonObject pack(String name, int[] values) {
        return set(name, PackedArrays.encode(values));
    }

    /** Stores the bytes as {@link PackedArrays} text. */
    public JsonObject pack(String name, byte[] values) {
        return set(name, PackedArrays.encode(values));
    }

    /** A shallow copy that lacks these members. */
    public JsonObject without(Collection<String> names) {
        JsonObject copy = new JsonObject().putAll(this);
        copy.members.keySet().removeAll(names);
        return copy;
    }

    /** A shallow copy that lacks one member. */
    public JsonObject without(String name) {
        return without(List.of(name));
    }

    /** Adds the members of another, in place of any of the same names. */
    public JsonObject putAll(JsonObject other) {
        members.putAll(other.members);
        return this;
    }

    public boolean has(String name) {
        return members.containsKey(name);
    }

    public List<String> names() {
        return List.copyOf(members.keySet());
    }

    public String text(String name) {
        return as(members.get(name), String.class, name);
    }

    public double number(String name) {
        return as(members.get(name), Number.class, name).doubleValue();
    }

    public int integer(String name) {
        double value = number(name);
        if (value != (int) value) {
            throw new InputException("member " + Words.quote(name) + " is not a whole number");
        }
        return (int) value;
    }

    public boolean flag(String name) {
        return as(members.get(name), Boolean.class, name);
    }

    public JsonObject object(String name) {
        return as(members.get(name), JsonObject.class, name);
    }

    /** A member that is an object, if there is one of that name. */
    public Optional<JsonObject> find(String name) {
        return has(name) ? Optional.of(object(name)) : Optional.empty();
    }

    public List<JsonObject> objects(String name) {
        return list(name, JsonObject.class);
    }

    public List<String> texts(String name) {
        return list(name, String.class);
    }

    /** A plain JSON array of numbers. */
    public double[] numbers(String name) {
        return list(name, Number.class).stream()
                .mapToDouble(Number::doubleValue)
                .toArray();
    }

    public double[] packedDoubles(String name) {
        return PackedArrays.decodeDoubles(text(name), name);
    }

    public int[] packedInts(String name) {
        return PackedArrays.decodeInts(text(name), name);
    }

    public byte[] packedBytes(String name) {
        return PackedArrays.decodeBytes(text(name), name);
    }

    private JsonObject set(String name, Object value) {
        members.put(name, value);
        return this;
    }

    private <T> List<T> list(String name, Class<T> type) {
        List<?> items = as(members.get(name), List.class, name);
        return items.stream().map(item -> as(item, type, name)).toList();
    }

    private static <T> T as(@Nullable Object value, Class<T> type, String name) {
        if (value == null || !type.isInstance(value)) {
            throw new InputException("member " + Words.quote(name) + " is missing or of the wrong type");
        }
        return type.cast(value);
    }
}
