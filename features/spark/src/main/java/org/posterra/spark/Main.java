package org.posterra.spark;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.posterra.core.InputException;
import org.posterra.core.Words;
import org.posterra.formats.Formats;
import org.posterra.formats.common.Literals;

/** The jobs of {@code spark-submit}. Its exit status is the command line's. */
public final class Main {
    private static final String USAGE = """
Name a job, and then its options. Any other option is an input of the command of the same name.
  fit --data TABLE --by COLUMN --out DIR
  predict-features --model FILE --targets TABLE --out DIR
  predict-surface --model FILE [--tile-size CELLS] [--only NAMES] --out DIR
A TABLE is Parquet, or a .csv file. Its places are in --x and --y, by default x and y, or as WKB in --geometry.""";

    private static final int MOST_TOLD = 10;

    private final SparkSession spark;
    private final SparkJobs jobs;
    private final Flags flags;
    private final String out;

    private Main(SparkSession spark, Flags flags) throws IOException {
        this.spark = spark;
        this.flags = flags;
        jobs = new SparkJobs(spark);
        out = flags.need("out");
        if (exists(out)) {
            throw new InputException("--out needs a new folder, and " + out + " exists.");
        }
    }

    public static void main(String[] arguments) throws IOException {
        int status;
        try {
            status = run(List.of(arguments));
        } catch (InputException e) {
            tell("error: " + e.getMessage());
            status = 2;
        }
        if (status != 0) {
            System.exit(status);
        }
    }

    private static int run(List<String> words) throws IOException {
        if (words.isEmpty()
                || !List.of("fit", "predict-features", "predict-surface").contains(words.get(0))) {
            throw new InputException(USAGE);
        }
        Flags flags = new Flags(words.subList(1, words.size()));
        try (SparkSession spark =
                SparkSession.builder().appName("posterra " + words.get(0)).getOrCreate()) {
            Main main = new Main(spark, flags);
            return words.get(0).equals("fit")
                    ? main.fit()
                    : main.predict(words.get(0).equals("predict-surface"));
        }
    }

    private int fit() throws IOException {
        jobs.fitByGroup(table("data"), flags.need("by"), places(), flags.rest())
                .write()
                .parquet(out);
        Dataset<Row> fits = spark.read().parquet(out);
        long warned = fits.where("size(warnings) > 0").count();
        if (warned > 0) {
            tell("warning: read the column warnings, for " + Words.count(warned, "group") + ".");
        }
        fits.where("status != 'done'")
                .select("group", "rows", "error")
                .takeAsList(MOST_TOLD)
                .forEach(row -> tell(
                        row.isNullAt(0)
                                ? "warning: no group has " + Words.count(row.getInt(1), "row") + "."
                                : "error: group " + Words.quote(row.getString(0)) + ": " + row.getString(2)));
        long failed = fits.where("status = 'failed'").count();
        System.out.println(
                "wrote " + out + ": " + fits.where("status = 'done'").count() + " done, " + failed + " failed");
        return failed > 0 ? 2 : 0;
    }

    private int predict(boolean surface) throws IOException {
        String model = Formats.readText(Literals.path("--model", flags.need("model")));
        if (surface) {
            Set<String> only = flags.take("only").stream()
                    .flatMap(names -> Arrays.stream(names.split(",", -1)))
                    .map(String::strip)
                    .collect(Collectors.toSet());
            TileFolder.write(jobs.tiles(model, only, flags.rest()), out);
        } else {
            jobs.predict(table("targets"), places(), model, flags.rest())
                    .write()
                    .parquet(out);
        }
        List<String> warnings = jobs.warnings();
        warnings.stream().limit(MOST_TOLD).forEach(text -> tell("warning: " + text));
        if (warnings.size() > MOST_TOLD) {
            tell("warning: and " + (warnings.size() - MOST_TOLD) + " more, of other tiles or batches.");
        }
        System.out.println("wrote " + out);
        return 0;
    }

    private Dataset<Row> table(String name) throws IOException {
        String path = flags.need(name);
        if (!exists(path)) {
            throw new InputException("--" + name + " names " + Words.quote(path) + ", which does not exist.");
        }
        return path.toLowerCase(Locale.ROOT).endsWith(".csv")
                ? spark.read()
                        .option("header", true)
                        .option("inferSchema", true)
                        .option("mode", "FAILFAST")
                        .csv(path)
                : spark.read().parquet(path);
    }

    private boolean exists(String name) throws IOException {
        Path path = new Path(name);
        return path.getFileSystem(spark.sparkContext().hadoopConfiguration()).exists(path);
    }

    private Places places() {
        return flags.take("geometry")
                .map(Places::wkb)
                .orElseGet(() ->
                        Places.xy(flags.take("x").orElse("x"), flags.take("y").orElse("y")));
    }

    private static void tell(String line) {
        System.err.println(line);
    }
}
