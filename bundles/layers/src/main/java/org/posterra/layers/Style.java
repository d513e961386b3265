package org.posterra.layers;

import java.util.Map;
import org.posterra.core.style.Ramp;

/**
 * How a layer should be drawn. It travels with the layer, and writers turn it into an SLD and a QML.
 *
 * @param attribute the one that gives the colour; for a raster, its name
 */
public record Style(String attribute, Ramp ramp, String title) {
    /** They replace all those of a layer that the new one was made from, its scale too. */
    Map<String, Object> hints() {
        return Map.of(
                Ramp.SCALE_KEY, "", Ramp.ATTRIBUTE_KEY, attribute, Ramp.RAMP_KEY, ramp.name(), Ramp.TITLE_KEY, title);
    }
}
