package org.posterra.formats.ports;

import java.util.Arrays;
import java.util.Locale;
import java.util.function.Consumer;
import org.geotools.api.data.Parameter;
import org.geotools.coverage.grid.GridCoverage2D;
import org.geotools.data.simple.SimpleFeatureCollection;
import org.geotools.geometry.jts.ReferencedEnvelope;
import org.posterra.formats.Formats;
import org.posterra.formats.common.Literals;

/** The types of input that the front ends can pass. */
public enum InputKind {
    TEXT(String.class, "TEXT"),
    TEXT_FILE(String.class, "FILE"),
    LAYER(SimpleFeatureCollection.class, "FILE"),
    RASTER(GridCoverage2D.class, "FILE"),
    NUMBER(Double.class, "NUMBER"),
    INTEGER(Integer.class, "INTEGER"),
    LONG(Long.class, "INTEGER"),
    SWITCH(Boolean.class, ""),
    BOX(ReferencedEnvelope.class, Literals.BOX_FORM);

    private final Class<?> type;
    private final String placeholder;

    InputKind(Class<?> type, String placeholder) {
        this.type = type;
        this.placeholder = placeholder;
    }

    public static InputKind of(Parameter<?> parameter) {
        if (parameter.type == String.class && Metadata.EXTENSION.of(parameter).isPresent()) {
            return TEXT_FILE;
        }
        return Arrays.stream(values())
                .filter(kind -> kind.type == parameter.type)
                .findFirst()
                .orElseThrow(() -> new IllegalStateException(
                        "A front end cannot give input " + parameter.key + " a " + parameter.type.getName()));
    }

    /** Its name in a description for other programs. */
    public String label() {
        return this == LONG ? INTEGER.label() : name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    public String placeholder() {
        return placeholder;
    }

    public boolean isFile() {
        return this == TEXT_FILE || this == LAYER || this == RASTER;
    }

    /** The value for the process, except that a layer stays a path: the layers of a call are read together. */
    public Object parse(String flag, String text, Consumer<String> warnings) {
        return switch (this) {
            case TEXT -> text;
            case TEXT_FILE -> Formats.readText(Literals.path(flag, text));
            case LAYER -> Literals.path(flag, text);
            case RASTER -> Formats.readRaster(Literals.path(flag, text), warnings);
            case NUMBER -> Literals.number(flag, text);
            case INTEGER -> (int) Literals.whole(flag, text, Integer.SIZE);
            case LONG -> Literals.whole(flag, text, Long.SIZE);
            case SWITCH -> Literals.truth(flag, text);
            case BOX -> Literals.box(flag, text);
        };
    }
}
