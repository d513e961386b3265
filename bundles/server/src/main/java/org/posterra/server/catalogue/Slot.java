package org.posterra.server.catalogue;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.geotools.api.data.Parameter;
import org.geotools.util.SimpleInternationalString;
import org.posterra.core.Words;
import org.posterra.formats.WireFormat;
import org.posterra.formats.common.ReadOption;
import org.posterra.formats.ports.InputKind;
import org.posterra.formats.ports.Metadata;

/** An input or output of a process. */
public record Slot(Parameter<?> parameter) {
    public static final String GEOTIFF = "image/tiff";

    /** What may be said of the files of a call, as an input. */
    static Slot of(ReadOption option) {
        return new Slot(new Parameter<>(
                nameOf(option.flag()),
                String.class,
                null,
                new SimpleInternationalString(option.description()),
                false,
                0,
                1,
                null,
                Map.of(
                        "defaultText",
                        option.defaultText(),
                        "heading",
                        "Reading files",
                        ReadOption.class.getName(),
                        option)));
    }

    /** "cellSize" for "--cell-size". */
    static String nameOf(String flag) {
        return Pattern.compile("-([a-z])")
                .matcher(flag.substring(2))
                .replaceAll(found -> found.group(1).toUpperCase(Locale.ROOT));
    }

    public String name() {
        return parameter.key;
    }

    public InputKind kind() {
        return InputKind.of(parameter);
    }

    public Optional<ReadOption> readOption() {
        return Optional.ofNullable(parameter.metadata.get(ReadOption.class.getName()))
                .map(ReadOption.class::cast);
    }

    /** With its unit, and any default that is not a value. */
    public String description() {
        return parameter.description
                + Metadata.UNIT
                        .of(parameter)
                        .map(unit -> " Unit: " + unit + ".")
                        .orElse("")
                + Metadata.DEFAULT_TEXT
                        .of(parameter)
                        .map(text -> " Default: " + text + ".")
                        .orElse("");
    }

    public Optional<String> heading() {
        return Metadata.HEADING.of(parameter);
    }

    public int fewest() {
        return parameter.sample == null ? parameter.minOccurs : 0;
    }

    /** GeoTools writes "any number of times" as a negative count. */
    public int most() {
        return parameter.maxOccurs < 0 ? Integer.MAX_VALUE : parameter.maxOccurs;
    }

    public List<String> choices() {
        return Metadata.choicesOf(parameter);
    }

    public Optional<String> byDefault() {
        return Optional.ofNullable(parameter.sample).map(String::valueOf);
    }

    /** The formats of a file, the default first. */
    public List<String> mediaTypes() {
        return switch (kind()) {
            case LAYER ->
                Arrays.stream(WireFormat.values()).map(WireFormat::mediaType).toList();
            case RASTER -> List.of(GEOTIFF);
            default -> List.of(Metadata.MEDIA_TYPE.of(parameter).orElse("text/plain"));
        };
    }

    /** The format that a client means by a media type; the default for "". */
    public String format(String asked) {
        String only = mediaTypes().get(0);
        String plain = asked.replaceAll(";.*", "").strip().toLowerCase(Locale.ROOT);
        Optional<String> known = kind() == InputKind.LAYER
                ? WireFormat.of(asked).map(WireFormat::mediaType)
                : Optional.of(only).filter(plain.replace("image/geotiff", GEOTIFF)::equals);
        return asked.isBlank()
                ? only
                : known.orElseThrow(() -> Refusal.invalid(
                        name(),
                        "The output " + name() + " is not offered as " + Words.quote(asked) + ". Use one of: "
                                + Words.list(mediaTypes()) + "."));
    }

    /** Whether a file of this type travels inside XML or JSON as Base64. */
    public static boolean isBinary(String mediaType) {
        return !mediaType.startsWith("text/") && !mediaType.endsWith("json") && !mediaType.endsWith("xml");
    }
}
