package org.posterra.process;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.awt.geom.Point2D;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import org.geotools.api.feature.simple.SimpleFeature;
import org.geotools.api.feature.simple.SimpleFeatureType;
import org.geotools.api.referencing.crs.CoordinateReferenceSystem;
import org.geotools.coverage.grid.GridCoverage2D;
import org.geotools.data.collection.ListFeatureCollection;
import org.geotools.data.simple.SimpleFeatureCollection;
import org.geotools.data.util.DefaultProgressListener;
import org.geotools.feature.NameImpl;
import org.geotools.feature.simple.SimpleFeatureBuilder;
import org.geotools.feature.simple.SimpleFeatureTypeBuilder;
import org.geotools.process.Processors;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.Point;
import org.posterra.core.InputException;
import org.posterra.core.json.Json;
import org.posterra.core.json.JsonObject;
import org.posterra.core.style.Ramp;
import org.posterra.layers.Coverages;
import org.posterra.layers.Style;
import org.posterra.layers.frame.Conversion;
import org.posterra.layers.frame.Crs;
import org.posterra.layers.frame.Frame;
import org.posterra.model.family.Link;
import org.posterra.predict.Grid;

/** Seeded layers, and calls of processes as GeoTools makes them on a plain class path. */
final class Layers {
    static final double LEFT = 500_000;
    static final double BOTTOM = 5_000_000;
    static final double SIDE = 10_000;
    static final CoordinateReferenceSystem UTM = Crs.parse("EPSG:32633");
    static final GeometryFactory SHAPES = new GeometryFactory();

    private Layers() {}

    /** A listener that keeps what it is told. */
    static class Listener extends DefaultProgressListener {
        final List<String> warnings = new ArrayList<>();
        final List<Float> percents = new ArrayList<>();

        @Override
        public void warningOccurred(String source, String location, String warning) {
            warnings.add(warning);
        }

        @Override
        public void progress(float percent) {
            percents.add(percent);
        }
    }

    /** The covariate "elev": it rises from 0 to 100 towards the east. */
    static double elevation(double x) {
        return Math.floor((x - LEFT) / 100);
    }

    /** Counts y of n in a 10 km square, with covariates elev, road and age, a village, and an exposure. */
    static List<Map<String, Object>> rows(int count) {
        Random random = new Random(11);
        List<Map<String, Object>> rows = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            double x = LEFT + SIDE * random.nextDouble();
            double y = BOTTOM + SIDE * random.nextDouble();
            double risk = Link.LOGIT.invert(-1
                    + elevation(x) / 100
                    + 0.4 * (i % 3)
                    + Math.sin((y - BOTTOM) / 1200) * Math.cos((x - LEFT) / 2000));
            rows.add(row(
                    point(x, y),
                    "y",
                    random.doubles(20).filter(u -> u < risk).count(),
                    "n",
                    20L,
                    "elev",
                    elevation(x),
                    "road",
                    "abc".substring(i % 3, i % 3 + 1),
                    "age",
                    20L + random.nextInt(6),
                    "village",
                    (long) i % 7,
                    "exposure",
                    1 + random.nextDouble()));
        }
        return rows;
    }

    static Point point(double x, double y) {
        return SHAPES.createPoint(new Coordinate(x, y));
    }

    /** A rectangle given in shares of the square's side. */
    static Geometry box(double left, double bottom, double right, double top) {
        return SHAPES.toGeometry(
                new Envelope(LEFT + left * SIDE, LEFT + right * SIDE, BOTTOM + bottom * SIDE, BOTTOM + top * SIDE));
    }

    static Map<String, Object> row(Geometry geometry, Object... namesAndValues) {
        Map<String, Object> row = map(namesAndValues);
        row.put("geometry", geometry);
        return row;
    }

    static Map<String, Object> map(Object... namesAndValues) {
        Map<String, Object> map = new LinkedHashMap<>();
        for (int k = 0; k < namesAndValues.length; k += 2) {
            map.put((String) namesAndValues[k], namesAndValues[k + 1]);
        }
        return map;
    }

    /** The first row gives the attributes' types. Features are named site.1, site.2 and so on. */
    static SimpleFeatureCollection layer(CoordinateReferenceSystem crs, List<Map<String, Object>> rows) {
        SimpleFeatureTypeBuilder builder = new SimpleFeatureTypeBuilder();
        builder.setName("site");
        builder.setCRS(crs);
        rows.get(0)
                .forEach((name, value) ->
                        builder.add(name, value instanceof Geometry ? Geometry.class : value.getClass()));
        SimpleFeatureType type = builder.buildFeatureType();
        ListFeatureCollection features = new ListFeatureCollection(type);
        rows.forEach(row -> features.add(
                SimpleFeatureBuilder.build(type, row.values().toArray(), "site." + (features.size() + 1))));
        return features;
    }

    static SimpleFeatureCollection reprojected(List<Map<String, Object>> rows, String code) {
        CoordinateReferenceSystem crs = Crs.parse(code);
        Conversion conversion = new Frame(UTM, UTM, 1, 0, 0).to(crs, "test", warning -> {});
        rows.forEach(row -> row.put("geometry", conversion.apply((Geometry) row.get("geometry"))));
        return layer(crs, rows);
    }

    /** A raster of 100 m cells over the square; NaN is no-data. */
    static GridCoverage2D raster(String name, DoubleBinaryOperator value) {
        Grid grid = new Grid(LEFT, BOTTOM + SIDE, 100, 100, 100);
        float[] band = new float[grid.cells()];
        for (int k = 0; k < band.length; k++) {
            band[k] = (float) value.applyAsDouble(grid.x(k % 100), grid.y(Math.floorDiv(k, 100)));
        }
        return Coverages.wrap(band, grid, new Frame(UTM, UTM, 1, 0, 0), new Style(name, Ramp.LEVEL, name));
    }

    static Map<String, Object> run(String process, Listener listener, Object... namesAndValues) {
        return Processors.createProcess(new NameImpl("posterra", process)).execute(map(namesAndValues), listener);
    }

    static Map<String, Object> run(String process, Object... namesAndValues) {
        return run(process, null, namesAndValues);
    }

    static List<SimpleFeature> features(Object collection) {
        return List.of(((SimpleFeatureCollection) collection).toArray(new SimpleFeature[0]));
    }

    static float cell(Object coverage, double x, double y) {
        return ((GridCoverage2D) coverage).evaluate(new Point2D.Double(x, y), new float[1])[0];
    }

    static JsonObject json(Object text) {
        return Json.parse((String) text);
    }

    static double number(SimpleFeature feature, String attribute) {
        return ((Number) feature.getAttribute(attribute)).doubleValue();
    }

    static double[] column(List<SimpleFeature> features, String attribute) {
        return features.stream()
                .mapToDouble(feature -> number(feature, attribute))
                .toArray();
    }

    static void assertRefused(Runnable call, String... fragments) {
        assertThatThrownBy(call::run).hasCauseInstanceOf(InputException.class).hasMessageContainingAll(fragments);
    }
}
