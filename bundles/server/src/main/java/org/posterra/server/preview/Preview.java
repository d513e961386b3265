package org.posterra.server.run;

import java.awt.image.BufferedImage;
import java.awt.image.Raster;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import org.geotools.api.feature.simple.SimpleFeature;
import org.geotools.api.referencing.FactoryException;
import org.geotools.api.referencing.crs.CoordinateReferenceSystem;
import org.geotools.api.referencing.crs.EngineeringCRS;
import org.geotools.api.referencing.crs.GeographicCRS;
import org.geotools.api.referencing.crs.ProjectedCRS;
import org.geotools.api.referencing.operation.MathTransform;
import org.geotools.api.referencing.operation.TransformException;
import org.geotools.coverage.grid.GridCoverage2D;
import org.geotools.data.DataUtilities;
import org.geotools.data.simple.SimpleFeatureCollection;
import org.geotools.geometry.jts.JTS;
import org.geotools.geometry.jts.ReferencedEnvelope;
import org.geotools.referencing.CRS;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.util.AffineTransformation;
import org.posterra.core.json.Json;
import org.posterra.core.json.JsonObject;
import org.posterra.core.style.ColourScale;
import org.posterra.core.style.Ramp;

/** A job's rasters and layers, coloured and in one plane, so that the page needs to read no GIS format or CRS. */
public final class Preview {
    /** Its name in the job's folder. */
    public static final String FILE = "preview.json";

    private static final int MOST_PIXELS_ACROSS = 1600;
    private static final int MOST_VERTICES = 300_000;
    private static final double NO_DATA = -9999;
    private static final int OPAQUE = 0xff000000;

    private final @Nullable CoordinateReferenceSystem plane;
    private final AffineTransformation squeeze;

    /** Degrees of longitude are drawn at their length in the middle of the map. */
    private Preview(ReferencedEnvelope extent) {
        plane = extent.getCoordinateReferenceSystem();
        squeeze = AffineTransformation.scaleInstance(
                plane instanceof GeographicCRS && !extent.isNull() ? Math.cos(Math.toRadians(extent.getMedian(1))) : 1,
                1);
    }

    static String of(Map<String, Object> outputs) throws IOException {
        Optional<ReferencedEnvelope> extent = Stream.concat(
                        outputs.values().stream()
                                .filter(GridCoverage2D.class::isInstance)
                                .map(raster -> extentOf((GridCoverage2D) raster)),
                        outputs.values().stream()
                                .filter(Preview::hasShapes)
                                .map(layer -> ((SimpleFeatureCollection) layer).getBounds()))
                .findFirst();
        Preview preview = new Preview(extent.orElseGet(ReferencedEnvelope::new));
        List<JsonObject> layers = new ArrayList<>();
        for (Map.Entry<String, Object> output : outputs.entrySet()) {
            if (output.getValue() instanceof GridCoverage2D raster) {
                layers.add(preview.raster(raster).put("name", output.getKey()));
            } else if (hasShapes(output.getValue())) {
                layers.add(preview.features((SimpleFeatureCollection) output.getValue())
                        .put("name", output.getKey()));
            }
        }
        boolean metres = preview.plane instanceof ProjectedCRS projected
                && projected
                        .getCoordinateSystem()
                        .getAxis(0)
                        .getUnit()
                        .toString()
                        .equals("m");
        return Json.write(new JsonObject().put("metres", metres).put("layers", layers));
    }

    private static boolean hasShapes(Object output) {
        return output instanceof SimpleFeatureCollection layer
                && layer.getSchema().getGeometryDescriptor() != null;
    }

    private static ReferencedEnvelope extentOf(GridCoverage2D raster) {
        return ReferencedEnvelope.reference(raster.getEnvelope());
    }

