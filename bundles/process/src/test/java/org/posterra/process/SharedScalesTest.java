package org.posterra.process;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.geotools.coverage.grid.GridCoverage2D;
import org.geotools.data.simple.SimpleFeatureCollection;
import org.junit.jupiter.api.Test;
import org.posterra.core.style.ColourScale;
import org.posterra.core.style.Ramp;
import org.posterra.core.style.Values;

class SharedScalesTest {
    private static Object scaleOf(Object layer) {
        return ((SimpleFeatureCollection) layer).getSchema().getUserData().get(Ramp.SCALE_KEY);
    }

    @Test
    void aSurfaceAndItsPointsHaveOneScaleThatCoversBoth() {
        Layers.Listener listener = new Layers.Listener();
        Object data = Layers.layer(Layers.UTM, Layers.rows(60));
        Map<String, Object> outputs = Layers.run(
                "Surface",
                listener,
                "data",
                data,
                "formula",
                "y ~ elev",
                "trials",
                "n",
                "family",
                "binomial",
                "cellSize",
                1000.0);
        GridCoverage2D mean = (GridCoverage2D) outputs.get("mean");
        ColourScale scale = (ColourScale) mean.getProperty(Ramp.SCALE_KEY);

        assertThat(scaleOf(outputs.get("fitted"))).isSameAs(scale);
        assertThat(Values.of(mean.getRenderedImage()).present().map(scale::share))
                .allMatch(share -> share >= 0 && share <= 1);
        assertThat(Layers.features(outputs.get("fitted")))
                .extracting(feature -> scale.share((Double) feature.getAttribute("mean")))
                .allMatch(share -> share >= 0 && share <= 1)
                .anyMatch(share -> share > 0.75);
        assertThat(((GridCoverage2D) outputs.get("sd")).getProperty(Ramp.SCALE_KEY))
                .isNotInstanceOf(ColourScale.class);

        Map<String, Object> chained = Layers.run(
                "PredictFeatures", listener, "model", outputs.get("model"), "targets", outputs.get("fitted"));
        assertThat(scaleOf(chained.get("predictions"))).isNotInstanceOf(ColourScale.class);
    }
}
