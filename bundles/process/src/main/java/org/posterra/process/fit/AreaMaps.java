package org.posterra.process.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.geotools.data.simple.SimpleFeatureCollection;
import org.jspecify.annotations.Nullable;
import org.posterra.core.Memory;
import org.posterra.core.Progress;
import org.posterra.core.Words;
import org.posterra.core.style.Ramp;
import org.posterra.core.style.Values;
import org.posterra.layers.Layer;
import org.posterra.layers.Style;
import org.posterra.model.Covariate;
import org.posterra.model.Design;
import org.posterra.model.data.Column;
import org.posterra.model.data.Periods;
import org.posterra.model.data.Table;
import org.posterra.model.term.Basis;
import org.posterra.numeric.Vectors;
import org.posterra.predict.Change;
import org.posterra.predict.Predictions;
import org.posterra.predict.Predictor;
import org.posterra.predict.Scenario;
import org.posterra.predict.Statistic;
import org.posterra.predict.TermEffect;
import org.posterra.process.call.Call;
import org.posterra.process.call.Port;
import org.posterra.process.inputs.PeriodRequest;
import org.posterra.process.maps.FitReportDraft;
import org.posterra.process.maps.Labels;
import org.posterra.process.maps.Painter;

/**
 * The choropleths of a model on areas: one prediction for every area, those with no rows too, as a rate with any offset
 * left out. A covariate that is the same throughout each area keeps its value; any other is held at its reference.
 */
public record AreaMaps(Call call, FitRequest request, Predictor predictor) {
    public static final Port<SimpleFeatureCollection> AREAS = Port.optional(
            "areas",
            SimpleFeatureCollection.class,
            "For a model on areas: every area with its predicted rate and each term's effect.");
    static final Port<SimpleFeatureCollection> SD = Port.optional(
            "areas_sd", SimpleFeatureCollection.class, "The same layer, styled by the standard deviation.");
    static final Port<SimpleFeatureCollection> EXCEEDANCE = Port.optional(
            "areas_exceedance", SimpleFeatureCollection.class, "The same layer, styled by the exceedance probability.");

    public static final Port<SimpleFeatureCollection> SERIES = Port.optional(
            "series",
            SimpleFeatureCollection.class,
            "For areas through time: a row for each area and period, with its predicted rate.");

    /** Every period is in the series unless that makes more rows than this. */
    private static final int USUAL_ROWS = 200_000;

    /** No attribute has this value, since blank text counts as missing and control characters are not names. */
    private static final String NEW_GROUP = "\u0000";

    void publish(Optional<FitReportDraft> report, boolean everyStyle, Progress progress) {
        List<String> assumptions = new ArrayList<>();
        Layer layer = request.study().areaLayer();
        Optional<PeriodRequest.Chosen> chosen = request.prediction()
                .chosen(
                        predictor.fit().design(),
                        request.frame(),
                        Math.max(2, USUAL_ROWS / layer.attributes().rows()));
        chosen.ifPresent(times -> assumptions.add(
                "The maps of areas are of " + Words.quote(times.periods().attribute()) + " "
                        + times.periods().label(times.main()) + "."));
        Table table = table(chosen.map(PeriodRequest.Chosen::main), assumptions);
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
        chosen.filter(times -> times.all().size() > 1 && predictor.time().isEmpty())
                .ifPresent(times -> throughTime(times, table, columns, report, progress));
        call.put(AREAS, layer.with(AREAS.name(), columns, labels.style(Statistic.MEAN)));
        if (everyStyle) {
            call.offer(SD, () -> layer.with(SD.name(), columns, labels.style(Statistic.SD)));
            call.offer(EXCEEDANCE, () -> layer.with(EXCEEDANCE.name(), columns, labels.style(Statistic.EXCEEDANCE)));
        }
        report.ifPresent(page -> {
            page.assume(assumptions);
            paint(page, rates, effects);
            for (Change.Part part : columns.containsKey(Change.Part.RISE.label())
                    ? List.of(Change.Part.CHANGE, Change.Part.RISE)
                    : List.<Change.Part>of()) {
                Style style = labels.style(part, chosen.orElseThrow().span());
                page.add(painter()
                        .paint(style.title(), "", Objects.requireNonNull(columns.get(part.label())), style.ramp()));
            }
        });
    }

