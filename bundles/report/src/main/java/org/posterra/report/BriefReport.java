package org.posterra.report;

import java.util.ArrayList;
import java.util.List;
import org.posterra.core.Words;
import org.posterra.model.Plot;

/** A page of a verdict, maps and plots. */
public final class BriefReport {
    private BriefReport() {}

    /** The whole HTML document. */
    public static String html(
            String title, String verdict, int features, List<MapFigure> maps, List<Plot> plots, Circumstances call) {
        List<Markup> sections =
                new ArrayList<>(List.of(Page.section("In brief", "").add(Markup.holding("p", verdict))));
        if (!maps.isEmpty()) {
            sections.add(Page.section("Maps", "").add(Page.gallery("halves", call.figures(maps))));
        }
        sections.addAll(PlotSections.of(plots));
        sections.add(Page.reproduction(call.command()));
        return Page.of(title, "", List.of(Words.count(features, "feature")), call.warnings(), sections);
    }
}
