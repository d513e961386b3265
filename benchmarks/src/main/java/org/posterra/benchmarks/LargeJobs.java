package org.posterra.benchmarks;

import java.awt.Rectangle;
import java.awt.image.RenderedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.geotools.coverage.grid.GridCoverage2D;
import org.geotools.feature.NameImpl;
import org.geotools.geometry.jts.ReferencedEnvelope;
import org.geotools.process.Processors;
import org.posterra.formats.Formats;
import org.posterra.layers.frame.Crs;
import org.posterra.numeric.Vectors;

/** National rasters, many groups, and what a task costs under Spark. The first argument is as for {@link Speed}; others choose among rasters, groups and spark. */
public final class LargeJobs {
    private static final Path MODEL = Command.FOLDER.resolve("M.posterra");
    private static final String MAP = "predict-surface|--bbox=450000,5000000,550000,5100000|--model=" + MODEL;
    private static final List<String> FIVE = List.of("mean", "sd", "q025", "q975", "exceedance");
    private static final int GROUPS = 365;
    private static final int SITES = 200;
    private static final int SAMPLED = 10;
    private static final int WINDOW = 200;

    private LargeJobs() {}

    public static void main(String[] arguments) throws IOException, InterruptedException {
        List<String> chosen = arguments.length > 1
                ? List.of(arguments).subList(1, arguments.length)
                : List.of("rasters", "groups", "spark");
        Command.posterra(
                "",
                "fit|--crs=EPSG:32633|--trials=trials|--family=betabinomial|--formula=betabinomial ~ z + spde(nodes=5000)|--data="
                        + Speed.points(arguments[0], 10_000));
        Files.copy(Command.OUT.resolve("model.posterra"), MODEL, StandardCopyOption.REPLACE_EXISTING);
        for (String part : chosen) {
            switch (part) {
                case "rasters" -> rasters();
                case "groups" -> groups();
                default -> spark();
            }
        }
    }

    private static void rasters() throws IOException, InterruptedException {
        Command.heading(
                "Five rasters in 1 GiB of heap: million cells", "s", "Microseconds a cell", "Peak MiB", "GiB written");
        for (int cell : new int[] {50, 5}) {
            Command run = Command.posterra("1g", MAP + "|--only=" + String.join(",", FIVE) + "|--cell-size=" + cell);
            double millions = Math.pow(100.0 / cell, 2);
            Command.row(
                    millions,
                    run.wall(),
                    run.wall() / millions,
                    run.peak(),
                    FIVE.stream()
                                    .mapToDouble(name -> raster(name).toFile().length())
                                    .sum()
                            / (1 << 30));
        }
        System.out.println("LAYOUT=COG: "
                + Command.run("", "gdalinfo|" + raster("mean")).printed().contains("LAYOUT=COG"));
        System.out.println("Greatest difference from " + SAMPLED + " windows made in the heap: "
                + greatestDifference(20_000 / WINDOW));
        for (String name : FIVE) {
            Files.delete(raster(name));
        }
    }

    private static Path raster(String name) {
        return Command.OUT.resolve(name + ".tif");
    }

    private static double greatestDifference(int across) throws IOException {
        List<RenderedImage> written = FIVE.stream()
                .map(name -> Formats.readRaster(raster(name), warning -> {}).getRenderedImage())
                .toList();
        Map<String, Object> inputs = new HashMap<>(Map.of(
                "model",
                Files.readString(MODEL),
                "cellSize",
                5.0,
                "tileSize",
                WINDOW,
                "bbox",
                new ReferencedEnvelope(450_000, 550_000, 5_000_000, 5_100_000, Crs.parse("EPSG:32633"))));
        double greatest = 0;
        for (int k = 0; k < SAMPLED; k++) {
            int tile = k * (across * across - 1) / (SAMPLED - 1);
            inputs.put("tile", tile);
            Map<String, Object> made = Processors.createProcess(new NameImpl("posterra", "PredictSurface"))
                    .execute(inputs, null);
            for (int band = 0; band < FIVE.size(); band++) {
                double[] own = window(
                        ((GridCoverage2D) Objects.requireNonNull(made.get(FIVE.get(band)))).getRenderedImage(), 0, 0);
                double[] read = window(written.get(band), tile % across * WINDOW, tile / across * WINDOW);
                greatest = Arrays.stream(Vectors.plus(own, -1, read))
                        .map(Math::abs)
                        .reduce(greatest, Math::max);
            }
        }
        return greatest;
    }

