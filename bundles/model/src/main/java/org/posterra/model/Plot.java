package org.posterra.model;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.posterra.core.json.JsonObject;
import org.posterra.numeric.Vectors;

/**
 * A chart for a report, as numbers.
 *
 * @param section the heading under which it goes, with the other plots that name it
 */
public record Plot(String section, String title, String caption, String xLabel, String yLabel, List<Series> series) {
    /** How a series is drawn. */
    public enum Mark {
        LINE,
        /** One of several thin lines, each in a colour of its own. */
        THREAD,
        /** A dashed line to compare with. */
        GUIDE,
        /** A shaded outline. */
        BAND,
        DOTS,
        /** A shaded shape, for which both axes get one scale. */
        SHAPE
    }

    /** Points, joined or not. */
    public record Series(Mark mark, double[] x, double[] y) {
        /** The band between two curves. */
        public static Series band(double[] x, double[] low, double[] high) {
            int[] backwards =
                    IntStream.range(0, x.length).map(k -> x.length - 1 - k).toArray();
            return new Series(
                    Mark.BAND,
                    Vectors.join(x, Vectors.select(x, backwards)),
                    Vectors.join(low, Vectors.select(high, backwards)));
        }
    }

    /** A trace of each chain or run against its iterations, thinned to a few hundred points. */
    public static Plot trace(String section, String title, String caption, double[][] runs) {
        List<Series> series = Arrays.stream(runs)
                .map(run -> {
                    int[] shown = IntStream.iterate(0, k -> k < run.length, k -> k + run.length / 200 + 1)
                            .toArray();
                    return new Series(
                            runs.length > 1 ? Mark.THREAD : Mark.LINE,
                            Arrays.stream(shown).asDoubleStream().toArray(),
                            Vectors.select(run, shown));
                })
                .toList();
        return new Plot(section, title, caption, "iteration", "", series);
    }

    JsonObject toJson() {
        return new JsonObject()
                .put("section", section)
                .put("title", title)
                .put("caption", caption)
                .put("xLabel", xLabel)
                .put("yLabel", yLabel)
                .put(
                        "series",
                        series.stream()
                                .map(one -> new JsonObject()
                                        .put("mark", one.mark.name())
                                        .pack("x", one.x)
                                        .pack("y", one.y))
                                .toList());
    }

    static Plot fromJson(JsonObject json) {
        return new Plot(
                json.text("section"),
                json.text("title"),
                json.text("caption"),
                json.text("xLabel"),
                json.text("yLabel"),
                json.objects("series").stream()
                        .map(one -> new Series(
                                Mark.valueOf(one.text("mark")), one.packedDoubles("x"), one.packedDoubles("y")))
                        .toList());
    }
}
