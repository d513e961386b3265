package org.posterra.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.awt.image.BandedSampleModel;
import java.awt.image.DataBuffer;
import java.awt.image.Raster;
import java.awt.image.WritableRaster;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import javax.imageio.ImageReader;
import javax.imageio.stream.FileImageInputStream;
import org.geotools.coverage.grid.GridCoverage2D;
import org.geotools.coverage.grid.GridCoverageFactory;
import org.geotools.coverage.util.CoverageUtilities;
import org.geotools.geometry.jts.ReferencedEnvelope;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.posterra.core.Progress;
import org.posterra.crs.EpsgCodes;
import org.posterra.formats.geotiff.GeoTiff;

/** What our writer makes, as other people's readers see it. */
class CogTest extends InFolder {
    private static GridCoverage2D coverage(WritableRaster cells) {
        GridCoverage2D plain = new GridCoverageFactory()
                .create(
                        "any",
                        cells,
                        new ReferencedEnvelope(0, cells.getWidth(), 0, cells.getHeight(), EpsgCodes.decode(32632)));
        Map<String, Object> properties = new HashMap<>();
        CoverageUtilities.setNoDataProperty(properties, 7.0);
        return new GridCoverageFactory()
                .create("any", plain.getRenderedImage(), plain.getEnvelope(), null, null, properties);
    }

    /** An eighth of them are no-data. */
    private static WritableRaster noise(int type, int width, int height, int bands) {
        WritableRaster cells = Raster.createWritableRaster(new BandedSampleModel(type, width, height, bands), null);
        cells.setPixels(
                0,
                0,
                width,
                height,
                new Random(width).ints((long) width * height * bands, 0, 8).toArray());
        return cells;
    }

    private static double[] all(Raster cells) {
        return cells.getPixels(0, 0, cells.getWidth(), cells.getHeight(), (double[]) null);
    }

    @ParameterizedTest
    @CsvSource({
        "4,1,1,1,false",
        "4,256,256,1,false",
        "4,257,3,1,true",
        "4,515,770,1,false",
        "4,300,520,3,true",
        "0,300,9,1,false",
        "2,9,300,2,false",
        "3,40,40,1,true",
        "5,300,9,1,false"
    })
    void everyCellComesBack(int type, int width, int height, int bands, boolean big) throws IOException {
        WritableRaster cells = noise(type, width, height, bands);
        Path file = path.resolve("any.tif");
        GeoTiff.write(coverage(cells), file, big, Progress.NONE);

        Raster back = Formats.readRaster(file, warning -> {}).getRenderedImage().getData();
        assertThat(Files.readAllBytes(file)[2]).isEqualTo((byte) (big ? 43 : 42));
        assertThat(back.getTransferType()).isEqualTo(type);
        assertThat(all(back)).isEqualTo(all(cells));
        assertThat(path.toFile().list()).containsExactly("any.tif");
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void eachOverviewIsTheMeanOfTheValuesBelowIt(int bands) throws IOException {
        Path file = path.resolve("any.tif");
        Formats.writeRaster(coverage(noise(DataBuffer.TYPE_FLOAT, 771, 515, bands)), file);
        ImageReader reader = ImageIO.getImageReadersByFormatName("tiff").next();
        try (FileImageInputStream in = new FileImageInputStream(file.toFile())) {
            reader.setInput(in);
            assertThat(reader.getNumImages(true)).isEqualTo(3);
            for (int level = 1; level < 3; level++) {
                Raster fine = reader.read(level - 1).getRaster();
                Raster coarse = reader.read(level).getRaster();
                double[] means = IntStream.range(0, (fine.getWidth() + 1) / 2 * ((fine.getHeight() + 1) / 2) * bands)
                        .mapToDouble(k -> {
                            int x = 2 * (k / bands % coarse.getWidth());
                            int y = 2 * (k / bands / coarse.getWidth());
                            return Arrays.stream(fine.getSamples(
                                            x,
                                            y,
                                            Math.min(2, fine.getWidth() - x),
                                            Math.min(2, fine.getHeight() - y),
                                            k % bands,
                                            (double[]) null))
                                    .filter(value -> value != 7)
                                    .average()
                                    .orElse(7);
                        })
                        .toArray();
                assertThat(all(coarse)).containsExactly(means, within(1e-6));
            }
        }
    }
}
