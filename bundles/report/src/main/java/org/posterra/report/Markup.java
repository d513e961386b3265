package org.posterra.report;

import java.util.List;
import java.util.Set;

/**
 * An HTML or SVG element under construction. Text and attribute values can only go in escaped, so nothing from a user's
 * data can become markup.
 */
final class Markup {
    private static final Set<String> VOID = Set.of("meta");

    private final String name;
    private final StringBuilder attributes = new StringBuilder();
    private final StringBuilder content = new StringBuilder();

    private Markup(String name) {
        this.name = name;
    }

    /** An element with attributes, as names and values in turn. Numbers are rounded for drawing. */
    static Markup of(String name, Object... namesAndValues) {
        Markup element = new Markup(name);
        for (int k = 0; k < namesAndValues.length; k += 2) {
            Object value = namesAndValues[k + 1];
            element.attributes.append(' ').append(namesAndValues[k]).append("=\"");
            escape(value instanceof Double number ? coordinate(number) : value.toString(), element.attributes);
            element.attributes.append('"');
        }
        return element;
    }

    /** An element that holds only text. */
    static Markup holding(String name, String text) {
        return of(name).text(text);
    }

    /** A style sheet of the program's own. */
    static Markup style(String css) {
        Markup element = of("style");
        element.content.append(css);
        return element;
    }

    static String coordinate(double value) {
        long tenths = Math.round(value * 10);
        return tenths % 10 == 0 ? Long.toString(tenths / 10) : Double.toString(tenths / 10.0);
    }

    Markup text(String text) {
        escape(text, content);
        return this;
    }

    Markup add(Markup... children) {
        return add(List.of(children));
    }

    Markup add(List<Markup> children) {
        children.forEach(content::append);
        return this;
    }

    private static void escape(String text, StringBuilder out) {
        for (int i = 0; i < text.length(); i++) {
            char next = text.charAt(i);
            switch (next) {
                case '&' -> out.append("&amp;");
                case '<' -> out.append("&lt;");
                case '>' -> out.append("&gt;");
                case '"' -> out.append("&quot;");
                default -> out.append(Character.isISOControl(next) && next != '\n' ? '\ufffd' : next);
            }
        }
    }

    @Override
    public String toString() {
        return "<" + name + attributes + ">" + (VOID.contains(name) ? "" : content + "</" + name + ">");
    }
}
