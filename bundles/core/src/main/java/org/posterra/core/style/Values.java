package org.posterra.core.style;

import java.awt.image.Raster;
import java.awt.image.RenderedImage;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** The numbers that colour a layer, from 0 to {@code count - 1}. One that is not finite is missing. */
public record Values(int count, IntToDoubleFunction value) {
    /** What marks an empty cell in every raster that Posterra makes. */
    public static final double NO_DATA = -9999;

    private static final int MOST_SAMPLED = 20_000;

    public static Values of(double[] values) {
        return new Values(values.length, row -> values[row]);
    }

    /** The first band, row by row. */
    public static Values of(RenderedImage image) {
        // A single tile is the cells themselves, where getData would copy them.
        Raster cells = image.getNumXTiles() * image.getNumYTiles() == 1
                ? image.getTile(image.getMinTileX(), image.getMinTileY())
                : image.getData();
        return new Values(cells.getWidth() * cells.getHeight(), cell -> {
            double sample = cells.getSampleDouble(
                    cells.getMinX() + cell % cells.getWidth(), cells.getMinY() + cell / cells.getWidth(), 0);
            return sample == NO_DATA ? Double.NaN : sample;
        });
    }

    public DoubleStream present() {
        return IntStream.range(0, count).mapToDouble(value).filter(Double::isFinite);
    }

    /** Enough of those present to tell their quantiles, ascending. */
    double[] sortedSample() {
        // A stride of an awkward length does not fall in step with the rows of a raster.
        double stride = count <= MOST_SAMPLED ? 1 : (double) count / MOST_SAMPLED * 1.000618;
        return new Values((int) (count / stride), k -> value.applyAsDouble((int) (k * stride)))
                .present()
                .sorted()
                .toArray();
    }
}
