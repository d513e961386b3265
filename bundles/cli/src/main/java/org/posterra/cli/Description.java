package org.posterra.cli;

import java.util.Collection;
import java.util.List;
import java.util.Optional;
import org.geotools.api.data.Parameter;
import org.posterra.core.json.Json;
import org.posterra.core.json.JsonObject;
import org.posterra.formats.ports.Metadata;

/** What {@code describe} prints: the commands as JSON, from which another program can make its forms. */
final class Description {
    static final String COMMAND = "describe";

    /** It rises only if a member goes or changes its meaning. */
    private static final int FORMAT_VERSION = 1;

    private Description() {}

    static String of(String version, Collection<Command> commands) {
        return Json.write(new JsonObject()
                .put("formatVersion", FORMAT_VERSION)
                .put("version", version)
                .put("commands", commands.stream().map(Description::of).toList()));
    }

    private static JsonObject of(Command command) {
        List<Input> inputs = command.inputs();
        List<Output> outputs = command.outputs();
        return new JsonObject()
                .put("name", command.name())
                .put("title", command.title())
                .put("description", command.description())
                .put("inputs", inputs.stream().map(input -> of(input, inputs)).toList())
                .put(
                        "outputs",
                        outputs.stream().map(output -> of(output, outputs)).toList());
    }

    private static JsonObject of(Input input, List<Input> all) {
        Parameter<?> parameter = input.parameter();
        JsonObject json = port(
                        parameter,
                        all.stream().<Parameter<?>>map(Input::parameter).toList())
                .put("flag", input.flag())
                .put("kind", input.kind().label())
                .put("required", input.option().fewest() > 0)
                .put("repeatable", input.most() > 1)
                .put("choices", Metadata.choicesOf(parameter));
        Optional.ofNullable(parameter.sample).ifPresent(value -> json.put("default", value.toString()));
        Metadata.DEFAULT_TEXT.of(parameter).ifPresent(text -> json.put("defaultText", text));
        Metadata.UNIT.of(parameter).ifPresent(unit -> json.put("unit", unit));
        Metadata.EXTENSION.of(parameter).ifPresent(extension -> json.put("extension", extension));
        Metadata.ATTRIBUTE_OF.of(parameter).ifPresent(layer -> json.put("attributeOf", layer));
        input.namedBy().ifPresent(key -> json.put("namedBy", key));
        return json;
    }

    private static JsonObject of(Output output, List<Output> all) {
        return port(
                        output.parameter(),
                        all.stream().<Parameter<?>>map(Output::parameter).toList())
                .put(
                        "kind",
                        output.isLayer()
                                ? "layer"
                                : output.isSeries() ? "folder" : output.isRaster() ? "raster" : "text-file")
                .put("file", output.fileName(Option.defaultFormat()));
    }

    private static JsonObject port(Parameter<?> parameter, List<Parameter<?>> all) {
        return new JsonObject()
                .put("name", parameter.key)
                .put("description", String.valueOf(parameter.description))
                .put("common", Metadata.isCommon(parameter, all));
    }
}
