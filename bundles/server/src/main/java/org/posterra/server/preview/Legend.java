package org.posterra.server.preview;

import java.util.Arrays;
import java.util.List;
import org.posterra.core.json.JsonObject;
import org.posterra.core.style.ColourScale;

/** The colours of a picture, as stops between which the page blends. */
final class Legend {
    private Legend() {}

    static List<JsonObject> of(ColourScale scale) {
        return Arrays.stream(scale.breaks())
                .mapToObj(level -> new JsonObject()
                        .put("value", level)
                        .put("label", ColourScale.label(level))
                        .put("colour", scale.hex(level)))
                .toList();
    }
}
