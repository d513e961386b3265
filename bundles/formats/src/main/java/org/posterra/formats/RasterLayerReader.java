package org.posterra.formats;

import java.awt.geom.AffineTransform;
import java.awt.image.RenderedImage;
import java.util.List;
import java.util.Objects;
import org.geotools.api.metadata.spatial.PixelOrientation;
import org.geotools.api.referencing.crs.CoordinateReferenceSystem;
import org.geotools.api.referencing.crs.EngineeringCRS;
import org.geotools.coverage.grid.GridCoverage2D;
import org.geotools.data.simple.SimpleFeatureCollection;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.Point;
import org.posterra.core.NoData;
import org.posterra.crs.Unusable;
import org.posterra.formats.support.Column;
import org.posterra.formats.support.ColumnLayer;
import org.posterra.formats.support.LayerReader;
import org.posterra.formats.support.Source;

/** A raster as a layer: a point at the centre of each cell, whose attribute {@code value} is missing on no-data. */
final class RasterLayerReader implements LayerReader {
    private static final int MOST_CELLS = 4_000_000;

    @Override
    public List<String> extensions() {
        return List.of("tif", "tiff", "asc");
    }

    @Override
    public SimpleFeatureCollection read(Source source) {
        GridCoverage2D coverage = Formats.readRaster(source.file(), source.warnings());
        RenderedImage image = coverage.getRenderedImage();
        int width = image.getWidth();
        if ((long) width * image.getHeight() > MOST_CELLS) {
            throw source.error("as a layer, a raster may have at most " + MOST_CELLS + " cells. Clip or coarsen it.");
        }
        if (coverage.getNumSampleDimensions() > 1) {
            source.warn("it has " + coverage.getNumSampleDimensions() + " bands; the first is used.");
        }
        double[] values = image.getData()
                .getSamples(image.getMinX(), image.getMinY(), width, image.getHeight(), 0, (double[]) null);
        NoData noData = new NoData(
                Objects.requireNonNullElse(coverage.getSampleDimension(0).getNoDataValues(), new double[0]),
                image.getSampleModel().getDataType());
        AffineTransform toPlace = (AffineTransform) coverage.getGridGeometry().getGridToCRS2D(PixelOrientation.CENTER);
        GeometryFactory shapes = new GeometryFactory();
        Column value = new Column("value", Double.class, cell -> noData.covers(values[cell]) ? null : values[cell]);
        Column centre = new Column("geometry", Point.class, cell -> {
            double[] place = {image.getMinX() + cell % width, image.getMinY() + Math.floorDiv(cell, width)};
            toPlace.transform(place, 0, place, 0, 1);
            return shapes.createPoint(new Coordinate(place[0], place[1]));
        });
        CoordinateReferenceSystem crs = coverage.getCoordinateReferenceSystem2D();
        return ColumnLayer.spatial(
                source.stem(),
                values.length,
                List.of(value),
                centre,
                crs instanceof EngineeringCRS && Unusable.reason(crs).isEmpty() ? null : crs);
    }
}
