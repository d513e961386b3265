package org.posterra.benchmarks;

import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;

/** Histograms of ranks as SVG: a row for each model, over the band in which 95% of uniform bars lie. */
final class RankPlot {
    private static final int WIDTH = 130;
    private static final int HEIGHT = 120;

    private final StringBuilder marks = new StringBuilder();
    private final Map<String, Integer> columns = new LinkedHashMap<>();

    void add(String model, String quantity, long[] bins) {
        int left = 10 + WIDTH * (columns.merge(model, 1, Integer::sum) - 1);
        int floor = HEIGHT * columns.size() - 24;
        double even = Arrays.stream(bins).average().orElseThrow();
        double chance = 1.96 * Math.sqrt(even * (1 - 1.0 / bins.length)) / even;
        if (left == 10) {
            marks.append("<text x='10' y='%d' font-weight='bold'>%s</text>\n".formatted(floor - 78, model));
        }
        rectangle(left, floor - 40 * (1 + chance), 11.0 * bins.length, 80 * chance, "#dde3e8");
        IntStream.range(0, bins.length)
                .forEach(k -> rectangle(
                        left + 11.0 * k + 1, floor - 40 * bins[k] / even, 9, 40 * bins[k] / even, "#17607db8"));
        marks.append("<text x='%d' y='%d'>%s</text>\n".formatted(left, floor + 14, quantity));
    }

    private void rectangle(double x, double y, double width, double height, String fill) {
        marks.append(String.format(
                Locale.ROOT,
                "<rect x='%.1f' y='%.1f' width='%.1f' height='%.1f' fill='%s'/>\n",
                x,
                y,
                width,
                height,
                fill));
    }

    @Override
    public String toString() {
        return "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 %d %d' font-family='sans-serif' font-size='11'>\n<rect width='100%%' height='100%%' fill='white'/>\n%s</svg>\n"
                .formatted(WIDTH * Collections.max(columns.values()) + 10, HEIGHT * columns.size(), marks);
    }
}
