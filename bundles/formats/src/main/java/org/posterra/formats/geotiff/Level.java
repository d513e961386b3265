package org.posterra.formats.geotiff;

import java.awt.Rectangle;
import java.awt.image.Raster;
import java.awt.image.RenderedImage;
import java.util.Arrays;
import java.util.function.IntFunction;
import org.posterra.core.Parallel;
import org.posterra.core.Progress;
import org.posterra.core.raster.TileFile;

/**
 * A raster at one resolution, in the tiles of a TIFF file.
 *
 * @param tile from any thread: a whole square of cells, each with its bands together
 */
record Level(int width, int height, int bands, double noData, IntFunction<double[]> tile) {
    static final int SIDE = 256;

    static Level of(RenderedImage image, double noData) {
        int bands = image.getSampleModel().getNumBands();
        int across = (image.getWidth() + SIDE - 1) / SIDE;
        Rectangle whole = new Rectangle(image.getMinX(), image.getMinY(), image.getWidth(), image.getHeight());
        return new Level(
                whole.width,
                whole.height,
                bands,
                noData,
                tile -> read(
                        image,
                        new Rectangle(whole.x + tile % across * SIDE, whole.y + tile / across * SIDE, SIDE, SIDE)
                                .intersection(whole),
                        noData));
    }

    private static double[] read(RenderedImage image, Rectangle square, double noData) {
        int bands = image.getSampleModel().getNumBands();
        double[] cells = new double[SIDE * SIDE * bands];
        Arrays.fill(cells, noData);
        double[] line = new double[SIDE * bands];
        for (int y = square.y; y < square.y + square.height; ) {
            Rectangle part = square;
            for (int x = square.x; x < square.x + square.width; x += part.width) {
                Raster source = tileAt(image, x, y);
                part = source.getBounds().intersection(square);
                for (int row = part.y; row < part.y + part.height; row++) {
                    source.getPixels(x, row, part.width, 1, line);
                    System.arraycopy(
                            line, 0, cells, ((row - square.y) * SIDE + x - square.x) * bands, part.width * bands);
                }
            }
            y += part.height;
        }
        return cells;
    }

    /** An image need not be safe for several threads. */
    private static Raster tileAt(RenderedImage image, int x, int y) {
        synchronized (image) {
            return image.getTile(
                    Math.floorDiv(x - image.getTileGridXOffset(), image.getTileWidth()),
                    Math.floorDiv(y - image.getTileGridYOffset(), image.getTileHeight()));
        }
    }

    int across() {
        return (width + SIDE - 1) / SIDE;
    }

    int tiles() {
        return across() * ((height + SIDE - 1) / SIDE);
    }

    /** The overview of half the size, which is put in the file. Each cell is the mean of those of its four that have a value. */
    Level halved(TileFile file, Progress progress) {
        Level half = new Level((width + 1) / 2, (height + 1) / 2, bands, noData, number -> {
            float[] stored = file.get(number);
            double[] cells = new double[stored.length];
            Arrays.setAll(cells, k -> stored[k]);
            return cells;
        });
        Parallel.forEach(half.tiles(), number -> {
            progress.checkCancelled();
            float[] cells = new float[SIDE * SIDE * bands];
            Arrays.fill(cells, (float) noData);
            for (int quarter = 0; quarter < 4; quarter++) {
                int column = 2 * (number % half.across()) + quarter % 2;
                int source = (2 * (number / half.across()) + quarter / 2) * across() + column;
                if (column < across() && source < tiles()) {
                    average(tile.apply(source), cells, (quarter / 2 * SIDE + quarter % 2) * (SIDE / 2) * bands);
                }
            }
            file.put(number, cells);
        });
        return half;
    }

    private void average(double[] fine, float[] coarse, int start) {
        int line = SIDE * bands;
        int[] steps = {0, bands, line, line + bands};
        for (int row = 0; row < SIDE / 2; row++) {
            for (int k = 0; k < line / 2; k++) {
                int first = 2 * (row * line + k) - k % bands;
                double sum = 0;
                int count = 0;
                for (int step : steps) {
                    double value = fine[first + step];
                    if (value != noData && !Double.isNaN(value)) {
                        sum += value;
                        count++;
                    }
                }
                if (count > 0) {
                    coarse[start + row * line + k] = (float) (sum / count);
                }
            }
        }
    }
}
