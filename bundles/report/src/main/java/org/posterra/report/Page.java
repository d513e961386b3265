package org.posterra.report;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;
import org.posterra.core.Words;

/** The frame of a report, and the pieces that its sections are made of. */
final class Page {
    /** Even if escaping failed somewhere, the browser would run and fetch nothing. */
    private static final String POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'";

    private Page() {}

    /** The warnings come before every section. */
    static String of(String title, String subtitle, List<String> facts, List<String> warnings, List<Markup> sections) {
        Markup head = Markup.of("head")
                .add(
                        Markup.of("meta", "charset", "utf-8"),
                        Markup.of("meta", "http-equiv", "Content-Security-Policy", "content", POLICY),
                        Markup.of("meta", "name", "viewport", "content", "width=device-width, initial-scale=1"),
                        Markup.holding("title", title + " | Posterra"),
                        Markup.style(styleSheet()));
        Markup header = Markup.of("header")
                .add(
                        Markup.of("p", "class", "brand").text("Posterra"),
                        Markup.holding("h1", title),
                        Markup.holding("code", subtitle),
                        list("facts", facts));
        Markup main = Markup.of("main");
        if (!warnings.isEmpty()) {
            main.add(Markup.of("section", "class", "warnings")
                    .add(Markup.holding("h2", "Read this first"), list("plain", warnings)));
        }
        return "<!DOCTYPE html>\n"
                + Markup.of("html", "lang", "en").add(head, Markup.of("body").add(header, main.add(sections))) + "\n";
    }

    private static String styleSheet() {
        try (InputStream css = Objects.requireNonNull(Page.class.getResourceAsStream("report.css"))) {
            return new String(css.readAllBytes(), StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static Markup section(String heading, String introduction) {
        Markup section = Markup.of("section").add(Markup.holding("h2", heading));
        return introduction.isEmpty()
                ? section
                : section.add(Markup.of("p", "class", "note").text(introduction));
    }

    static Markup reproduction(String command) {
        return section("To reproduce this", "The same input and seed give the same result.")
                .add(Markup.holding("pre", command));
    }

    static Markup list(String style, List<String> items) {
        return Markup.of("ul", "class", style)
                .add(items.stream().map(item -> Markup.holding("li", item)).toList());
    }

    static Markup figure(String title, List<Markup> pictures, String caption) {
        return Markup.of("figure")
                .add(Markup.holding("h3", title))
                .add(pictures)
                .add(Markup.holding("figcaption", caption));
    }

    static Markup gallery(String style, List<Markup> figures) {
        return Markup.of("div", "class", "gallery " + style).add(figures);
    }

    /** A cell may be markup or text; the first of each row is its heading. */
    static Markup table(List<String> headings, List<List<Object>> rows) {
        Markup head = Markup.of("tr")
                .add(headings.stream()
                        .map(heading -> Markup.of("th", "scope", "col").text(heading))
                        .toList());
        Markup body = Markup.of("tbody");
        for (List<Object> cells : rows) {
            Markup row = Markup.of("tr")
                    .add(Markup.of("th", "scope", "row")
                            .add(Markup.holding("bdi", cells.get(0).toString())));
            for (Object cell : cells.subList(1, cells.size())) {
                row.add(
                        cell instanceof Markup markup
                                ? Markup.of("td").add(markup)
                                : Markup.holding("td", cell.toString()));
            }
            body.add(row);
        }
        return Markup.of("div", "class", "scroll")
                .add(Markup.of("table").add(Markup.of("thead").add(head), body));
    }

    /** Three significant digits: a report is for reading, and summary.json has the rest. */
    static String number(double value) {
        return Double.isFinite(value) && Math.abs(value) < 1000
                ? Words.number(
                        BigDecimal.valueOf(value).round(new MathContext(3)).doubleValue())
                : Words.number(value);
    }

    static String interval(double low, double high) {
        return number(low) + " to " + number(high);
    }

    /** A length in the working frame, with its unit. */
    static String distance(double length, boolean metres) {
        return !metres ? number(length) : length >= 1000 ? number(length / 1000) + " km" : number(length) + " m";
    }
}
