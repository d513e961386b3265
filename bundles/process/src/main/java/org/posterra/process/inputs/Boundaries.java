package org.posterra.process.inputs;

import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.locationtech.jts.algorithm.locate.IndexedPointInAreaLocator;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Location;
import org.locationtech.jts.operation.overlayng.OverlayNGRobust;
import org.posterra.core.InputException;
import org.posterra.core.Words;
import org.posterra.layers.Layer;
import org.posterra.layers.frame.Frame;
import org.posterra.model.data.Table;
import org.posterra.process.call.Call;
import org.posterra.space.Sites;

/** The study area that a call gives. */
public final class Boundaries {
    private Boundaries() {}

    /** The union of the boundary's polygons, in the working frame. */
    public static Optional<Geometry> read(Call call, Frame frame) {
        call.find(Ports.BOUNDARY).ifPresent(given -> frame.requirePlaces("--boundary"));
        return call.find(Ports.BOUNDARY)
                .map(features ->
                        Layer.read(features, "boundary", Optional.empty(), Optional.of(frame.dataCrs()), call::warn))
                .map(layer -> OverlayNGRobust.union(layer.polygons(frame)));
    }

    public static void noteOutsiders(Geometry boundary, Table table, Consumer<String> warn) {
        IndexedPointInAreaLocator locator = new IndexedPointInAreaLocator(boundary);
        Sites sites = table.sites();
        int[] outside = IntStream.range(0, sites.size())
                .filter(row -> locator.locate(new Coordinate(sites.x()[row], sites.y()[row])) == Location.EXTERIOR)
                .toArray();
        if (outside.length == sites.size()) {
            throw new InputException("None of the data lies within the --boundary. Check the CRS of both layers.");
        }
        if (outside.length > 0) {
            warn.accept("The boundary leaves out " + Words.count(outside.length, "feature") + " ("
                    + table.features(outside) + "), which the fit uses all the same.");
        }
    }
}