    private JsonObject raster(GridCoverage2D coverage) throws IOException {
        Raster cells = coverage.getRenderedImage().getData();
        int width = cells.getWidth();
        IntToDoubleFunction value = cell -> {
            double sample = cells.getSampleDouble(cells.getMinX() + cell % width, cells.getMinY() + cell / width, 0);
            return sample == NO_DATA ? Double.NaN : sample;
        };
        ColourScale scale =
                ColourScale.fit(ramp(coverage.getProperty(Ramp.RAMP_KEY)), width * cells.getHeight(), value);
        double step = Math.max(1, (double) Math.max(width, cells.getHeight()) / MOST_PIXELS_ACROSS);
        BufferedImage image = new BufferedImage(
                (int) Math.max(1, width / step),
                (int) Math.max(1, cells.getHeight() / step),
                BufferedImage.TYPE_INT_ARGB);
        for (int row = 0; row < image.getHeight(); row++) {
            for (int column = 0; column < image.getWidth(); column++) {
                int cellRow = (int) ((row + 0.5) * step);
                double sample = value.applyAsDouble(cellRow * width + (int) ((column + 0.5) * step));
                image.setRGB(
                        column,
                        row,
                        Double.isNaN(sample) ? 0 : OPAQUE | scale.ramp().colour(scale.share(sample)));
            }
        }
        ByteArrayOutputStream png = new ByteArrayOutputStream();
        ImageIO.write(image, "png", png);
        Envelope box =
                squeeze.transform(JTS.toGeometry((Envelope) extentOf(coverage))).getEnvelopeInternal();
        return new JsonObject()
                .put("title", coverage.getProperty(Ramp.TITLE_KEY) instanceof String title ? title : "")
                .put("legend", legend(scale))
                .put("extent", List.of(box.getMinX(), box.getMinY(), box.getMaxX(), box.getMaxY()))
                .put("image", "data:image/png;base64," + Base64.getEncoder().encodeToString(png.toByteArray()));
    }

    private JsonObject features(SimpleFeatureCollection layer) {
        Map<Object, Object> hints = layer.getSchema().getUserData();
        List<SimpleFeature> features = DataUtilities.list(layer);
        String attribute = Objects.toString(hints.get(Ramp.ATTRIBUTE_KEY), "");
        IntToDoubleFunction value = row ->
                features.get(row).getAttribute(attribute) instanceof Number number ? number.doubleValue() : Double.NaN;
        ColourScale scale = ColourScale.fit(ramp(hints.get(Ramp.RAMP_KEY)), features.size(), value);
        List<JsonObject> shapes = new ArrayList<>();
        int row = 0;
        try {
            CoordinateReferenceSystem own = layer.getSchema().getCoordinateReferenceSystem();
            MathTransform toPlane = own == null || plane == null || own instanceof EngineeringCRS
                    ? null
                    : CRS.findMathTransform(own, plane, true);
            for (long vertices = 0; row < features.size() && vertices < MOST_VERTICES; row++) {
                if (features.get(row).getDefaultGeometry() instanceof Geometry shape && !shape.isEmpty()) {
                    // Each feature weighs on a browser as much as several vertices do.
                    vertices += shape.getNumPoints() + 5L;
                    double level = value.applyAsDouble(row);
                    shapes.add(new JsonObject()
                            .put(
                                    "wkt",
                                    squeeze.transform(toPlane == null ? shape : JTS.transform(shape, toPlane))
                                            .toText())
                            .put("colour", Double.isFinite(level) ? scale.hex(level) : ""));
                }
            }
        } catch (FactoryException | TransformException e) {
            shapes.clear();
            row = 0;
        }
        return new JsonObject()
                .put("title", Objects.toString(hints.get(Ramp.TITLE_KEY), ""))
                .put("legend", attribute.isEmpty() ? List.of() : legend(scale))
                .put("shapes", shapes)
                .put("notDrawn", features.size() - row);
    }

    private static Ramp ramp(@Nullable Object hint) {
        return hint instanceof String name ? Ramp.valueOf(name) : Ramp.LEVEL;
    }

    private static List<JsonObject> legend(ColourScale scale) {
        return Arrays.stream(scale.breaks())
                .mapToObj(level ->
                        new JsonObject().put("label", ColourScale.label(level)).put("colour", scale.hex(level)))
                .toList();
    }
}
