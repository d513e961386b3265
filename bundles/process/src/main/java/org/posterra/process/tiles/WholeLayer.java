package org.posterra.process.tiles;

import java.util.HashMap;
import java.util.Map;
import org.geotools.api.coverage.grid.GridGeometry;
import org.geotools.api.data.Query;
import org.geotools.api.filter.Filter;
import org.geotools.api.util.ProgressListener;
import org.geotools.data.DataUtilities;
import org.geotools.data.collection.ListFeatureCollection;
import org.geotools.data.simple.SimpleFeatureCollection;
import org.geotools.process.Process;
import org.geotools.process.RenderingProcess;
import org.geotools.util.factory.Hints;
import org.jspecify.annotations.Nullable;

/** Asks the renderer for every feature of the layer. Given only those of its tile, each tile would get its own fit. */
record WholeLayer(Process process) implements RenderingProcess {
    @Override
    public Map<String, Object> execute(Map<String, Object> inputs, @Nullable ProgressListener listener) {
        if (!Transformation.asksForTile(inputs)) {
            return process.execute(inputs, listener);
        }
        // A store is read once, so that an edit cannot come between the cache's key and the fit.
        Map<String, Object> fixed = new HashMap<>();
        inputs.keySet().forEach(name -> fixed.put(name, inputs.get(name)));
        fixed.replaceAll((name, value) -> value instanceof SimpleFeatureCollection layer
                ? new ListFeatureCollection(layer.getSchema(), DataUtilities.list(layer))
                : value);
        return process.execute(fixed, listener);
    }

    @Override
    public Query invertQuery(Map<String, Object> inputs, Query target, GridGeometry grid) {
        // Nothing of the tile's query is kept: not its box, its attributes, nor its hints to thin the geometry.
        Query everything = new Query(target.getTypeName(), Filter.INCLUDE);
        everything.setHints(new Hints(Hints.GEOMETRY_DISTANCE, 0.0));
        return everything;
    }

    @Override
    public GridGeometry invertGridGeometry(Map<String, Object> inputs, Query target, GridGeometry grid) {
        return grid;
    }
}
