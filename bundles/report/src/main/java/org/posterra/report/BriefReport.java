package org.posterra.report;

import java.util.ArrayList;
import java.util.List;
import org.posterra.core.Words;
import org.posterra.core.json.JsonObject;
import org.posterra.model.Plot;

/** A page of a verdict, maps and plots. */
public final class BriefReport {
    private BriefReport() {}

    /** The whole HTML document, from a summary with its {@code verdict} and {@code warnings}. */
    public static String html(
            String title, JsonObject summary, List<MapFigure> maps, List<Plot> plots, String command) {
        List<Markup> sections = new ArrayList<>(
                List.of(Page.section("In brief", "").add(Markup.holding("p", summary.text("verdict")))));
        if (!maps.isEmpty()) {
            sections.add(Page.section("Maps", "")
                    .add(Page.gallery(
                            "halves",
                            maps.stream()
                                    .map(map -> map.figure(Page.isInMetres(summary)))
                                    .toList())));
        }
        sections.addAll(PlotSections.of(plots));
        sections.add(Page.reproduction(command));
        return Page.of(
                title,
                "",
                List.of(Words.count(summary.object("observations").integer("used"), "feature")),
                summary.texts("warnings"),
                sections);
    }
}
