package org.posterra.layers.frame;

import java.util.Arrays;
import java.util.Optional;
import org.geotools.api.referencing.operation.MathTransform;
import org.geotools.api.referencing.operation.TransformException;
import org.geotools.referencing.operation.LinearTransform;
import org.locationtech.jts.densify.Densifier;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.util.GeometryEditor;
import org.posterra.core.InputException;
import org.posterra.core.Words;
import org.posterra.space.Sites;

/** A change of coordinates. A point that has no image becomes NaN. Safe for several threads. */
public final class Conversion {
    private static final int SEGMENTS_ACROSS = 64;

    private final MathTransform transform;
    private final Optional<Seam> seam;

    Conversion(MathTransform transform) {
        this(transform, Optional.empty());
    }

    /** Onto the globe, if there is a seam. */
    Conversion(MathTransform transform, Optional<Seam> seam) {
        this.seam = seam;
        this.transform = transform;
    }

    public Sites apply(Sites sites) {
        double[] x = new double[sites.size()];
        double[] y = new double[sites.size()];
        double[] point = new double[2];
        for (int i = 0; i < x.length; i++) {
            convert(sites.x()[i], sites.y()[i], point);
            x[i] = point[0];
            y[i] = point[1];
        }
        Sites converted = new Sites(x, y);
        return seam.map(own -> own.apply(converted)).orElse(converted);
    }

    private void convert(double x, double y, double[] point) {
        point[0] = x;
        point[1] = y;
        try {
            transform.transform(point, 0, point, 0, 1);
        } catch (TransformException | IllegalArgumentException e) {
            // GeoTools throws the second when an angle is too wild to put in the message of the first.
            Arrays.fill(point, Double.NaN);
        }
    }

    /** A two-dimensional copy with every vertex converted. Long edges are divided first if they would bend. */
    public Geometry apply(Geometry geometry) {
        Geometry converted = convert(geometry);
        return seam.filter(own -> !own.spares(converted))
                .map(own -> own.apply(converted))
                .orElse(converted);
    }

    private Geometry convert(Geometry geometry) {
        double size = geometry.getEnvelopeInternal().maxExtent();
        Geometry copy = geometry.copy();
        if ((seam.isPresent() || !(transform instanceof LinearTransform)) && size > 0) {
            Densifier densifier = new Densifier(copy);
            densifier.setDistanceTolerance(size / SEGMENTS_ACROSS);
            densifier.setValidate(false);
            copy = densifier.getResultGeometry();
        }
        double[] point = new double[2];
        return new GeometryEditor(new GeometryFactory()).edit(copy, new GeometryEditor.CoordinateOperation() {
            @Override
            public Coordinate[] edit(Coordinate[] vertices, Geometry owner) {
                Coordinate[] converted = new Coordinate[vertices.length];
                for (int i = 0; i < vertices.length; i++) {
                    convert(vertices[i].x, vertices[i].y, point);
                    if (!Double.isFinite(point[0] + point[1])) {
                        throw new InputException(
                                "The place " + Words.number(vertices[i].x) + ", " + Words.number(vertices[i].y)
                                        + " cannot be projected. Check the CRS of its layer, and that x is the easting or longitude.");
                    }
                    converted[i] = new Coordinate(point[0], point[1]);
                }
                return converted;
            }
        });
    }

    /** The bounding box of a converted box. */
    public Envelope envelope(Envelope box) {
        return apply(new GeometryFactory().toGeometry(box)).getEnvelopeInternal();
    }
}
