package org.posterra.predict;

import java.util.Optional;
import org.locationtech.jts.algorithm.locate.IndexedPointInAreaLocator;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Location;
import org.posterra.core.Lazy;
import org.posterra.model.Design;
import org.posterra.model.data.Table;
import org.posterra.model.term.Basis;

/** Tells which places a field's study area holds. With no such field, all are within. Safe for several threads. */
final class StudyArea {
    static final String REMOTE = Basis.OUTSIDE + ", where the data say little" + Predictor.WIDER;

    private final Lazy<Optional<IndexedPointInAreaLocator>> locator;

    StudyArea(Design design) {
        locator = new Lazy<>(() -> design.continuous().map(field -> new IndexedPointInAreaLocator(field.studyArea())));
    }

    boolean excludes(Table table, int row) {
        Optional<IndexedPointInAreaLocator> area = locator.get();
        return area.isPresent()
                && table.hasSites()
                && area.get()
                                .locate(new Coordinate(
                                        table.sites().x()[row], table.sites().y()[row]))
                        == Location.EXTERIOR;
    }
}
