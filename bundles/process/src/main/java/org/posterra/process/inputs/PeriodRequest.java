package org.posterra.process.inputs;

import java.util.List;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.posterra.core.InputException;
import org.posterra.model.Design;
import org.posterra.model.data.Periods;
import org.posterra.predict.Scenario;
import org.posterra.process.call.Call;
import org.posterra.process.call.Port;

/** The periods that a call wants of a model in space and time. */
public record PeriodRequest(List<String> named, int ahead) {
    private static final String ALL = "all";
    private static final int MOST_AHEAD = 1000;

    /** So many rasters, or small maps, are made unless others are named. */
    public static final int USUAL = 12;

    public static final Port<String> PERIOD = Port.optional(
                    "period",
                    String.class,
                    "For a model in space and time: a period to predict, spelled as its time attribute is, or 'all'. The main map is of the last, and the change is from the first to the last.")
            .repeatable()
            .defaultText("up to " + USUAL + " across the data, and the main map of the last with data");
    public static final Port<Integer> FORECAST = Port.optional(
                    "forecast",
                    Integer.class,
                    "For a model in space and time: how many periods past the last with data to add.")
            .defaultingTo(0);

    static PeriodRequest of(Call call) {
        return new PeriodRequest(call.all(PERIOD), call.within(FORECAST, 0, MOST_AHEAD));
    }

    /**
     * Periods, ascending, and the one among them that stands for the model.
     *
     * @param main the last that was named, or else the last with data
     */
    public record Chosen(Periods periods, List<Integer> all, int main) {
        public List<String> labels() {
            return all.stream().map(periods::label).toList();
        }

        public boolean hasChange() {
            return all.get(0) < main;
        }

        /** "from 2011 to 2017". */
        public String span() {
            return "from " + periods.label(all.get(0)) + " to " + periods.label(main);
        }
    }

    public boolean isGiven() {
        return !named.isEmpty() || ahead > 0;
    }

    /** Empty for a model with no time. One that the scenario holds counts as named. Otherwise there are at most {@code most}. */
    public Optional<Chosen> choose(Design design, Scenario scenario, int most) {
        if (design.periods().isEmpty() && isGiven()) {
            throw new InputException(
                    "--period and --forecast are for a model in space and time. Fit it with a --time-attribute, or leave them out.");
        }
        return design.periods().map(periods -> {
            NavigableSet<Integer> all = new TreeSet<>();
            Stream.concat(named.stream(), Stream.ofNullable(scenario.held().get(periods.attribute())))
                    .flatMapToInt(text -> text.equalsIgnoreCase(ALL)
                            ? IntStream.range(0, periods.size())
                            : IntStream.of(periods.find(text)))
                    .forEach(all::add);
            int main = all.isEmpty() || named.stream().anyMatch(ALL::equalsIgnoreCase)
                    ? periods.lastObserved()
                    : all.last();
            if (all.isEmpty()) {
                int count = Math.min(most, main + 1);
                IntStream.range(0, count).forEach(k -> all.add((int) Math.round((double) k * main / (count - 1))));
            }
            IntStream.rangeClosed(1, ahead).forEach(steps -> all.add(periods.lastObserved() + steps));
            return new Chosen(periods, List.copyOf(all), main);
        });
    }
}
