package org.posterra.process.tiles;

import java.util.Optional;
import org.locationtech.jts.geom.Geometry;
import org.posterra.core.Progress;
import org.posterra.layers.Style;
import org.posterra.layers.frame.Frame;
import org.posterra.space.Sites;

/** Values anywhere on a map. Safe for several threads. */
public interface Field {
    Frame frame();

    /** In the frame. Nothing is drawn outside it. */
    Optional<Geometry> boundary();

    Style style(String band);

    /** The values at places in the frame, NaN where there is none. Each depends on its own place alone. */
    double[] at(Sites places, String band, Progress progress);
}
