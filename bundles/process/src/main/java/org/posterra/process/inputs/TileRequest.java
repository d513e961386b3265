package org.posterra.process.inputs;

import java.util.Optional;
import org.posterra.core.InputException;
import org.posterra.predict.Grid;
import org.posterra.process.call.Call;
import org.posterra.process.call.Port;

/** One square of a surface's grid, so that several machines can share it. */
public record TileRequest(int number, int side) {
    public static final Port<Integer> TILE = Port.optional(
                    "tile",
                    Integer.class,
                    "Map only this square of the grid, counted from 0 along the rows from the top left. The surface's description says how many there are.")
            .defaultText("the whole grid");
    public static final Port<Integer> SIDE = Port.optional("tileSize", Integer.class, "The side of such a square.")
            .unit("cells")
            .defaultingTo(2048);

    private static final int LEAST_SIDE = 16;
    private static final int MOST_SIDE = 1 << 15;

    static Optional<TileRequest> of(Call call) {
        if (!call.has(TILE) && call.has(SIDE)) {
            throw new InputException("--tile-size is for one --tile. Name that too, or leave it out.");
        }
        if (call.has(TILE) && call.find(PredictionRequest.JOINT).orElse(false)) {
            throw new InputException(
                    "--joint speaks of the whole grid at once, so it cannot be made for one --tile. Leave one out.");
        }
        return call.find(TILE).map(number -> new TileRequest(number, call.within(SIDE, LEAST_SIDE, MOST_SIDE)));
    }

    private int across(Grid whole) {
        return (whole.width() + side - 1) / side;
    }

    public long count(Grid whole) {
        return (long) across(whole) * ((whole.height() + side - 1) / side);
    }

    public Grid of(Grid whole) {
        if (number < 0 || number >= count(whole)) {
            throw new InputException(
                    "--tile is " + number + ", but this grid has the tiles 0 to " + (count(whole) - 1) + ".");
        }
        return whole.part(number % across(whole) * side, number / across(whole) * side, side);
    }
}
