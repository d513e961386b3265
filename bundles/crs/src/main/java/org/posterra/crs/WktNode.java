package org.posterra.crs;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.geotools.api.referencing.crs.CoordinateReferenceSystem;
import org.geotools.referencing.wkt.Formattable;

/** A keyword of well-known text with its bracketed items, for rewriting one dialect as another. */
final class WktNode {
    private static final int DEEPEST = 12;
    private static final Pattern TOKEN = Pattern.compile("\"(?:[^\"]++|\"\")*+\"|[\\[\\]()]|[^\\s,\\[\\]()\"]++");

    final String keyword;

    /** Quoted texts, numbers and words as they were written; they come before the children. */
    private final List<String> values = new ArrayList<>();

    private final List<WktNode> children = new ArrayList<>();

    private WktNode(String keyword) {
        this.keyword = keyword.toUpperCase(Locale.ROOT);
    }

    static WktNode of(String keyword, String name, Object... items) {
        WktNode node = new WktNode(keyword);
        node.values.add('"' + name.replace('"', '\'') + '"');
        for (Object item : items) {
            if (item instanceof WktNode child) {
                node.children.add(child);
            } else {
                node.values.add(item.toString());
            }
        }
        return node;
    }

    /** GeoTools' own wording. */
    static WktNode of(CoordinateReferenceSystem crs) {
        return parse(crs instanceof Formattable formattable ? formattable.toWKT(0, false) : crs.toWKT());
    }

    /**
     * The first node of the text; ESRI puts a vertical system after it.
     *
     * @throws IllegalArgumentException if it is not well-known text
     */
    static WktNode parse(String text) {
        List<String> tokens =
                TOKEN.matcher(text).results().map(MatchResult::group).toList();
        Deque<WktNode> open = new ArrayDeque<>();
        for (int at = 0; at < tokens.size() && open.size() < DEEPEST; at++) {
            String token = tokens.get(at);
            if (at + 1 < tokens.size() && "[(".contains(tokens.get(at + 1))) {
                open.push(new WktNode(token));
                at++;
            } else if (open.isEmpty()) {
                break;
            } else if ("])".contains(token)) {
                WktNode closed = open.pop();
                if (open.isEmpty()) {
                    return closed;
                }
                open.element().children.add(closed);
            } else {
                open.element().values.add(token);
            }
        }
        throw new IllegalArgumentException("The brackets do not match");
    }

    /** The letters and digits of a name in lower case, in which the dialects agree. */
    static String key(String name) {
        return name.toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9]", "");
    }

    String name() {
        return text(0);
    }

    String text(int index) {
        return index < values.size() ? values.get(index).replace("\"", "") : "";
    }

    double number(int index) {
        return Double.parseDouble(text(index));
    }

    void rename(String name) {
        values.set(0, '"' + name + '"');
    }

    void setNumber(int index, double value) {
        values.set(index, Double.toString(value));
    }

    List<WktNode> all(String wanted) {
        return children.stream().filter(child -> child.keyword.equals(wanted)).toList();
    }

    Optional<WktNode> find(String wanted) {
        return all(wanted).stream().findFirst();
    }

    WktNode get(String wanted) {
        return find(wanted).orElseThrow(() -> new IllegalArgumentException("There is no " + wanted));
    }

    /** This node if it is the geographic system, else its base. */
    WktNode geographic() {
        return keyword.equals("GEOGCS") ? this : get("GEOGCS");
    }

    /** The horizontal part of a compound system. */
    WktNode horizontal() {
        return keyword.startsWith("COMP") && !children.isEmpty() ? children.get(0) : this;
    }

    /** The EPSG code, in the wording of either version. */
    OptionalInt code() {
        return Stream.concat(all("AUTHORITY").stream(), all("ID").stream())
                .filter(id -> id.name().equalsIgnoreCase("EPSG") && id.text(1).matches("[0-9]{1,9}"))
                .mapToInt(id -> Integer.parseInt(id.text(1)))
                .findFirst();
    }

    /** The code stays last, where readers expect it. */
    void add(WktNode child) {
        children.add(children.size() - all("AUTHORITY").size(), child);
    }

    /** Puts a node in the place of the child with its keyword. */
    void replace(WktNode child) {
        children.set(children.indexOf(get(child.keyword)), child);
    }

    void remove(String unwanted) {
        children.removeAll(all(unwanted));
    }

    Optional<WktNode> parameter(String name) {
        return all("PARAMETER").stream()
                .filter(parameter -> key(parameter.name()).equals(key(name)))
                .findFirst();
    }

    double parameter(String name, double otherwise) {
        return parameter(name).map(parameter -> parameter.number(1)).orElse(otherwise);
    }

    /** Removes a parameter and returns its value. */
    double take(String name, double otherwise) {
        double value = parameter(name, otherwise);
        parameter(name).ifPresent(children::remove);
        return value;
    }

    void setParameter(String name, double value) {
        take(name, value);
        children.add(children.indexOf(get("PROJECTION")) + 1, of("PARAMETER", name, value));
    }

    @Override
    public String toString() {
        return Stream.concat(values.stream(), children.stream().map(WktNode::toString))
                .collect(Collectors.joining(",", keyword + "[", "]"));
    }
}
