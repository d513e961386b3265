package org.posterra.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.Base64;
import java.util.regex.Pattern;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.posterra.core.style.Ramp;
import org.posterra.predict.Grid;

class MapFigureTest {
    @Test
    void northIsUpAndNoDataIsClear() throws IOException {
        Grid grid = new Grid(0, 2000, 1000, 3, 2);
        float[] band = {1, 5, Float.NaN, 9, 5, 1};

        String figure = new MapFigure("Level", "", grid.envelope())
                .raster(grid, band, Ramp.LEVEL)
                .figure(true)
                .toString();

        BufferedImage image = ImageIO.read(new ByteArrayInputStream(Base64.getDecoder()
                .decode(Pattern.compile("base64,([^\"]+)")
                        .matcher(figure)
                        .results()
                        .findFirst()
                        .orElseThrow()
                        .group(1))));
        int right = image.getWidth() - 1;
        int bottom = image.getHeight() - 1;
        assertThat(image.getRGB(right, 0) >>> 24).isZero();
        assertThat(image.getRGB(0, 0)).isEqualTo(image.getRGB(right, bottom)).isNotEqualTo(image.getRGB(0, bottom));
        assertThat(figure).containsPattern("\\d k?m<");
    }

    @ParameterizedTest
    @CsvSource({"950,true,950 m", "12345,true,12.3 km", "12345,false,12345", "0.012345,false,0.0123"})
    void aDistanceHasItsUnit(double length, boolean metres, String expected) {
        assertThat(Page.distance(length, metres)).isEqualTo(expected);
    }
}
