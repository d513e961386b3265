package org.posterra.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.posterra.assess.CrossValidation;
import org.posterra.core.json.JsonObject;

/** The page that describes a cross-validation. */
public final class ValidationReport {
    private ValidationReport() {}

    /** The whole HTML document, from the validation and its {@code summary.json}. */
    public static String html(CrossValidation validation, JsonObject summary, List<MapFigure> maps, String command) {
        List<List<Object>> rows = new ArrayList<>(
                List.of(row("All", summary.object("observations").integer("scored"), summary.object("criteria"))));
        summary.objects("folds")
                .forEach(fold -> rows.add(
                        row("Fold " + fold.integer("fold"), fold.integer("features"), fold.object("criteria"))));
        int[] scored = validation.scored();
        List<Markup> figures = new ArrayList<>(
                maps.stream().map(map -> map.figure(Page.isInMetres(summary))).toList());
        figures.add(CheckingSection.calibration(
                "Each feature predicted from the other folds",
                Arrays.stream(scored).mapToDouble(i -> validation.pitBelow()[i]).toArray(),
                Arrays.stream(scored).mapToDouble(i -> validation.pit()[i]).toArray()));
        List<Markup> sections = List.of(
                Page.section("In brief", "").add(Markup.holding("p", summary.text("verdict"))),
                Page.section(
                                "Scores",
                                "RMSE and log score: lower is better. Coverage should be near its nominal level.")
                        .add(Page.table(
                                List.of(
                                        "Held out",
                                        "Features",
                                        "RMSE",
                                        "Log score",
                                        "In 50% interval",
                                        "In 80%",
                                        "In 95%"),
                                rows)),
                Page.section("Where and how it errs", "").add(Page.gallery("halves", figures)),
                Page.reproduction(command));
        List<String> facts =
                List.of(summary.text("family"), summary.objects("folds").size() + " folds, " + summary.text("scheme"));
        return Page.of(
                "Cross-validation of " + summary.text("response"),
                summary.text("formula"),
                facts,
                summary.texts("warnings"),
                sections);
    }

    private static List<Object> row(String name, int features, JsonObject criteria) {
        List<Object> row = new ArrayList<>(List.of(
                name, features, Page.number(criteria.number("rmse")), Page.number(criteria.number("logScore"))));
        Stream.of("coverage50", "coverage80", "coverage95")
                .forEach(key -> row.add(Page.number(100 * criteria.number(key)) + "%"));
        return row;
    }
}
