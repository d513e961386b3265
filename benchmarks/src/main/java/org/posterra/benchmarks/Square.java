package org.posterra.benchmarks;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.DoubleBinaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.geotools.coverage.grid.GridCoverage2D;
import org.geotools.data.simple.SimpleFeatureCollection;
import org.geotools.data.util.DefaultProgressListener;
import org.geotools.feature.NameImpl;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.posterra.core.OutputChoice;
import org.posterra.core.style.Ramp;
import org.posterra.layers.Coverages;
import org.posterra.layers.NewLayer;
import org.posterra.layers.Style;
import org.posterra.layers.frame.Crs;
import org.posterra.layers.frame.Frame;
import org.posterra.numeric.Variates;
import org.posterra.numeric.Vectors;
import org.posterra.predict.Grid;
import org.posterra.process.PosterraProcessFactory;

/** A square of 10 km with a true intensity in each of its cells, and what the processes need to be called on it. */
record Square(double[] intensity) {
    static final int ACROSS = 200;
    static final double SIDE = 10_000;
    static final double CELL = SIDE / ACROSS;
    static final Grid GRID = new Grid(0, SIDE, CELL, ACROSS, ACROSS);
    static final Grid COARSE = new Grid(0, SIDE, 4 * CELL, ACROSS / 4, ACROSS / 4);
    static final Frame FRAME = new Frame(Crs.parse("EPSG:32633"), Crs.parse("EPSG:32633"), 1, 500_000, 5_000_000);
    static final GeometryFactory SHAPES = new GeometryFactory();
    private static final int WAVES = 1500;

    static double[] cells(DoubleBinaryOperator value) {
        return IntStream.range(0, GRID.cells())
                .mapToDouble(cell -> value.applyAsDouble(GRID.x(cell % ACROSS), GRID.y(Math.floorDiv(cell, ACROSS))))
                .toArray();
    }

    /** A Matérn field, as a sum of waves drawn from its spectrum. */
    static double[] field(double range, double sigma, RandomGenerator random) {
        double[] field = new double[GRID.cells()];
        for (int wave = 0; wave < WAVES; wave++) {
            double number = CELL * Math.sqrt(8) / range * Math.sqrt(1 / random.nextDouble() - 1);
            double turn = random.nextDouble(2 * Math.PI);
            double phase = random.nextDouble(2 * Math.PI);
            double[] across = IntStream.range(0, ACROSS)
                    .mapToDouble(k -> k * number * Math.cos(turn))
                    .toArray();
            double[] cosines = Vectors.map(across, Math::cos);
            double[] sines = Vectors.map(across, Math::sin);
            for (int row = 0; row < ACROSS; row++) {
                double cosine = Math.cos(phase + row * number * Math.sin(turn));
                double sine = Math.sin(phase + row * number * Math.sin(turn));
                for (int column = 0; column < ACROSS; column++) {
                    field[row * ACROSS + column] += cosine * cosines[column] - sine * sines[column];
                }
            }
        }
        return Vectors.scaled(field, sigma * Math.sqrt(2.0 / WAVES));
    }

    /** With the shape of these values, and so many events expected in all. */
    static Square expecting(double count, double[] shape) {
        return new Square(Vectors.scaled(shape, count / StatUtils.sum(shape) / (CELL * CELL)));
    }

    List<Coordinate> events(RandomGenerator random) {
        List<Coordinate> events = new ArrayList<>();
        for (int cell = 0; cell < intensity.length; cell++) {
            for (double k = Variates.poisson(intensity[cell] * CELL * CELL, random); k > 0; k--) {
                events.add(new Coordinate(
                        GRID.x(cell % ACROSS + random.nextDouble(-0.5, 0.5)),
                        GRID.y(Math.floorDiv(cell, ACROSS) + random.nextDouble(-0.5, 0.5))));
            }
        }
        return events;
    }

    static SimpleFeatureCollection layer(Stream<? extends Geometry> shapes) {
        NewLayer layer = new NewLayer("shapes", Geometry.class, FRAME);
        shapes.forEach(layer::add);
        return layer.features();
    }

    static SimpleFeatureCollection window() {
        return layer(Stream.of(SHAPES.toGeometry(GRID.envelope())));
    }

    /** A value that is the same throughout each cell of a {@link #raster}. */
    static double[] coarse(DoubleBinaryOperator value) {
        return cells((x, y) -> value.applyAsDouble(COARSE.x(COARSE.column(x)), COARSE.y(COARSE.row(y))));
    }

    static GridCoverage2D raster(String name, double[] values) {
        float[] band = new float[COARSE.cells()];
        IntStream.range(0, band.length)
                .forEach(cell -> band[cell] = (float) values[
                        GRID.row(COARSE.y(Math.floorDiv(cell, COARSE.width()))) * ACROSS
                                + GRID.column(COARSE.x(cell % COARSE.width()))]);
        return Coverages.wrap(band, COARSE, FRAME, new Style(name, Ramp.LEVEL, name));
    }

    /** One output of a process. */
    static Object run(String process, Map<String, Object> inputs, String output) {
        class Choosing extends DefaultProgressListener implements OutputChoice {
            @Override
            public boolean wants(String name) {
                return name.equals(output);
            }
        }
        return Objects.requireNonNull(
                Objects.requireNonNull(new PosterraProcessFactory().create(new NameImpl("posterra", process)))
                        .execute(inputs, new Choosing())
                        .get(output));
    }
}
