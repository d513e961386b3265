package org.posterra.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.posterra.model.Plot;

/** Draws plots, in a section for each heading that they name. */
final class PlotSections {
    private static final int THREAD_COLOURS = 4;

    private PlotSections() {}

    static List<Markup> of(List<Plot> plots) {
        Map<String, List<Markup>> figures = new LinkedHashMap<>();
        plots.forEach(plot -> figures.computeIfAbsent(plot.section(), heading -> new ArrayList<>())
                .add(figure(plot)));
        return figures.entrySet().stream()
                .map(section -> Page.section(section.getKey(), "")
                        .add(Page.gallery(section.getValue().size() > 2 ? "curves" : "halves", section.getValue())))
                .toList();
    }

    private static Chart.Axis axis(String label, Plot plot, Function<Plot.Series, double[]> values) {
        DoubleSummaryStatistics range = plot.series().stream()
                .map(values)
                .flatMapToDouble(Arrays::stream)
                .filter(Double::isFinite)
                .summaryStatistics();
        return range.getCount() == 0
                ? Chart.Axis.linear(label, 0, 1)
                : Chart.Axis.linear(label, range.getMin(), range.getMax());
    }

    private static Markup figure(Plot plot) {
        Chart.Axis x = axis(plot.xLabel(), plot, Plot.Series::x);
        Chart.Axis y = axis(plot.yLabel(), plot, Plot.Series::y);
        Chart chart = plot.series().stream().anyMatch(series -> series.mark() == Plot.Mark.SHAPE)
                ? Chart.toScale(plot.title(), x, y)
                : new Chart(plot.title(), x, y);
        for (int k = 0; k < plot.series().size(); k++) {
            Plot.Series series = plot.series().get(k);
            switch (series.mark()) {
                case LINE -> chart.line("posterior", series.x(), series.y());
                case GUIDE -> chart.line("prior", series.x(), series.y());
                case BAND, SHAPE -> chart.line("band", series.x(), series.y());
                case THREAD -> chart.line("thread thread" + k % THREAD_COLOURS, series.x(), series.y());
                case DOTS ->
                    IntStream.range(0, series.x().length).forEach(i -> chart.dot(series.x()[i], series.y()[i]));
            }
        }
        return chart.figure(plot.title(), plot.caption());
    }
}
