package org.posterra.process.tiles;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.List;
import org.geotools.api.feature.simple.SimpleFeatureType;
import org.geotools.coverage.grid.GridCoverage2D;
import org.geotools.data.simple.SimpleFeatureCollection;
import org.geotools.data.simple.SimpleFeatureIterator;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.io.WKBWriter;
import org.posterra.core.InputException;
import org.posterra.process.call.Port;

/** Fingerprints of inputs. Feature ids are left out, since some stores make up new ones at each reading. */
final class Contents {
    private final MessageDigest digest;
    private final WKBWriter shapes = new WKBWriter();

    private Contents() {
        try {
            digest = MessageDigest.getInstance("SHA-256");
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
    }

    static String digest(Port<?> port, List<?> values) {
        Contents contents = new Contents();
        contents.add(port.name());
        for (Object value : values) {
            if (value instanceof GridCoverage2D) {
                throw new InputException("The input " + port.name() + " is a raster, which a tile cannot use. Hold the"
                        + " covariate at one value, or publish the rasters of a whole run.");
            }
            contents.add(value);
        }
        return HexFormat.of().formatHex(contents.digest.digest());
    }

    private void add(@Nullable Object value) {
        if (value instanceof SimpleFeatureCollection layer) {
            SimpleFeatureType type = layer.getSchema();
            add(type.getCoordinateReferenceSystem());
            add(
                    type.getGeometryDescriptor() == null
                            ? null
                            : type.getGeometryDescriptor().getLocalName());
            type.getAttributeDescriptors()
                    .forEach(attribute -> add(attribute.getLocalName() + " "
                            + attribute.getType().getBinding().getName()));
            try (SimpleFeatureIterator features = layer.features()) {
                while (features.hasNext()) {
                    features.next().getAttributes().forEach(this::add);
                }
            }
            return;
        }
        if (value instanceof Double number) {
            // Printing a double takes many times longer than hashing it.
            digest.update(ByteBuffer.allocate(Integer.BYTES + Double.BYTES)
                    .putInt(-2)
                    .putDouble(number)
                    .array());
            return;
        }
        byte[] bytes = value instanceof Geometry geometry
                ? shapes.write(geometry)
                : value instanceof byte[] blob ? blob : String.valueOf(value).getBytes(UTF_8);
        // The length keeps "ab", "c" apart from "a", "bc", and null from "null".
        digest.update(ByteBuffer.allocate(Integer.BYTES)
                .putInt(value == null ? -1 : bytes.length)
                .array());
        digest.update(bytes);
    }
}
