package org.posterra.server.catalogue;

import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.geotools.api.data.Parameter;
import org.geotools.api.feature.type.Name;
import org.geotools.process.Process;
import org.geotools.process.ProcessFactory;
import org.posterra.core.Words;
import org.posterra.formats.common.ReadOption;
import org.posterra.formats.ports.InputKind;
import org.posterra.formats.ports.Metadata;

/**
 * A process on offer, under an id such as {@code posterra:Surface}.
 *
 * @param commandInput the input, hidden from clients, that takes the command to show in a report
 */
public record Offering(
        String id,
        String title,
        String description,
        String version,
        List<Slot> inputs,
        List<Slot> outputs,
        Optional<String> commandInput,
        Supplier<Process> maker) {
    private static final Pattern FLAG = Pattern.compile("(?<![\\w-])--[a-z][a-z0-9]*(-[a-z0-9]+)*");

    static Offering of(ProcessFactory factory, Name name) {
        return new Offering(
                name.getURI(),
                factory.getTitle(name).toString(),
                factory.getDescription(name).toString(),
                factory.getVersion(name),
                inputsOf(factory.getParameterInfo(name).values()),
                factory.getResultInfo(name, Map.of()).values().stream()
                        .map(Slot::new)
                        .toList(),
                factory.getParameterInfo(name).values().stream()
                        .filter(each -> Metadata.COMMAND_LINE.of(each).isPresent())
                        .map(each -> each.key)
                        .findFirst(),
                () -> factory.create(name));
    }

    /** The parameters that a client can give, and the options for reading if one of them is a layer. */
    public static List<Slot> inputsOf(Collection<Parameter<?>> parameters) {
        List<Slot> own = parameters.stream()
                .filter(each -> Metadata.RENDERING
                        .of(each)
                        .or(() -> Metadata.COMMAND_LINE.of(each))
                        .isEmpty())
                .map(Slot::new)
                .toList();
        boolean readsLayers = own.stream().anyMatch(slot -> slot.kind() == InputKind.LAYER);
        return Stream.concat(
                        own.stream(),
                        Arrays.stream(ReadOption.values())
                                .map(Slot::of)
                                .filter(option -> readsLayers
                                        && own.stream().map(Slot::name).noneMatch(option.name()::equals)))
                .toList();
    }

    /** Whether a form shows an input before the user asks for all. */
    public boolean isCommon(Slot input) {
        return input.readOption().isEmpty()
                && Metadata.isCommon(
                        input.parameter(),
                        inputs.stream().<Parameter<?>>map(Slot::parameter).toList());
    }

    public Slot input(String name) {
        return find("input", name, inputs);
    }

    public Slot output(String name) {
        return find("output", name, outputs);
    }

    /** A message with the command line's flags spelt as this process's inputs. */
    public String reword(String message) {
        return FLAG.matcher(message).replaceAll(flag -> {
            String name = Slot.nameOf(flag.group());
            return name.equals("format") || inputs.stream().map(Slot::name).anyMatch(name::equals)
                    ? "'" + name + "'"
                    : flag.group();
        });
    }

    private Slot find(String kind, String name, List<Slot> slots) {
        List<String> names = slots.stream().map(Slot::name).toList();
        if (!names.contains(name)) {
            throw Refusal.invalid(
                    name,
                    id + " has no " + kind + " " + Words.quote(name) + "." + Words.suggestion(name, names) + " It has: "
                            + Words.list(names) + ".");
        }
        return slots.get(names.indexOf(name));
    }
}
