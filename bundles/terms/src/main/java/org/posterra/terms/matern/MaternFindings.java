package org.posterra.terms.matern;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.posterra.model.Estimate;
import org.posterra.model.Plot;
import org.posterra.model.Summary;
import org.posterra.model.explanation.Wording;
import org.posterra.numeric.Vectors;

/** What a report says of a fitted {@link Spde}. */
record MaternFindings(String label, Summary summary, Wording wording) {
    private static final String BEYOND = ". Further than that from the data, the map shows little but the average.";

    List<String> sentences() {
        boolean passing = summary.details()
                .find("time")
                .filter(time -> time.text("term").equals(label))
                .isPresent();
        List<String> sentences = passing ? ofPeriods() : ofLasting();
        summary.parameter(label + ".ratio").ifPresent(ratio -> sentences.add(1, direction(ratio)));
        summary.details()
                .find(Request.BARRIER)
                .ifPresent(barrier -> sentences.add(
                        "Distances are by water: nothing passes through what is outside the boundary. The shore was simplified by up to "
                                + wording.distance(barrier.number("tolerance")) + "."));
        return sentences;
    }

    private Estimate parameter(String name) {
        return summary.parameter(label + name).orElseThrow();
    }

    private String direction(Estimate ratio) {
        Estimate angle = parameter(".angle");
        return "That is along the bearing " + Math.round(angle.q50()) + " degrees from grid north (95% interval "
                + Math.round(angle.q025()) + " to " + Math.round(angle.q975())
                + "). Across it they do so up to about "
                + wording.distance(parameter(".minorRange").q50()) + ", a ratio of " + wording.number(ratio.q50())
                + " ("
                + wording.interval(ratio.q025(), ratio.q975()) + ")."
                + (angle.q975() - angle.q025() > 90 ? " The data show no clear direction." : "");
    }

    /** The places that are one range from the middle. */
    Optional<Plot> ellipse() {
        return summary.parameter(label + ".angle")
                .map(angle -> new Plot(
                        "Direction",
                        "How far " + label + " reaches",
                        "Places within the shaded ellipse resemble its middle. Its long axis reaches "
                                + wording.distance(parameter(".range").q50())
                                + ". The dashed ones are at the limits of the angle.",
                        "east",
                        "north",
                        List.of(
                                ring(Plot.Mark.SHAPE, angle.q50()),
                                ring(Plot.Mark.GUIDE, angle.q025()),
                                ring(Plot.Mark.GUIDE, angle.q975()))));
    }

    private Plot.Series ring(Plot.Mark mark, double bearing) {
        double[] turns = IntStream.rangeClosed(0, 120)
                .mapToDouble(k -> Math.toRadians(3 * k))
                .toArray();
        double[] along = Vectors.map(turns, turn -> parameter(".range").q50() * Math.cos(turn));
        double[] across = Vectors.map(turns, turn -> parameter(".minorRange").q50() * Math.sin(turn));
        double east = Math.sin(Math.toRadians(bearing));
        double north = Math.cos(Math.toRadians(bearing));
        return new Plot.Series(
                mark,
                Vectors.plus(Vectors.scaled(along, east), north, across),
                Vectors.plus(Vectors.scaled(along, north), -east, across));
    }

    private List<String> ofPeriods() {
        List<String> sentences = new ArrayList<>();
        summary.parameter(label + ".range")
                .ifPresent(range -> sentences.add(
                        "Within one period, places depart from the trend together up to about " + reach(range) + "."));
        summary.parameter(Spde.NAME + ".rho")
                .ifPresent(rho -> sentences.add(
                        "From one period to the next that pattern has a correlation of " + wording.number(rho.q50())
                                + " (95% interval " + wording.interval(rho.q025(), rho.q975()) + ")."));
        return sentences;
    }

    private List<String> ofLasting() {
        List<String> sentences = new ArrayList<>();
        Optional<Estimate> broad = summary.parameter(label + Spde.BROAD + ".range");
        summary.parameter(Spde.NAME + ".range")
                .ifPresent(range -> sentences.add(
                        "Places resemble each other up to about " + reach(range) + (broad.isPresent() ? "." : BEYOND)));
        broad.ifPresent(range -> sentences.add(
                "On top of that lies a broad pattern, which links places up to about " + reach(range) + BEYOND));
        summary.details()
                .find("field")
                .filter(field -> field.has("broadGain"))
                .ifPresent(field -> sentences.add(
                        broad.isPresent()
                                ? "The broad field was added because the data call for it: in a trial it raised the log likelihood by "
                                        + Math.round(field.number("broadGain")) + "."
                                : "A second, broad field was tried, and the data do not call for it."));
        double broadSigma = summary.parameter(label + Spde.BROAD + ".sigma")
                .map(Estimate::q50)
                .orElse(0.0);
        summary.parameter(Spde.NAME + ".sigma")
                .ifPresent(sigma -> sentences.add(wording.spatialSize(Math.hypot(sigma.q50(), broadSigma))));
        return sentences;
    }

    private String reach(Estimate range) {
        return wording.distance(range.q50()) + " apart (95% interval " + wording.distance(range.q025()) + " to "
                + wording.distance(range.q975()) + ")";
    }
}
