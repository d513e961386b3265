package org.posterra.process.maps;

import java.util.List;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.posterra.core.style.ColourScale;
import org.posterra.core.style.Ramp;
import org.posterra.core.style.Values;
import org.posterra.report.MapFigure;
import org.posterra.space.Sites;

/** Makes a map of features, coloured by one value each. */
public interface Painter {
    MapFigure paint(String title, String caption, double[] values, ColourScale scale);

    default MapFigure paint(String title, String caption, double[] values, Ramp ramp) {
        return paint(title, caption, values, ColourScale.fit(ramp, List.of(Values.of(values))));
    }

    static Painter of(Sites points) {
        return (title, caption, values, scale) ->
                new MapFigure(title, caption, points.envelope()).points(points, values, scale);
    }

    static Painter of(List<Geometry> polygons) {
        Envelope extent = new Envelope();
        polygons.forEach(polygon -> extent.expandToInclude(polygon.getEnvelopeInternal()));
        return (title, caption, values, scale) -> new MapFigure(title, caption, extent).areas(polygons, values, scale);
    }
}
