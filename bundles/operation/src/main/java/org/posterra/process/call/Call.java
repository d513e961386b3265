package org.posterra.process.call;

import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.geotools.api.data.Parameter;
import org.geotools.util.Converters;
import org.jspecify.annotations.Nullable;
import org.posterra.core.InputException;
import org.posterra.core.Internal;
import org.posterra.core.Progress;
import org.posterra.core.Words;
import org.posterra.core.raster.ScratchFolder;
import org.posterra.model.Catalogue;
import org.posterra.model.data.Column;

/** One execution: its inputs, checked strictly against their descriptions as GeoTools does not, and its outputs. */
public final class Call {
    private final Operation operation;
    private final List<Port<?>> ports;
    private final Map<String, List<Object>> inputs = new HashMap<>();
    private final Map<String, Object> outputs = new LinkedHashMap<>();
    private final Set<String> warnings = new LinkedHashSet<>();
    private final Catalogue catalogue;
    private final ListenerProgress progress;

    @Internal
    public Call(
            Operation operation,
            Map<String, ? extends @Nullable Object> given,
            Catalogue catalogue,
            ListenerProgress progress) {
        this.operation = operation;
        this.catalogue = catalogue;
        this.progress = progress;
        ports = operation.inputs(catalogue);
        List<String> names = ports.stream().map(Port::name).toList();
        for (String name : given.keySet()) {
            if (!names.contains(name)) {
                throw new InputException("The process " + operation.name() + " has no input " + Words.quote(name) + "."
                        + Words.suggestion(name, names));
            }
        }
        for (Port<?> port : ports) {
            Object passed = given.get(port.name());
            // A style passes a repeatable input as an array.
            Object value = passed instanceof Object[] array ? List.of(array) : passed;
            // A feature collection may be a Collection too, and is still one value.
            Collection<?> values =
                    value instanceof Collection<?> several && !port.type().isInstance(value)
                            ? several
                            : Stream.ofNullable(value).toList();
            if (values.size() < port.fewest() || values.size() > port.most()) {
                String need = values.isEmpty()
                        ? " is needed"
                        : " is given " + Words.count(values.size(), "time") + ", but "
                                + (values.size() > port.most()
                                        ? "at most " + port.most() + " may be"
                                        : "at least " + port.fewest() + " must be");
                throw new InputException("The input " + port.flag() + need + ". " + port.description());
            }
            inputs.put(
                    port.name(),
                    values.stream().map(each -> convert(port, each)).toList());
        }
    }

    private static Object convert(Port<?> port, Object value) {
        Object converted = port.type().isInstance(value) ? value : Converters.convert(value, port.type());
        if (converted instanceof Number number) {
            // The converters turn "2.7" into the integer 2 without a word.
            double exact = value instanceof Number given
                    ? given.doubleValue()
                    : Column.parse(value.toString().strip());
            converted = Double.isFinite(exact) && exact == number.doubleValue() ? converted : null;
        }
        if (converted == null) {
            throw new InputException("The input " + port.flag() + " cannot be " + Words.quote(String.valueOf(value))
                    + ": it must be of type " + port.type().getSimpleName() + ". " + port.description());
        }
        if (port.metadata().get(Parameter.OPTIONS) instanceof List<?> options
                && !port.metadata().containsKey(Port.PLUG_INS)) {
            String text = converted.toString();
            List<String> allowed = options.stream().map(String::valueOf).toList();
            return allowed.stream()
                    .filter(text::equalsIgnoreCase)
                    .findFirst()
                    .orElseThrow(() -> new InputException("The input " + port.flag() + " cannot be " + Words.quote(text)
                            + ". Use one of: " + Words.list(allowed) + "."));
        }
        return converted;
    }

    /** Every value given for an input; none if this process does not have it. */
    public <T> List<T> all(Port<T> port) {
        return inputs.getOrDefault(port.name(), List.of()).stream()
                .map(port.type()::cast)
                .toList();
    }

    /** Whether the caller gave this input. */
    public boolean has(Port<?> port) {
        return !all(port).isEmpty();
    }

    /** The value given, or else the default. */
    public <T> Optional<T> find(Port<T> port) {
        return all(port).stream().findFirst().or(port::byDefault);
    }

    /** An input that is required or has a default. */
    public <T> T get(Port<T> port) {
        return find(port).orElseThrow();
    }

    public OptionalDouble number(Port<Double> port) {
        return find(port).stream().mapToDouble(Double::doubleValue).findFirst();
    }

    /** An optional number that must be above zero. */
    public OptionalDouble positive(Port<Double> port) {
        OptionalDouble value = number(port);
        if (value.orElse(1) <= 0) {
            throw new InputException(
                    "The input " + port.flag() + " is " + Words.number(value.orElse(0)) + "; it must be above zero.");
        }
        return value;
    }

    /** An optional number that must not be below zero. */
    public OptionalDouble nonNegative(Port<Double> port) {
        return number(port).equals(OptionalDouble.of(0)) ? number(port) : positive(port);
    }

    /** A whole number that is given or has a default, and must lie between limits. */
    public int within(Port<Integer> port, int least, int most) {
        int value = get(port);
        if (value < least || value > most) {
            throw new InputException(
                    "The input " + port.flag() + " is " + value + "; it must be from " + least + " to " + most + ".");
        }
        return value;
    }

    public <T> void put(Port<T> port, T value) {
        outputs.put(port.name(), value);
    }

    /** Whether the caller will read this output. Warnings must not depend on the answer. */
    public boolean wants(Port<?> port) {
        return progress.wants(port.name());
    }

    /** Makes an output only if the caller will read it. Making it must give no new warning. */
    public <T> void offer(Port<T> port, Supplier<T> value) {
        if (wants(port)) {
            put(port, value.get());
        }
    }

    /** In their declared order, since GeoServer hands the first to a process that nests this one. */
    public Map<String, Object> outputs() {
        Map<String, Object> ordered = new LinkedHashMap<>();
        operation.outputs().stream()
                .map(Port::name)
                .filter(outputs::containsKey)
                .forEach(name -> ordered.put(name, outputs.get(name)));
        ordered.putAll(outputs);
        return ordered;
    }

    /** The descriptions of the inputs that this call may have. */
    public List<Port<?>> inputs() {
        return ports;
    }

    /** Tells the listener, once. */
    public void warn(String warning) {
        if (warnings.add(warning)) {
            progress.warn(operation.name(), warning);
        }
    }

    /** All the warnings so far. */
    public List<String> warnings() {
        return List.copyOf(warnings);
    }

    public Operation operation() {
        return operation;
    }

    public Catalogue catalogue() {
        return catalogue;
    }

    public Progress progress() {
        return progress;
    }

    /** Where the caller wants large rasters to wait, if it says. */
    @Internal
    public Optional<ScratchFolder> scratch() {
        return progress.scratch();
    }
}