    /** Gives the call the series, and adds the change to the columns of the areas. */
    private void throughTime(
            PeriodRequest.Chosen chosen,
            Table main,
            Map<String, double[]> columns,
            Optional<FitReportDraft> report,
            Progress progress) {
        Labels labels = new Labels(predictor);
        Labels.forecasts(chosen).ifPresent(call::warn);
        int count = chosen.all().size();
        Memory.require(500.0 * count * main.rows(), "A row for each area and period", "name fewer with --period");
        List<Table> tables = chosen.all().stream()
                .map(period -> table(Optional.of(period), new ArrayList<>()))
                .toList();
        int[] area =
                IntStream.range(0, count * main.rows()).map(row -> row / count).toArray();
        Table all = main.select(area);
        for (String name : main.names()) {
            all = all.with(
                    name,
                    Column.ofText(row -> tables.get(row % count).column(name).text(row / count)));
        }
        Predictions rates = predictor.rates(all, progress);
        Layer layer = request.study().areaLayer();
        call.offer(
                SERIES,
                () -> layer.repeatedFor(chosen.periods().attribute(), chosen.labels())
                        .with(SERIES.name(), Layer.columnsOf(rates), labels.style(Statistic.MEAN)));
        IntFunction<double[]> means = k -> IntStream.range(0, main.rows())
                .mapToDouble(row -> rates.get(Statistic.MEAN)[row * count + k])
                .toArray();
        report.ifPresent(page -> page.addPeriods(
                chosen,
                IntStream.range(0, count).mapToObj(means).map(Values::of).toList(),
                labels,
                (k, scale) -> painter().paint(chosen.labels().get(k), "", means.apply(k), scale)));
        if (chosen.hasChange() && Change.isKnown(predictor)) {
            Change change = Change.ofRates(predictor, tables.get(0), main, progress);
            Change.BANDS.forEach(part -> columns.put(part.label(), part.of(change)));
        }
    }

    private Painter painter() {
        return request.study().isAreal()
                ? Painter.of(request.study().shapes())
                : Painter.of(request.study().areaLayer().table(request.frame()).sites());
    }

    private void paint(FitReportDraft report, Predictions rates, List<TermEffect> effects) {
        Painter painter = painter();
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

    /** In a model through time, an area's covariates are those of its rows in the period, or else in the nearest that has any. */
    private Table table(Optional<Integer> period, List<String> assumptions) {
        Optional<Periods> periods = predictor.fit().design().periods();
        Table data = period.map(own -> nearest(periods.orElseThrow(), own)).orElseGet(request::table);
        IntUnaryOperator area = data.areas().orElseThrow();
        Table own = request.study().areaLayer().table(request.frame());
        Table table = Table.at(own.sites()).inAreas(row -> row);
        Design design = predictor.fit().design();
        for (Covariate covariate : design.covariates()) {
            if (periods.filter(known -> known.attribute().equals(covariate.name()))
                    .isPresent()) {
                table = Scenario.NONE.at(periods.get(), period.orElseThrow()).applyTo(table);
                continue;
            }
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

    private Table nearest(Periods periods, int period) {
        Table data = request.table();
        IntUnaryOperator area = data.areas().orElseThrow();
        double[] gaps = Vectors.map(
                periods.of(data), own -> Double.isNaN(own) ? Double.POSITIVE_INFINITY : Math.abs(own - period + 0.25));
        Map<Integer, Double> least = new HashMap<>();
        IntStream.range(0, gaps.length).forEach(row -> least.merge(area.applyAsInt(row), gaps[row], Math::min));
        return data.select(IntStream.range(0, gaps.length)
                .filter(row -> gaps[row] <= least.getOrDefault(area.applyAsInt(row), 0.0))
                .toArray());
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