    private static double[] window(RenderedImage image, int left, int top) {
        return image.getData(new Rectangle(left, top, WINDOW, WINDOW))
                .getSamples(left, top, WINDOW, WINDOW, 0, new double[WINDOW * WINDOW]);
    }

    private static void groups() throws IOException, InterruptedException {
        RandomGenerator random = new SplittableRandom(1);
        List<String> days =
                IntStream.range(0, GROUPS).mapToObj(day -> day(day, random)).toList();
        String header = "day,x,y,value\n";
        Path all = Files.writeString(Command.FOLDER.resolve("days.csv"), header + String.join("", days));
        Command.heading("365 groups of 200 sites", "--by, s", "Separately, s", "Ratio", "Rerun, s", "Peak MiB");
        for (String name : List.of("fit", "surface")) {
            String words = name + "|--crs=EPSG:32633|--response=value|--data=";
            double each = 0;
            for (int k = 0; k < SAMPLED; k++) {
                each += Command.posterra(
                                        "",
                                        words
                                                + Files.writeString(
                                                        Command.FOLDER.resolve("day.csv"),
                                                        header + days.get(k * GROUPS / SAMPLED)))
                                .wall()
                        / SAMPLED;
            }
            String by = "./posterra|" + words + all + "|--by=day|--out=" + Command.FOLDER.resolve("groups");
            Command together = Command.run("", by);
            Command.row(
                    name,
                    together.wall(),
                    GROUPS * each,
                    together.wall() / (GROUPS * each),
                    Command.run("", by).wall(),
                    together.peak());
            Command.run("", "rm|-r|" + Command.FOLDER.resolve("groups"));
        }
    }

    /** Waves that drift from day to day, at new sites. */
    private static String day(int day, RandomGenerator random) {
        return IntStream.range(0, SITES)
                .mapToObj(site -> {
                    double x = 50_000 * random.nextDouble();
                    double y = 50_000 * random.nextDouble();
                    return String.format(
                            Locale.ROOT,
                            "%d,%.0f,%.0f,%.3f%n",
                            day,
                            500_000 + x,
                            5_000_000 + y,
                            20
                                    * Math.exp(0.4 * Math.sin(x / 6000 + day) * Math.cos(y / 9000 + day / 7.0)
                                            + 0.1 * random.nextGaussian()));
                })
                .collect(Collectors.joining());
    }

    /** The tiles are so small that their cells cost nothing. */
    private static void spark() throws IOException, InterruptedException {
        double[] seconds = new double[3];
        int[] across = {1, 2, 20};
        for (int k = 0; k < across.length; k++) {
            Path out = Command.FOLDER.resolve("tiles");
            seconds[k] = Command.run(
                            "",
                            "features/spark/submit|" + MAP + "|--only=" + String.join(",", FIVE)
                                    + "|--tile-size=16|--cell-size=" + 100_000.0 / (16 * across[k]) + "|--out=" + out)
                    .wall();
            Command.run("", "rm|-r|" + out);
        }
        Command.heading("Embedded Spark: a job of 4 tasks, s", "Of 400, s", "Each task, core s");
        Command.row(
                seconds[1],
                seconds[2],
                (seconds[2] - seconds[1]) / 396 * Runtime.getRuntime().availableProcessors());
    }
}
