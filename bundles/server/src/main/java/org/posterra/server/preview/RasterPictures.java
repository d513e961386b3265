package org.posterra.server.preview;

import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;
import javax.imageio.ImageIO;
import org.geotools.coverage.grid.GridCoverage2D;
import org.geotools.coverage.grid.GridGeometry2D;
import org.locationtech.jts.geom.Envelope;
import org.posterra.core.json.JsonObject;
import org.posterra.core.style.ColourScale;
import org.posterra.core.style.Ramp;
import org.posterra.core.style.Values;

/**
 * Draws rasters as images. The values of each row of pixels go to one stream as deflated big-endian floats, so that the
 * page can fetch just the row that was clicked.
 */
final class RasterPictures {

    private static final int OPAQUE = 0xff000000;

    private final DataOutputStream values;
    private final Map<GridGeometry2D, Warp> warps = new HashMap<>();

    RasterPictures(DataOutputStream values) {
        this.values = values;
    }

    JsonObject draw(GridCoverage2D coverage) throws IOException {
        Values cells = Values.of(coverage.getRenderedImage());
        IntToDoubleFunction value =
                cell -> cell < 0 ? Double.NaN : cells.value().applyAsDouble(cell);
        // A method reference would import JAI's package, which no bundle exports.
        ColourScale scale =
                ColourScale.hinted(key -> coverage.getProperty(key), Values.thinned(coverage.getRenderedImage()));
        Warp warp = warps.computeIfAbsent(coverage.getGridGeometry(), Warp::of);
        BufferedImage image = new BufferedImage(warp.width(), warp.height(), BufferedImage.TYPE_INT_ARGB);
        List<Integer> rowStarts = new ArrayList<>(List.of(values.size()));
        for (int row = 0; row < warp.height(); row++) {
            ByteBuffer floats = ByteBuffer.allocate(Float.BYTES * warp.width());
            for (int column = 0; column < warp.width(); column++) {
                double sample = value.applyAsDouble(warp.cells()[row * warp.width() + column]);
                floats.putFloat((float) sample);
                if (!Double.isNaN(sample)) {
                    image.setRGB(column, row, OPAQUE | scale.ramp().colour(scale.share(sample)));
                }
            }
            deflate(floats.array());
            rowStarts.add(values.size());
        }
        ByteArrayOutputStream png = new ByteArrayOutputStream();
        ImageIO.write(image, "png", png);
        Envelope box = warp.extent();
        return new JsonObject()
                .put("title", coverage.getProperty(Ramp.TITLE_KEY) instanceof String title ? title : "")
                .put("legend", Legend.of(scale))
                .put("plane", warp.plane().name())
                .put("extent", List.of(box.getMinX(), box.getMinY(), box.getMaxX(), box.getMaxY()))
                .put("image", "data:image/png;base64," + Base64.getEncoder().encodeToString(png.toByteArray()))
                .put("rowStarts", rowStarts);
    }

    private void deflate(byte[] row) throws IOException {
        Deflater deflater = new Deflater(Deflater.BEST_SPEED);
        try {
            DeflaterOutputStream out = new DeflaterOutputStream(values, deflater);
            out.write(row);
            out.finish();
        } finally {
            deflater.end();
        }
    }
}
