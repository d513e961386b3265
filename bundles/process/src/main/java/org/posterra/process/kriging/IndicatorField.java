package org.posterra.process.kriging;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.locationtech.jts.geom.Geometry;
import org.posterra.core.InputException;
import org.posterra.core.Progress;
import org.posterra.core.Words;
import org.posterra.kriging.Probabilities;
import org.posterra.layers.Style;
import org.posterra.layers.frame.Frame;
import org.posterra.process.tiles.Field;
import org.posterra.space.Sites;

/**
 * The values of {@link IndicatorPredictor}'s rasters at any place, for the tiles of a map server.
 *
 * @param styles of the mean and the standard deviation of each indicator in turn
 */
record IndicatorField(
        Frame frame, Optional<Geometry> boundary, List<Style> styles, Function<Sites, Probabilities> kriging)
        implements Field {
    private int index(String band) {
        int index = styles.stream().map(Style::attribute).toList().indexOf(band);
        if (index < 0) {
            throw new InputException("The outputBand " + Words.quote(band)
                    + " is for a threshold that was not given. Add one, or draw mean or sd.");
        }
        return index;
    }

    @Override
    public Style style(String band) {
        return styles.get(index(band));
    }

    @Override
    public double[] at(Sites places, String band, Progress progress) {
        progress.checkCancelled();
        return IndicatorPredictor.band(kriging.apply(places), index(band));
    }
}
