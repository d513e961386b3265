package org.posterra.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.awt.image.Raster;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.StructType;
import org.geotools.coverage.grid.GridCoverage2D;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.io.WKBWriter;
import org.posterra.core.InputException;
import org.posterra.core.json.Json;
import org.posterra.core.json.JsonObject;
import org.posterra.formats.Formats;

/** The jobs against the command line, on simulated readings of several days. */
class SparkIT {
    private static final int DAYS = 10;
    private static final String FIT = "fit --by day --response value --crs EPSG:32633";
    private static final String MODEL = " --model by/1/model.posterra";

    @TempDir
    static Path folder;

    private static Cluster cluster;
    private static SparkSession local;

    /** One more day has too few readings to fit. */
    @BeforeAll
    static void start() throws Exception {
        Random random = new Random(1);
        StringBuilder table = new StringBuilder("day,x,y,value\nlost,500100,5000100,1\n");
        for (int row = 0; row < 80 * DAYS; row++) {
            double x = 10_000 * random.nextDouble();
            double y = 10_000 * random.nextDouble();
            table.append(row % DAYS + "," + (500_000 + x) + "," + (5_000_000 + y) + ","
                    + (Math.sin(x / 2000 + row % DAYS) + Math.cos(y / 1500) + 0.2 * random.nextGaussian()) + "\n");
        }
        Files.writeString(folder.resolve("readings.csv"), table);
        local = SparkSession.builder()
                .master("local[1]")
                .config("spark.ui.enabled", false)
                .config("spark.log.level", "ERROR")
                .config("spark.sql.shuffle.partitions", 2)
                .getOrCreate();
        csv("readings.csv").write().parquet(folder.resolve("readings").toString());
        cluster = new Cluster(folder);
        assertThat(cluster.run("posterra", FIT + " --data readings.csv --out by"))
                .isEqualTo(2);
    }

    @AfterAll
    static void stop() {
        cluster.close();
        local.close();
    }

    private static Dataset<Row> csv(String name) {
        return local.read()
                .option("header", true)
                .option("inferSchema", true)
                .csv(folder.resolve(name).toString());
    }

    /** Kills a worker once the stage of so many tasks is under way, and returns the job's exit status. */
    private static int losingAWorker(String name, String words, int tasks) throws Exception {
        Process job = cluster.submit(name, words);
        Cluster.await(() -> cluster.log(name).contains("(3/" + tasks + ")") || !job.isAlive());
        cluster.killWorker();
        int status = Cluster.finish(job);
        cluster.addWorker();
        assertThat(cluster.log(name)).containsSubsequence("Lost executor", "Finished task");
        return status;
    }

    @Test
    void groupsAreThoseOfTheCommandLine() throws Exception {
        assertThat(losingAWorker("fits", FIT + " --data readings --out fits", 16))
                .isEqualTo(2);
        List<Row> fits = local.read()
                .parquet(folder.resolve("fits").toString())
                .orderBy("group")
                .collectAsList();
        assertThat(fits).hasSize(DAYS + 1);
        for (Row fit : fits.subList(0, DAYS)) {
            JsonObject ours = Json.parse(fit.getAs("summary"));
            JsonObject theirs =
                    Json.parse(Files.readString(folder.resolve("by/" + fit.getAs("group") + "/summary.json")));
            assertThat(ours.text("family")).isEqualTo(theirs.text("family"));
            assertThat(estimates(ours)).containsExactly(estimates(theirs));
        }
        assertThat(fits.get(DAYS).<String>getAs("status")).isEqualTo("failed");
        assertThat(folder.resolve("by/groups.csv"))
                .content()
                .contains(fits.get(DAYS).<String>getAs("error"));
    }

    private static double[] estimates(JsonObject summary) {
        return summary.objects("parameters").stream()
                .flatMapToDouble(one -> Stream.of("mean", "sd", "q025", "q975").mapToDouble(one::number))
                .toArray();
    }

    @Test
    void tilesAreThePartsOfTheCommandLinesRasters() throws Exception {
        String job = "predict-surface --cell-size 20 --bbox 499000,4999000,514000,5011000" + MODEL;
        assertThat(cluster.run("posterra", job + " --out whole")).isZero();
        assertThat(losingAWorker("tiles", job + " --tile-size 128 --out tiles", 30))
                .isZero();
        assertThat(folder.toFile().list()).noneMatch(name -> name.startsWith(".posterra"));
        assertThat(folder.resolve("tiles").toFile().list()).hasSize(8);
        for (String name : folder.resolve("tiles").toFile().list()) {
            assertMosaic(
                    folder.resolve("tiles").resolve(name),
                    Formats.readRaster(folder.resolve("whole/" + name + ".tif"), warning -> {}));
        }

        assertThat(cluster.run("features/spark/submit", job + " --only sd --tile-size 500 --out embedded"))
                .as(cluster.log("script"))
                .isZero();
        assertThat(folder.resolve("embedded").toFile().list()).containsExactly("sd");
        assertMosaic(folder.resolve("embedded/sd"), Formats.readRaster(folder.resolve("whole/sd.tif"), warning -> {}));
    }

