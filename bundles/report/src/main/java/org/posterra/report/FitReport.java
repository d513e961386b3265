package org.posterra.report;

import java.util.ArrayList;
import java.util.List;
import org.posterra.core.Words;
import org.posterra.core.json.JsonObject;
import org.posterra.model.Fit;
import org.posterra.model.Plot;

/** The page that describes one fit. */
public final class FitReport {
    private FitReport() {}

    /**
     * The whole HTML document.
     *
     * @param subject what was modelled, as the heading
     * @param assumptions what the maps hold fixed
     * @param command the command line that gives this fit again
     */
    public static String html(
            Fit fit, String subject, List<MapFigure> maps, List<Plot> plots, List<String> assumptions, String command) {
        JsonObject summary = fit.summary();
        JsonObject crs = summary.object("crs");
        boolean metres = Page.isInMetres(summary);
        List<Markup> sections = new ArrayList<>();
        sections.add(Page.section("In brief", "").add(Page.list("plain", PlainWords.of(fit, metres))));
        if (!maps.isEmpty()) {
            sections.add(Page.section("Maps", String.join(" ", assumptions))
                    .add(Page.gallery(
                            "halves",
                            maps.stream().map(map -> map.figure(metres)).toList())));
        }
        sections.addAll(ParameterSections.of(fit));
        if (!summary.object("criteria").names().isEmpty()) {
            sections.add(CheckingSection.of(fit));
        }
        sections.addAll(PlotSections.of(plots));
        List<List<Object>> priors = summary.objects("priors").stream()
                .map(prior -> List.<Object>of(
                        prior.text("name"), prior.text("prior"), prior.flag("default") ? "default" : "set"))
                .toList();
        Markup reproduction = Page.reproduction(command);
        sections.add(
                priors.isEmpty()
                        ? reproduction
                        : reproduction.add(Markup.of("details")
                                .add(
                                        Markup.holding("summary", "Priors"),
                                        Page.table(List.of("Parameter", "Prior", "Origin"), priors))));
        List<String> facts = List.of(
                summary.text("family") + ", " + summary.text("link") + " link",
                Words.count(summary.object("observations").integer("used"), "feature"),
                "method " + summary.text("method"),
                metres ? crs.text("working") : "no CRS: plane units");
        List<String> warnings = fit.warnings().stream()
                .filter(warning -> !assumptions.contains(warning))
                .toList();
        return Page.of(subject, summary.text("formula"), facts, warnings, sections);
    }
}
