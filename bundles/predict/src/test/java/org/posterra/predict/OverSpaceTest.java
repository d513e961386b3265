package org.posterra.predict;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import org.junit.jupiter.api.Test;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.posterra.core.Progress;
import org.posterra.model.data.Column;
import org.posterra.model.data.Table;
import org.posterra.space.Sites;

class OverSpaceTest {
    private static final Predictor PREDICTOR =
            new Predictor(Lines.gaussian(), Quantity.RESPONSE, OptionalDouble.of(11.5));
    private static final Scenario Z_IS_X = new Scenario(Map.of("z", sites -> Column.of(sites.x())), Map.of());

    private static Geometry box(double left, double right) {
        return new GeometryFactory().toGeometry(new Envelope(left, right, 0, 1));
    }

    @Test
    void aCellIsItsCentresPredictionAndClippedCellsAreCounted() {
        Grid grid = new Grid(0, 1, 0.1, 10, 10);

        Surface surface = new SurfacePredictor(PREDICTOR, Z_IS_X, Progress.NONE)
                .predict(grid, Optional.of(box(0, 0.7)), Progress.NONE);

        Predictions point = PREDICTOR.predict(Lines.at(0.35), Progress.NONE);
        assertThat(surface.bands()).hasSize(8);
        for (Statistic statistic : surface.bands().keySet()) {
            assertThat((double) surface.band(statistic)[43])
                    .as(statistic.label())
                    .isCloseTo(point.get(statistic)[0], within(1e-4));
        }
        assertThat(surface.band(Statistic.MEAN)[47]).isNaN();
        assertThat(surface.tally().missing()).containsExactly(Map.entry(SurfacePredictor.OUTSIDE_BOUNDARY, 30L));
    }

    @Test
    void aCovariateWithNoLayerIsHeldAndThatIsSaid() {
        SurfacePredictor flat = new SurfacePredictor(PREDICTOR, Scenario.NONE, Progress.NONE);

        double[] means = flat.at(new Sites(new double[] {0, 1}, new double[] {0, 1}), Progress.NONE)
                .get(Statistic.MEAN);

        assertThat(means[0]).isEqualTo(means[1]).isCloseTo(11.5, within(0.3));
        assertThat(flat.assumptions()).anyMatch(sentence -> sentence.contains("'z' has no raster and is held at"));
    }

    @Test
    void theMeanOfAPlaneOverAPolygonIsItsValueAtTheCentroid() {
        Table targets = Table.at(new Sites(new double[] {0.4}, new double[] {0.5}));

        Predictions area = new AreaPredictor(PREDICTOR, Z_IS_X, Optional.empty())
                .predict(targets, List.of(box(0.1, 0.7)), 1, Progress.NONE)
                .predictions();

        Predictions centroid = PREDICTOR.predict(Lines.at(0.4), Progress.NONE);
        assertThat(area.get(Statistic.MEAN)[0]).isCloseTo(centroid.get(Statistic.MEAN)[0], within(0.01));
        assertThat(area.get(Statistic.SD)[0]).isCloseTo(centroid.get(Statistic.SD)[0], withinPercentage(8));
    }
}
