package org.posterra.process.call;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.geotools.api.data.Parameter;
import org.geotools.util.SimpleInternationalString;
import org.posterra.core.Internal;
import org.posterra.core.Words;

/**
 * The description of one input or output. Front ends are generated from it, through these keys of the parameter's
 * metadata: {@code unit}, {@code example}, {@code defaultText}, {@code extension}, {@code mediaType},
 * {@code options}, {@code attributeOf}, {@code heading} and {@code common}.
 */
public record Port<T>(
        String name,
        Class<T> type,
        String description,
        int fewest,
        int most,
        Optional<T> byDefault,
        Map<String, Object> metadata) {
    static final String PLUG_INS = "plugIns";

    public static <T> Port<T> required(String name, Class<T> type, String description) {
        return new Port<>(name, type, description, 1, 1, Optional.empty(), Map.of());
    }

    public static <T> Port<T> optional(String name, Class<T> type, String description) {
        return required(name, type, description).occurring(0, 1);
    }

    public Port<T> occurring(int least, int greatest) {
        return new Port<>(name, type, description, least, greatest, byDefault, metadata);
    }

    public Port<T> repeatable() {
        return occurring(fewest, Integer.MAX_VALUE);
    }

    public Port<T> defaultingTo(T value) {
        return new Port<>(name, type, description, 0, most, Optional.of(value), metadata);
    }

    /** A default that depends on the data, in words. */
    public Port<T> defaultText(String text) {
        return with("defaultText", text);
    }

    public Port<T> unit(String unit) {
        return with("unit", unit);
    }

    /** A value for the example in the help. */
    public Port<T> example(String value) {
        return with("example", value);
    }

    public Port<T> withoutExample() {
        Map<String, Object> fewer = new HashMap<>(metadata);
        fewer.remove("example");
        return new Port<>(name, type, description, fewest, most, byDefault, Map.copyOf(fewer));
    }

    /** Marks text that is the content of a file. */
    public Port<T> file(String extension, String mediaType) {
        return with("extension", extension).with("mediaType", mediaType);
    }

    /** The only values that the text may have. */
    public Port<T> options(List<String> options) {
        return with(Parameter.OPTIONS, options);
    }

    /** Marks text that names an attribute of a layer, so that a form can offer that layer's. */
    public Port<T> attributeOf(Port<?> layer) {
        return with("attributeOf", layer.name());
    }

    /** The heading under which a long list of inputs shows it. */
    public Port<T> under(String heading) {
        return with("heading", heading);
    }

    /** Marks an input that most users need. Once any is marked, help and forms fold the optional others away. */
    public Port<T> common() {
        return with("common", "true");
    }

    /** Lists the names of installed plug-ins as its choices. Any other is refused by the catalogue, which can say more. */
    @Internal
    public Port<T> plugIns(List<String> names) {
        return names.isEmpty() ? this : options(names).with(PLUG_INS, "true");
    }

    public Port<T> with(String key, Object value) {
        Map<String, Object> more = new HashMap<>(metadata);
        more.put(key, value);
        return new Port<>(name, type, description, fewest, most, byDefault, Map.copyOf(more));
    }

    /** As the command line spells it: {@code cellSize} is {@code --cell-size}. */
    public String flag() {
        return "--" + Words.hyphenate(name);
    }

    public Parameter<T> toParameter() {
        return new Parameter<>(
                name,
                type,
                new SimpleInternationalString(name),
                new SimpleInternationalString(description),
                fewest > 0,
                fewest,
                most,
                byDefault.orElse(null),
                metadata);
    }
}
