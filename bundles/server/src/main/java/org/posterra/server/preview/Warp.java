package org.posterra.server.preview;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.geotools.api.metadata.spatial.PixelOrientation;
import org.geotools.api.referencing.operation.MathTransform;
import org.geotools.coverage.grid.GridEnvelope2D;
import org.geotools.coverage.grid.GridGeometry2D;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.posterra.crs.Transforms;

/**
 * The pixels of a raster's picture in its plane.
 *
 * @param cells for each pixel, by rows from the top, the index of the cell under its centre, or -1
 */
record Warp(Plane plane, Envelope extent, int width, int height, int[] cells) {
    private static final int FEWEST_PIXELS_ACROSS = 800;
    private static final int MOST_PIXELS_ACROSS = 1600;
    private static final int SAMPLES_ACROSS = 33;
    /** Only every so many pixels of a row are transformed; over so few, a projection is as good as straight. */
    private static final int STRIDE = 16;

    static Warp of(GridGeometry2D grid) {
        GridEnvelope2D range = grid.getGridRange2D();
        MathTransform toWorld = grid.getGridToCRS2D(PixelOrientation.UPPER_LEFT);
        MathTransform toGrid = grid.getCRSToGrid2D(PixelOrientation.UPPER_LEFT);
        List<Coordinate> samples = IntStream.range(0, SAMPLES_ACROSS * SAMPLES_ACROSS)
                .mapToObj(k -> new Coordinate(
                        range.x + range.width * (k % SAMPLES_ACROSS / (SAMPLES_ACROSS - 1.0)),
                        range.y + range.height * (Math.floorDiv(k, SAMPLES_ACROSS) / (SAMPLES_ACROSS - 1.0))))
                .map(corner -> Transforms.apply(toWorld, corner))
                .toList();
        Plane plane = Plane.of(grid.getCoordinateReferenceSystem(), samples);
        Envelope extent = new Envelope();
        samples.stream().map(plane.to()).filter(Coordinate::isValid).forEach(extent::expandToInclude);
        double pixel = extent.maxExtent()
                / Math.max(FEWEST_PIXELS_ACROSS, Math.min(MOST_PIXELS_ACROSS, Math.max(range.width, range.height)));
        int width = (int) Math.max(1, Math.round(extent.getWidth() / pixel));
        int height = (int) Math.max(1, Math.round(extent.getHeight() / pixel));
        int[] cells = new int[width * height];
        for (int row = 0; row < height; row++) {
            double y = extent.getMaxY() - (row + 0.5) * extent.getHeight() / height;
            Coordinate[] knots = new Coordinate[width / STRIDE + 2];
            Arrays.setAll(knots, k -> {
                double x = extent.getMinX() + (k * STRIDE + 0.5) * extent.getWidth() / width;
                return Transforms.apply(toGrid, plane.from().apply(new Coordinate(x, y)));
            });
            for (int column = 0; column < width; column++) {
                Coordinate left = knots[column / STRIDE];
                Coordinate right = knots[column / STRIDE + 1];
                double share = (double) (column % STRIDE) / STRIDE;
                double across = left.x + share * (right.x - left.x) - range.x;
                double down = left.y + share * (right.y - left.y) - range.y;
                boolean inside = across >= 0 && across < range.width && down >= 0 && down < range.height;
                cells[row * width + column] = inside ? ((int) down) * range.width + (int) across : -1;
            }
        }
        return new Warp(plane, extent, width, height, cells);
    }
}
