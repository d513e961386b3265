package org.posterra.process.tiles;

import java.util.List;
import org.posterra.process.call.Call;
import org.posterra.process.call.Operation;

/** An operation that a map server's style can call, once for each tile. */
public interface Tiled extends Operation {
    /** The rasters that it can draw, the default first. */
    List<String> bands();

    /**
     * Does the costly work. The field is kept for later tiles with equal inputs, so it must not hold on to the call.
     *
     * @param shared for a step that depends on only some inputs, so that styles which differ in the others share it
     */
    Field field(Call call, Shared shared);
}
