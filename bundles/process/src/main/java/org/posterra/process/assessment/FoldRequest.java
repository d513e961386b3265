package org.posterra.process.assessment;

import java.util.List;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.locationtech.jts.geom.Envelope;
import org.posterra.assess.Folds;
import org.posterra.core.InputException;
import org.posterra.layers.frame.Frame;
import org.posterra.model.Design;
import org.posterra.model.data.Table;
import org.posterra.process.call.Call;
import org.posterra.process.call.Port;
import org.posterra.process.inputs.Ports;

/** How a call wants its rows dealt into folds. */
record FoldRequest(String scheme, OptionalInt folds, OptionalDouble blockSize, long seed) {
    private static final int MOST_FOLDS = 1000;
    private static final Port<Integer> FOLDS = Port.optional(
                    "folds", Integer.class, "How many parts to leave out in turn.")
            .defaultingTo(5);
    private static final Port<String> SCHEME = Port.optional(
                    "scheme",
                    String.class,
                    "Random folds test filling in between the data, and spatial blocks reaching beyond them. With a time, stations leaves out all the rows of a place or an area, and forecast predicts each of the last periods from those before it.")
            .options(List.of("random", "blocks", "stations", "forecast"))
            .defaultText("random, or blocks if their size is given");
    private static final Port<Double> BLOCK_SIZE = Port.optional(
                    "blockSize", Double.class, "The side of a block; about the range is a good choice.")
            .unit("metres")
            .defaultText("such that the data's box holds about four blocks for each fold");

    static final List<Port<?>> INPUTS = List.of(FOLDS.common(), SCHEME.common(), BLOCK_SIZE);

    static FoldRequest of(Call call) {
        String scheme = call.find(SCHEME).orElse(call.has(BLOCK_SIZE) ? "blocks" : "random");
        if (!scheme.equals("blocks") && call.has(BLOCK_SIZE)) {
            throw new InputException("--block-size is for --scheme blocks. Leave out one of them.");
        }
        boolean forecasts = scheme.equals("forecast");
        int folds = call.within(FOLDS, forecasts ? 1 : 2, MOST_FOLDS);
        return new FoldRequest(
                scheme,
                forecasts && !call.has(FOLDS) ? OptionalInt.empty() : OptionalInt.of(folds),
                call.positive(BLOCK_SIZE),
                call.get(Ports.SEED));
    }

    boolean forecasts() {
        return scheme.equals("forecast");
    }

    /** Of a block; empty under any other scheme. */
    OptionalDouble side(Table used, Frame frame) {
        if (!scheme.equals("blocks")) {
            return OptionalDouble.empty();
        }
        frame.requirePlaces("--scheme of blocks");
        Envelope box = used.sites().envelope();
        int blocks = 4 * folds.orElseThrow();
        return OptionalDouble.of(
                blockSize.orElse(Math.max(Math.sqrt(box.getArea() / blocks), box.maxExtent() / blocks)));
    }

    /** Each observation's fold. */
    int[] deal(Design design, Table used, OptionalDouble side) {
        return switch (scheme) {
            case "blocks" -> Folds.blocks(used.sites(), side.orElseThrow(), folds.orElseThrow(), seed);
            case "stations" ->
                Folds.places(
                        design.areas().isPresent()
                                ? IntStream.range(0, used.rows())
                                        .map(used.areas().orElseThrow())
                                        .toArray()
                                : used.sites().distinct().of(),
                        folds.orElseThrow(),
                        seed);
            case "forecast" ->
                Folds.last(
                        design.periods()
                                .orElseThrow(() -> new InputException(
                                        "--scheme forecast needs a model in space and time. Give a --time-attribute."))
                                .of(used),
                        folds);
            default -> Folds.random(used.rows(), folds.orElseThrow(), seed);
        };
    }
}
