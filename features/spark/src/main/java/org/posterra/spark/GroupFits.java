package org.posterra.spark;

import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CancellationException;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.posterra.core.InputException;

/** One fit for each group of a DataFrame's rows. */
final class GroupFits {
    private static final StructType SCHEMA = new StructType()
            .add("group", DataTypes.StringType)
            .add("status", DataTypes.StringType)
            .add("rows", DataTypes.IntegerType)
            .add("error", DataTypes.StringType)
            .add("warnings", DataTypes.createArrayType(DataTypes.StringType))
            .add("summary", DataTypes.StringType)
            .add("model", DataTypes.StringType);

    private GroupFits() {}

    static Dataset<Row> of(Dataset<Row> data, String by, Places places, ProcessCall fit) {
        StructType schema = data.schema();
        places.check(schema);
        Places.indexOf(schema, by);
        int group = schema.size();
        // A shuffle loses the rows' order, on which a fit's last digits depend.
        JavaRDD<Row> fits = data.select(
                        functions.col("*"),
                        functions.coalesce(
                                functions.trim(functions
                                        .col("`" + by.replace("`", "``") + "`")
                                        .cast(DataTypes.StringType)),
                                functions.lit("")),
                        functions.monotonically_increasing_id())
                .toJavaRDD()
                .groupBy(
                        row -> row.getString(group),
                        Integer.parseInt(data.sparkSession().conf().get("spark.sql.shuffle.partitions")))
                .map(rows -> {
                    List<Row> ordered = new ArrayList<>();
                    rows._2().forEach(ordered::add);
                    ordered.sort(Comparator.comparingLong(row -> row.getLong(group + 1)));
                    return fit(rows._1(), ordered, schema, places, fit);
                });
        return data.sparkSession().createDataFrame(fits, SCHEMA);
    }

    /** A fit that fails would fail again, so it is recorded. What goes wrong with the machine is left to Spark. */
    private static Row fit(String group, List<Row> rows, StructType schema, Places places, ProcessCall fit) {
        if (group.isEmpty()) {
            return RowFactory.create(
                    null, "left out", rows.size(), "These rows have no group.", new String[0], null, null);
        }
        List<String> warnings = new ArrayList<>();
        try {
            Map<String, Object> outputs = fit.run(
                    Map.of("data", places.layer(schema, rows)), Set.of("summary", "model")::contains, warnings::add);
            return RowFactory.create(
                    group,
                    "done",
                    rows.size(),
                    null,
                    warnings.toArray(String[]::new),
                    outputs.get("summary"),
                    outputs.get("model"));
        } catch (CancellationException | UncheckedIOException e) {
            throw e;
        } catch (RuntimeException e) {
            return RowFactory.create(
                    group,
                    "failed",
                    rows.size(),
                    e instanceof InputException ? e.getMessage() : e.toString(),
                    warnings.toArray(String[]::new),
                    null,
                    null);
        }
    }
}
