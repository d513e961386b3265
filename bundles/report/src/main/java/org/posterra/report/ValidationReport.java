package org.posterra.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.posterra.assess.CrossValidation;
import org.posterra.assess.Scores;
import org.posterra.assess.ValidationSummary;

/** The page that describes a cross-validation. */
public final class ValidationReport {
    private ValidationReport() {}

    /** The whole HTML document. */
    public static String html(
            CrossValidation validation, ValidationSummary summary, List<MapFigure> maps, Circumstances call) {
        List<List<Object>> rows = new ArrayList<>(List.of(row("All", summary.scored(), summary.scores())));
        summary.folds().forEach(fold -> rows.add(row("Fold " + fold.number(), fold.features(), fold.scores())));
        int[] scored = validation.scored();
        List<Markup> figures = new ArrayList<>(call.figures(maps));
        figures.add(CheckingSection.calibration(
                "Each feature predicted from the other folds",
                Arrays.stream(scored).mapToDouble(i -> validation.pitBelow()[i]).toArray(),
                Arrays.stream(scored).mapToDouble(i -> validation.pit()[i]).toArray()));
        List<Markup> sections = List.of(
                Page.section("In brief", "").add(Markup.holding("p", summary.verdict())),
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
                Page.reproduction(call.command()));
        List<String> facts = List.of(summary.family(), summary.folds().size() + " folds, " + summary.scheme());
        return Page.of(
                "Cross-validation of " + summary.response(),
                summary.request().formula().text(),
                facts,
                call.warnings(),
                sections);
    }

    private static List<Object> row(String name, int features, Scores scores) {
        List<Object> row =
                new ArrayList<>(List.of(name, features, Page.number(scores.rmse()), Page.number(scores.logScore())));
        Stream.of(scores.coverage50(), scores.coverage80(), scores.coverage95())
                .forEach(share -> row.add(Page.number(100 * share) + "%"));
        return row;
    }
}
