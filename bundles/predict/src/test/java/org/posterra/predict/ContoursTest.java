package org.posterra.predict;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.MultiPolygon;
import org.locationtech.jts.geom.Point;
import org.locationtech.jts.geom.Polygon;
import org.posterra.core.Progress;

class ContoursTest {
    @Test
    void aRingShapedRidgeGivesAnAnnulus() {
        Grid grid = new Grid(-5, 5, 0.05, 200, 200);
        float[] band = new float[grid.cells()];
        for (int cell = 0; cell < band.length; cell++) {
            band[cell] = (float) -Math.abs(Math.hypot(grid.x(cell % 200), grid.y(Math.floorDiv(cell, 200))) - 3);
        }
        MultiPolygon ring = new Contours(grid, band).atLeast(-1);
        assertThat(ring.getNumGeometries()).isEqualTo(1);
        assertThat(((Polygon) ring.getGeometryN(0)).getNumInteriorRing()).isEqualTo(1);
        assertThat(ring.getArea()).isCloseTo(Math.PI * (16 - 4), withinPercentage(0.02));
    }

    /** Noise of a few whole values is the worst case: saddles, holes, no-data and cells exactly on a level. */
    @Property(seed = "1", tries = 100)
    void bandsAreValidAndHoldExactlyTheirCells(
            @ForAll @IntRange(min = 1, max = 14) int width,
            @ForAll @IntRange(min = 1, max = 14) int height,
            @ForAll long seed) {
        Random random = new Random(seed);
        Grid grid = new Grid(500_000, 5_000_000, 30, width, height);
        float[] band = new float[grid.cells()];
        for (int cell = 0; cell < band.length; cell++) {
            band[cell] = random.nextInt(8) == 0 ? Float.NaN : random.nextInt(4);
        }
        Contours contours = new Contours(grid, band);
        List<MultiPolygon> bands = contours.bands(new double[] {1, 2, 2.5}, Progress.NONE);
        assertThat(contours.atLeast(2).isValid()).isTrue();
        assertThat(bands).allMatch(Geometry::isValid);
        for (int cell = 0; cell < band.length; cell++) {
            Point centre = new GeometryFactory()
                    .createPoint(new Coordinate(grid.x(cell % width), grid.y(Math.floorDiv(cell, width))));
            for (int k = 0; k < 4; k++) {
                assertThat(bands.get(k).contains(centre)).isEqualTo(band[cell] == k);
            }
        }
        assertThat(bands.stream().mapToDouble(Geometry::getArea).sum())
                .isCloseTo(contours.atLeast(Double.NEGATIVE_INFINITY).getArea(), within(1e-3));
    }
}
