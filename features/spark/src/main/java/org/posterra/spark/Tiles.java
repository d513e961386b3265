package org.posterra.spark;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.util.CollectionAccumulator;
import org.geotools.coverage.grid.GridCoverage2D;
import org.posterra.core.InputException;
import org.posterra.core.Words;
import org.posterra.core.json.Json;
import org.posterra.formats.Formats;

/** A surface as square tiles, each the work of one task. */
final class Tiles {
    private static final StructType SCHEMA = new StructType()
            .add("raster", DataTypes.StringType)
            .add("tile", DataTypes.IntegerType)
            .add("geotiff", DataTypes.BinaryType);
    private static final int MOST_TILES = 1_000_000;

    private Tiles() {}

    /** The first tile is tried on the driver, which tells how many there are and finds bad input at once. */
    static Dataset<Row> of(
            SparkSession spark,
            Broadcast<String> model,
            ProcessCall predict,
            Set<String> only,
            CollectionAccumulator<String> warnings) {
        Predicate<String> chosen = name -> only.isEmpty() || only.contains(name);
        Map<String, Object> first = predict.run(Map.of("model", model.value(), "tile", 0), chosen, warning -> {});
        first.values().forEach(Formats::release);
        only.stream()
                .filter(name -> !(first.get(name) instanceof GridCoverage2D))
                .findFirst()
                .ifPresent(name -> {
                    throw new InputException(
                            "This model has no raster " + Words.quote(name) + ". Name others, such as mean and sd.");
                });
        double count = Json.parse(String.valueOf(first.get("surface"))).number("tiles");
        if (count > MOST_TILES) {
            throw new InputException("The grid has " + Words.number(count) + " tiles; the limit is " + MOST_TILES
                    + ". Use a larger --cell-size or --tile-size.");
        }
        List<String> names = first.keySet().stream()
                .filter(name -> first.get(name) instanceof GridCoverage2D)
                .filter(chosen)
                .toList();
        JavaRDD<Row> tiles = JavaSparkContext.fromSparkContext(spark.sparkContext())
                .parallelize(IntStream.range(0, (int) count).boxed().toList(), (int) count)
                .flatMap(tile -> {
                    Map<String, Object> outputs =
                            predict.run(Map.of("model", model.value(), "tile", tile), names::contains, warnings::add);
                    List<Row> rows = new ArrayList<>();
                    for (String name : names) {
                        rows.add(RowFactory.create(
                                name, tile, bytes((GridCoverage2D) Objects.requireNonNull(outputs.get(name)))));
                    }
                    return rows.iterator();
                });
        return spark.createDataFrame(tiles, SCHEMA);
    }

    private static byte[] bytes(GridCoverage2D raster) throws IOException {
        Path file = Files.createTempFile("posterra-", "." + Formats.RASTER_EXTENSION);
        try {
            Formats.writeRaster(raster, file);
            return Files.readAllBytes(file);
        } finally {
            Formats.release(raster);
            Files.delete(file);
        }
    }
}
