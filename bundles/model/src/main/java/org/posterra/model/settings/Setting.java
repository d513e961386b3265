package org.posterra.model.settings;

import java.util.List;
import java.util.Optional;

/** One option of a plug-in, with its type and its help. Immutable. */
public final class Setting {
    private final String name;
    private final Class<?> type;
    private final String help;
    private final List<String> choices;
    private final Optional<String> unit;
    private final Optional<String> defaultText;

    private Setting(
            String name,
            Class<?> type,
            String help,
            List<String> choices,
            Optional<String> unit,
            Optional<String> defaultText) {
        if (!name.matches("[a-z][a-zA-Z0-9]*")) {
            throw new IllegalArgumentException("An option's name must be in camel case, as in pairsPerSite: " + name);
        }
        this.name = name;
        this.type = type;
        this.help = help;
        this.choices = choices;
        this.unit = unit;
        this.defaultText = defaultText;
    }

    private static Setting of(String name, Class<?> type, String help, String... choices) {
        return new Setting(name, type, help, List.of(choices), Optional.empty(), Optional.empty());
    }

    /** Text, which must be one of the choices if there are any. */
    public static Setting word(String name, String help, String... choices) {
        return of(name, String.class, help, choices);
    }

    public static Setting whole(String name, String help) {
        return of(name, Integer.class, help);
    }

    public static Setting number(String name, String help) {
        return of(name, Double.class, help);
    }

    public static Setting flag(String name, String help) {
        return of(name, Boolean.class, help);
    }

    /** With a unit, such as "metres". */
    public Setting in(String measure) {
        return new Setting(name, type, help, choices, Optional.of(measure), defaultText);
    }

    /** With what help says of the default. The plug-in applies that itself. */
    public Setting byDefault(String text) {
        return new Setting(name, type, help, choices, unit, Optional.of(text));
    }

    /** The process input's name: {@code pairsPerSite} is {@code --pairs-per-site} on the command line. */
    public String name() {
        return name;
    }

    public Class<?> type() {
        return type;
    }

    /** It completes "For NAME: ", as in "the number of chains." */
    public String help() {
        return help;
    }

    public List<String> choices() {
        return choices;
    }

    public Optional<String> unit() {
        return unit;
    }

    public Optional<String> defaultText() {
        return defaultText;
    }

    /** Those that a plug-in declares; none unless it is {@link Configurable}. */
    public static List<Setting> declaredBy(Object plugIn) {
        return plugIn instanceof Configurable configurable ? configurable.settings() : List.of();
    }
}
