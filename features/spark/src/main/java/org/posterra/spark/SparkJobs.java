package org.posterra.spark;

import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.util.CollectionAccumulator;

/**
 * Posterra on DataFrames. Each method's {@code inputs} are those of its process, by name, with values as the command line takes
 * them. A file among them must be at the same path on every worker. Bad input is an {@link InputException}.
 */
public final class SparkJobs {
    private final SparkSession spark;
    private final CollectionAccumulator<String> warnings;

    public SparkJobs(SparkSession spark) {
        this.spark = spark;
        warnings = spark.sparkContext().collectionAccumulator();
    }

    /**
     * Runs {@code posterra:Fit} on each group. A row has its {@code group}, {@code status}, {@code rows}, {@code error}, {@code warnings},
     * {@code summary} and {@code model}. A group that fails stops no other.
     */
    public Dataset<Row> fitByGroup(Dataset<Row> data, String by, Places places, Map<String, List<String>> inputs) {
        return GroupFits.of(data, by, places, new ProcessCall("Fit", inputs, "data"));
    }

    /** The targets with the columns of {@code posterra:PredictFeatures}. The model is the text of a model file. */
    public Dataset<Row> predict(Dataset<Row> targets, Places places, String model, Map<String, List<String>> inputs) {
        return new RowPredictions(
                        targets.schema(),
                        places,
                        new ProcessCall("PredictFeatures", inputs, "model", "targets", "joint", "period", "forecast"),
                        broadcast(model))
                .addTo(targets, warnings);
    }

    /**
     * The rasters of {@code posterra:PredictSurface} in squares of the input {@code tileSize}. A row has its {@code raster}'s name, its
     * {@code tile}'s number and a {@code geotiff}.
     *
     * @param only the rasters to make; all if it is empty
     */
    public Dataset<Row> tiles(String model, Set<String> only, Map<String, List<String>> inputs) {
        return Tiles.of(
                spark, broadcast(model), new ProcessCall("PredictSurface", inputs, "model", "tile"), only, warnings);
    }

    /** Of the predictions and tiles that have been computed so far. One that counts rows or cells counts those of one batch or tile. */
    public List<String> warnings() {
        return warnings.value().stream().distinct().sorted().toList();
    }

    private Broadcast<String> broadcast(String model) {
        return JavaSparkContext.fromSparkContext(spark.sparkContext()).broadcast(model);
    }
}
