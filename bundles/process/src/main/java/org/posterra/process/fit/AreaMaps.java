package org.posterra.process.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import org.geotools.data.simple.SimpleFeatureCollection;
import org.jspecify.annotations.Nullable;
import org.posterra.core.Progress;
import org.posterra.core.Words;
import org.posterra.core.style.Ramp;
import org.posterra.layers.Layer;
import org.posterra.model.Covariate;
import org.posterra.model.Design;
import org.posterra.model.data.Column;
import org.posterra.model.data.Table;
import org.posterra.model.term.Basis;
import org.posterra.predict.Predictions;
import org.posterra.predict.Predictor;
import org.posterra.predict.Statistic;
import org.posterra.predict.TermEffect;
import org.posterra.process.call.Call;
import org.posterra.process.call.Port;
import org.posterra.process.maps.FitReportDraft;
import org.posterra.process.maps.Labels;
import org.posterra.process.maps.Painter;

/**
 * The choropleths of a model on areas: one prediction for every area, those with no rows too, as a rate with any offset
 * left out. A covariate that is the same throughout each area keeps its value; any other is held at its reference.
 */
public record AreaMaps(Call call, FitRequest request, Predictor predictor) {
    static final Port<SimpleFeatureCollection> AREAS = Port.optional(
            "areas",
            SimpleFeatureCollection.class,
            "For a model on areas: every area with its predicted rate and each term's effect.");
    static final Port<SimpleFeatureCollection> SD = Port.optional(
            "areas_sd", SimpleFeatureCollection.class, "The same layer, styled by the standard deviation.");
    static final Port<SimpleFeatureCollection> EXCEEDANCE = Port.optional(
            "areas_exceedance", SimpleFeatureCollection.class, "The same layer, styled by the exceedance probability.");

    /** No attribute has this value, since blank text counts as missing and control characters are not names. */
    private static final String NEW_GROUP = "\u0000";

    void publish(Optional<FitReportDraft> report, boolean everyStyle, Progress progress) {
        List<String> assumptions = new ArrayList<>();
        Table table = table(assumptions);
        Predictions rates = predictor.rates(table, progress);
        List<TermEffect> effects = TermEffect.all(predictor, table, progress);
        assumptions.forEach(call::warn);
        rates.tally()
                .missing()
                .forEach((reason, count) ->
                        call.warn("No prediction for " + Words.count(count, "area") + ": " + reason + "."));
        Map<String, double[]> columns = Layer.columnsOf(rates);
        FitOutputs.addEffects(effects, columns);
        Labels labels = new Labels(predictor);
        Layer layer = request.study().areaLayer();
        call.put(AREAS, layer.with(AREAS.name(), columns, labels.style(Statistic.MEAN)));
        if (everyStyle) {
            call.offer(SD, () -> layer.with(SD.name(), columns, labels.style(Statistic.SD)));
            call.offer(EXCEEDANCE, () -> layer.with(EXCEEDANCE.name(), columns, labels.style(Statistic.EXCEEDANCE)));
        }
        report.ifPresent(page -> {
            page.assume(assumptions);
            paint(page, table, rates, effects);
        });
    }

    private void paint(FitReportDraft report, Table table, Predictions rates, List<TermEffect> effects) {
        Painter painter = request.study().isAreal() ? Painter.of(request.study().shapes()) : Painter.of(table.sites());
        report.addPredictions(rates, new Labels(predictor), painter);
        List<String> curves = predictor.fit().design().bases().stream()
                .filter(basis -> basis.knots().isPresent())
                .map(Basis::label)
                .toList();
        for (TermEffect effect : effects) {
            if (!curves.contains(effect.name())) {
                report.add(painter.paint(
                        "The effect " + effect.name(),
                        "Its posterior mean, on the scale of the linear predictor.",
                        effect.mean(),
                        Ramp.EFFECT));
            }
        }
    }

    private Table table(List<String> assumptions) {
        Table data = request.table();
        IntUnaryOperator area = data.areas().orElseThrow();
        Table own = request.study().areaLayer().table(request.frame());
        Table table = Table.at(own.sites()).inAreas(row -> row);
        Design design = predictor.fit().design();
        for (Covariate covariate : design.covariates()) {
            List<Basis> readers = design.bases().stream()
                    .filter(basis -> basis.attributes().contains(covariate.name()))
                    .toList();
            boolean grouping = readers.stream()
                    .allMatch(basis -> basis.isGrouping() && basis.categories().contains(covariate.name()));
            Optional<@Nullable String[]> values = perArea(data.column(covariate.name()), data.rows(), area, own.rows());
            if (readers.isEmpty()) {
                continue;
            }
            if (values.isEmpty() && grouping) {
                assumptions.add(
                        "On the maps of areas, the effects of " + Words.quote(covariate.name()) + " are left at zero.");
                continue;
            }
            @Nullable String[] known = values.orElseGet(() -> new String[own.rows()]);
            if (values.isPresent() && own.has(List.of(covariate.name()))) {
                Arrays.setAll(
                        known,
                        row -> known[row] == null ? own.column(covariate.name()).text(row) : known[row]);
            }
            long held = Arrays.stream(known).filter(Objects::isNull).count();
            if (held > 0 && !grouping) {
                assumptions.add("On the maps of areas, " + Words.quote(covariate.name()) + " is held at "
                        + covariate.reference()
                        + (values.isEmpty()
                                ? ", since it varies within them."
                                : " in the " + Words.count(held, "area") + " with no value of it."));
            }
            table = table.with(
                    covariate.name(),
                    Column.ofText(
                            row -> known[row] != null ? known[row] : grouping ? NEW_GROUP : covariate.reference()));
        }
        return table;
    }

    /** Each area's one value, or null if it has none; empty if some area has several. */
    private static Optional<@Nullable String[]> perArea(Column column, int rows, IntUnaryOperator area, int areas) {
        @Nullable String[] values = new String[areas];
        for (int row = 0; row < rows; row++) {
            String value = column.text(row);
            String before = values[area.applyAsInt(row)];
            if (value != null && before != null && !before.equals(value)) {
                return Optional.empty();
            }
            values[area.applyAsInt(row)] = value == null ? before : value;
        }
        return Optional.of(values);
    }
}
