package org.posterra.core.style;

import java.awt.Rectangle;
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

    /** So many times as many are taken of a large raster, since most may be no-data. */
    private static final int THINNED_SAMPLES = 10;

    /** A stride of such a length does not fall in step with the rows of a raster. */
    private static final double AWKWARD = 1.000618;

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

    /** Enough of the first band to fit colours to, with its least value. It reads one tile at a time. */
    public static Values thinned(RenderedImage image) {
        if (image.getNumXTiles() == 1 && image.getNumYTiles() == 1) {
            return of(image);
        }
        Rectangle whole = new Rectangle(image.getMinX(), image.getMinY(), image.getWidth(), image.getHeight());
        double stride = Math.max(1, (double) whole.width * whole.height / MOST_SAMPLED * AWKWARD / THINNED_SAMPLES);
        DoubleStream.Builder kept = DoubleStream.builder();
        double least = Double.POSITIVE_INFINITY;
        double next = 0;
        for (int k = 0; k < image.getNumXTiles() * image.getNumYTiles(); k++) {
            Raster tile = image.getTile(
                    image.getMinTileX() + k % image.getNumXTiles(), image.getMinTileY() + k / image.getNumXTiles());
            Rectangle part = tile.getBounds().intersection(whole);
            double[] cells =
                    tile.getSamples(part.x, part.y, part.width, part.height, 0, new double[part.width * part.height]);
            for (double cell : cells) {
                least = cell < least && cell != NO_DATA ? cell : least;
            }
            for (; next < cells.length; next += stride) {
                kept.add(cells[(int) next]);
            }
            next -= cells.length;
        }
        return of(kept.add(least).build().filter(cell -> cell != NO_DATA).toArray());
    }

    public DoubleStream present() {
        return IntStream.range(0, count).mapToDouble(value).filter(Double::isFinite);
    }

    /** Enough of those present to tell their quantiles, ascending. */
    double[] sortedSample() {

        double stride = count <= MOST_SAMPLED ? 1 : (double) count / MOST_SAMPLED * AWKWARD;
        return new Values((int) (count / stride), k -> value.applyAsDouble((int) (k * stride)))
                .present()
                .sorted()
                .toArray();
    }
}
