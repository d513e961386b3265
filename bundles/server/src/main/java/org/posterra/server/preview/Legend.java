package org.posterra.server.preview;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.posterra.core.json.JsonObject;
import org.posterra.core.style.ColourScale;
import org.posterra.core.style.Ramp;

/** The colours of a picture, as stops between which the page blends. */
final class Legend {
    private Legend() {}

    /** The ramp that a layer's hint names. */
    static Ramp ramp(@Nullable Object hint) {
        return hint instanceof String name ? Ramp.valueOf(name) : Ramp.LEVEL;
    }

    static List<JsonObject> of(ColourScale scale) {
        return Arrays.stream(scale.breaks())
                .mapToObj(level -> new JsonObject()
                        .put("value", level)
                        .put("label", ColourScale.label(level))
                        .put("colour", scale.hex(level)))
                .toList();
    }
}