    private static void assertMosaic(Path tiles, GridCoverage2D whole) {
        Raster all = whole.getRenderedImage().getData();
        int cells = 0;
        for (String name : tiles.toFile().list()) {
            GridCoverage2D tile = Formats.readRaster(tiles.resolve(name), warning -> {});
            Raster own = tile.getRenderedImage().getData();
            int left = (int) Math.round(
                    (tile.getEnvelope().getMinimum(0) - whole.getEnvelope().getMinimum(0)) / 20);
            int top = (int) Math.round(
                    (whole.getEnvelope().getMaximum(1) - tile.getEnvelope().getMaximum(1)) / 20);
            assertThat(own.getSamples(0, 0, own.getWidth(), own.getHeight(), 0, (float[]) null))
                    .as(tiles + " " + name)
                    .containsExactly(
                            all.getSamples(left, top, own.getWidth(), own.getHeight(), 0, (float[]) null),
                            within(1e-6f));
            cells += own.getWidth() * own.getHeight();
        }
        assertThat(cells).isEqualTo(all.getWidth() * all.getHeight());
    }

    @Test
    void predictionsAreThoseOfTheCommandLine() throws Exception {
        assertThat(cluster.run("posterra", "predict-features --targets readings.csv --format csv --out rows" + MODEL))
                .isZero();
        assertThat(Cluster.finish(
                        cluster.submit("rows", "predict-features --targets readings --out predicted" + MODEL)))
                .as(cluster.log("rows"))
                .isZero();
        Dataset<Row> theirs = csv("rows/predictions.csv");
        Dataset<Row> ours = local.read().parquet(folder.resolve("predicted").toString());
        assertThat(ours.columns()).containsExactlyInAnyOrder(theirs.columns());
        for (String name : List.of("x", "mean", "sd", "exceedance", "obs_q975")) {
            assertThat(column(ours, name)).containsExactly(column(theirs, name), within(1e-9));
        }
    }

    private static double[] column(Dataset<Row> table, String name) {
        return table.orderBy("x").collectAsList().stream()
                .mapToDouble(row -> row.<Double>getAs(name))
                .toArray();
    }

    @Test
    void aPartitionWithNothingToPredictIsKeptAndANameIsNotTaken() throws Exception {
        SparkJobs jobs = new SparkJobs(local);
        String model = jobs.fitByGroup(
                        csv("readings.csv")
                                .where("day = '1'")
                                .withColumn("z", functions.col("y").mod(7)),
                        "day",
                        Places.xy("x", "y"),
                        Map.of("formula", List.of("value ~ z + spde()"), "crs", List.of("EPSG:32633")))
                .first()
                .getAs("model");
        byte[] place = new WKBWriter().write(new GeometryFactory().createPoint(new Coordinate(505_000, 5_005_000)));
        StructType schema = StructType.fromDDL("shape BINARY, z DOUBLE, Mean STRING");
        Dataset<Row> targets = local.createDataFrame(List.of(RowFactory.create(place, 3.0, "a")), schema)
                .union(local.createDataFrame(List.of(RowFactory.create(place, null, "b")), schema));

        List<Row> rows = jobs.predict(targets, Places.wkb("shape"), model, Map.of())
                .select("Mean_in", "mean")
                .collectAsList();

        assertThat(rows.stream().map(row -> row.getString(0) + row.isNullAt(1))).containsExactly("afalse", "btrue");
        assertThat(jobs.warnings()).anyMatch(text -> text.contains("No prediction for 1 feature"));
    }

    @Test
    void badInputIsRefusedOnTheDriver() {
        SparkJobs jobs = new SparkJobs(local);
        Dataset<Row> data = csv("readings.csv");
        assertThatThrownBy(() -> jobs.fitByGroup(data, "Days", Places.xy("x", "y"), Map.of()))
                .hasMessageContaining("The columns are: day");
        assertThatThrownBy(() -> jobs.fitByGroup(data, "day", Places.xy("x", "day"), Map.of()))
                .hasMessageContaining("of type string");
        assertThatThrownBy(() -> jobs.fitByGroup(data, "day", Places.xy("x", "y"), Map.of("respons", List.of("value"))))
                .hasMessageContaining("Did you mean 'response'");
        assertThatThrownBy(() -> jobs.tiles("{}", Set.of(), Map.of()))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("not a model file");
    }
}
