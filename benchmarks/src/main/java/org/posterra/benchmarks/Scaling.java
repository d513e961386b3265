package org.posterra.benchmarks;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.DoubleBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.posterra.formats.Formats;
import org.posterra.model.family.Link;
import org.posterra.numeric.Variates;
import org.posterra.numeric.Vectors;

/** BYM2 and APEMG on ten times the data, and indicator kriging beside gstat, which needs Debian's r-cran-gstat. */
public final class Scaling {
    private static final int WAVES = 500;

    private Scaling() {}

    public static void main(String[] arguments) throws IOException, InterruptedException {
        Command.heading("Fit", "Features", "Fit s", "Whole process s", "Peak MiB");
        for (int size : new int[] {3000, 30_000}) {
            report(
                    "BYM2, 2 GiB",
                    size,
                    Command.posterra(
                            "2g",
                            "fit|--crs=none|--family=poisson|--formula=cases ~ z + offset(log(expected)) + bym2()|--data="
                                    + bricks(size)));
        }
        for (int size : new int[] {10_000, 100_000}) {
            report(
                    "APEMG, 12 pairs a site, 1 GiB",
                    size,
                    Command.posterra(
                            "1g",
                            "fit|--crs=none|--family=binomial|--trials=n|--formula=count ~ z + grf()|--method=apemg|--pairs-per-site=12|--data="
                                    + points(size)));
        }
        kriging(points(10_000));
    }

    private static void report(String name, int size, Command run) throws IOException {
        Command.row(name, size, Command.summary().number("seconds"), run.wall(), run.peak());
    }

    private static void kriging(Path data) throws IOException, InterruptedException {
        Command ours = Command.posterra(
                "1g",
                "indicator-kriging|--crs=none|--attribute=count|--threshold=50|--neighbours=32|--bbox=0,0,100,100|--cell-size=0.1"
                        + "|--variogram=spherical(nugget=0.05,partialSill=0.2,range=10)|--data=" + data);
        Path theirs = Command.FOLDER.resolve("gstat.bin");
        Command peer = Command.run("", "Rscript|benchmarks/kriging.R|" + data + "|" + theirs);
        DoubleBuffer values = ByteBuffer.wrap(Files.readAllBytes(theirs)).asDoubleBuffer();
        double largest = 0;
        for (String band : List.of("mean", "sd")) {
            for (float own : Formats.readRaster(Command.OUT.resolve(band + ".tif"), warning -> {})
                    .getRenderedImage()
                    .getData()
                    .getSamples(0, 0, 1000, 1000, 0, (float[]) null)) {
                largest = Math.max(largest, Math.abs(own - values.get()));
            }
        }
        double seconds = peer.number("kriged in ([0-9.]+)");
        Command.heading("Kriging, whole process s", "gstat's krige() alone s", "Times faster", "Largest difference");
        Command.row(ours.wall(), seconds, seconds / ours.wall(), largest);
    }

    /** Counts of 100 at one site to a unit of area, on a sum of waves whose covariance is exp(-h / 4). */
    private static Path points(int size) throws IOException {
        Random random = new Random(1);
        double[][] waves = IntStream.range(0, WAVES)
                .mapToObj(k -> {
                    double frequency = Math.sqrt(Math.pow(WAVES / (k + 0.5), 2) - 1) / 4;
                    double angle = random.nextDouble(2 * Math.PI);
                    return new double[] {
                        frequency * Math.cos(angle), frequency * Math.sin(angle), random.nextDouble(2 * Math.PI)
                    };
                })
                .toArray(double[][]::new);
        List<String> lines = new ArrayList<>(List.of("x,y,z,n,count"));
        for (int site = 0; site < size; site++) {
            double[] place = {random.nextDouble(Math.sqrt(size)), random.nextDouble(Math.sqrt(size)), 1};
            double z = random.nextGaussian();
            double field = Math.sqrt(2.0 / WAVES)
                    * Arrays.stream(waves)
                            .mapToDouble(wave -> Math.cos(Vectors.dot(wave, place)))
                            .sum();
            lines.add(place[0] + "," + place[1] + "," + z + ",100,"
                    + (int) Variates.binomial(100, Link.LOGIT.invert(0.5 * z + field), random));
        }
        return Files.write(Command.FOLDER.resolve("points.csv"), lines);
    }

    /** Rectangles laid like bricks, so that each has six neighbours, as real districts do on average. */
    private static Path bricks(int size) throws IOException {
        Random random = new Random(1);
        int across = (int) Math.ceil(Math.sqrt(size));
        String features = IntStream.range(0, size)
                .mapToObj(area -> {
                    int row = area / across;
                    int column = area % across;
                    double z = random.nextGaussian();
                    double expected = random.nextDouble(2, 20);
                    double pattern = 0.4 * Math.sin(column / 5.0) * Math.cos(row / 7.0)
                            + 0.2 * Math.sin(column / 2.0 + row / 1.5)
                            + 0.2 * random.nextGaussian();
                    int x = 1000 * column + 500 * (row % 2);
                    return String.format(
                            Locale.ROOT,
                            "{\"type\":\"Feature\",\"properties\":{\"cases\":%.0f,\"expected\":%.3f,\"z\":%.4f},\"geometry\":{\"type\":\"Polygon\","
                                    + "\"coordinates\":[[[%4$d,%5$d],[%6$d,%5$d],[%6$d,%7$d],[%4$d,%7$d],[%4$d,%5$d]]]}}",
                            Variates.poisson(expected * Math.exp(0.2 * z + pattern), random),
                            expected,
                            z,
                            x,
                            1000 * row,
                            x + 1000,
                            1000 * row + 1000);
                })
                .collect(Collectors.joining(",\n"));
        return Files.writeString(
                Command.FOLDER.resolve("areas.geojson"),
                "{\"type\":\"FeatureCollection\",\"features\":[\n" + features + "]}\n");
    }
}
