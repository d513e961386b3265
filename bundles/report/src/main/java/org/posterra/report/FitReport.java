package org.posterra.report;

import java.util.ArrayList;
import java.util.List;
import org.posterra.core.Words;
import org.posterra.model.Catalogue;
import org.posterra.model.Fit;
import org.posterra.model.Plot;
import org.posterra.model.Summary;

/** The page that describes one fit. */
public final class FitReport {
    private FitReport() {}

    /**
     * The whole HTML document.
     *
     * @param subject what was modelled, as the heading
     * @param periods small maps through time, on one colour scale
     * @param assumptions what the maps hold fixed
     * @param catalogue whose plug-ins explain their own parts
     */
    public static String html(
            Fit fit,
            String subject,
            List<MapFigure> maps,
            List<MapFigure> periods,
            List<Plot> plots,
            List<String> assumptions,
            Catalogue catalogue,
            Circumstances call) {
        Summary summary = fit.overview();
        Explanations explanations = new Explanations(fit, catalogue, call.isInMetres());
        List<Markup> sections = new ArrayList<>();
        sections.add(Page.section("In brief", "").add(Page.list("plain", PlainWords.of(fit, explanations))));
        if (!maps.isEmpty()) {
            sections.add(Page.section("Maps", String.join(" ", assumptions))
                    .add(Page.gallery("halves", call.figures(maps))));
        }
        if (!periods.isEmpty()) {
            sections.add(Page.section("Through time", "All on one colour scale.")
                    .add(Page.gallery("charts", call.figures(periods))));
        }
        sections.addAll(PlotSections.of(explanations.plots()));
        sections.addAll(ParameterSections.of(fit, explanations.hints()));
        if (!summary.criteria().isEmpty()) {
            sections.add(CheckingSection.of(fit));
        }
        sections.addAll(PlotSections.of(plots));
        List<List<Object>> priors = summary.priors().stream()
                .map(prior -> List.<Object>of(prior.name(), prior.text(), prior.isDefault() ? "default" : "set"))
                .toList();
        Markup reproduction = Page.reproduction(call.command());
        sections.add(
                priors.isEmpty()
                        ? reproduction
                        : reproduction.add(Markup.of("details")
                                .add(
                                        Markup.holding("summary", "Priors"),
                                        Page.table(List.of("Parameter", "Prior", "Origin"), priors))));
        List<String> facts = List.of(
                summary.family() + ", " + summary.link() + " link",
                Words.count(summary.observations().used(), "feature"),
                "method " + summary.method(),
                call.crs().orElse("no CRS: plane units"));
        List<String> warnings = call.warnings().stream()
                .filter(warning -> !assumptions.contains(warning))
                .toList();
        return Page.of(subject, summary.formula(), facts, warnings, sections);
    }
}
