package org.posterra.process.maps;

import java.util.List;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.posterra.core.style.Ramp;
import org.posterra.report.MapFigure;
import org.posterra.space.Sites;

/** Makes a map of features, coloured by one value each. */
public interface Painter {
    MapFigure paint(String title, String caption, double[] values, Ramp ramp);

    static Painter of(Sites points) {
        return (title, caption, values, ramp) ->
                new MapFigure(title, caption, points.envelope()).points(points, values, ramp);
    }

    static Painter of(List<Geometry> polygons) {
        Envelope extent = new Envelope();
        polygons.forEach(polygon -> extent.expandToInclude(polygon.getEnvelopeInternal()));
        return (title, caption, values, ramp) -> new MapFigure(title, caption, extent).areas(polygons, values, ramp);
    }
}
