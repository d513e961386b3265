import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Times a Poisson BYM2 fit on simulated areas in 2 GiB of heap. Run it from the project's root: {@code java
 * benchmarks/Areal.java [AREAS ...]}. Its files go under {@code target/benchmarks}.
 */
public final class Areal {
    private static final int RUNS = 3;
    private static final Pattern SECONDS = Pattern.compile("\"seconds\": ([0-9.]+)");

    private Areal() {}

    public static void main(String[] arguments) throws IOException, InterruptedException {
        Path folder = Files.createDirectories(Path.of("target", "benchmarks"));
        System.out.println("areas  fit with graph (s)  whole process (s); best of " + RUNS);
        for (String size : arguments.length > 0 ? List.of(arguments) : List.of("3000", "30000")) {
            Path data = folder.resolve("areas-" + size + ".geojson");
            write(data, Integer.parseInt(size));
            double fit = Double.POSITIVE_INFINITY;
            double whole = Double.POSITIVE_INFINITY;
            for (int run = 0; run < RUNS; run++) {
                long started = System.nanoTime();
                fit = Math.min(fit, fit(data, folder.resolve("areas-" + size)));
                whole = Math.min(whole, (System.nanoTime() - started) / 1e9);
            }
            System.out.printf(Locale.ROOT, "%5s  %18.2f  %17.2f%n", size, fit, whole);
        }
    }

    private static double fit(Path data, Path out) throws IOException, InterruptedException {
        ProcessBuilder command = new ProcessBuilder(
                "./posterra",
                "fit",
                "--data=" + data,
                "--family=poisson",
                "--formula=cases ~ z + offset(log(expected)) + bym2()",
                "--out=" + out);
        command.environment().put("JAVA_OPTS", "-Xmx2g");
        command.redirectOutput(ProcessBuilder.Redirect.DISCARD).redirectError(ProcessBuilder.Redirect.INHERIT);
        if (command.start().waitFor() != 0) {
            throw new IOException("The fit failed");
        }
        Matcher seconds = SECONDS.matcher(Files.readString(out.resolve("summary.json")));
        return Double.parseDouble(seconds.results().findFirst().orElseThrow().group(1));
    }

    /** Rectangles laid like bricks, so that each has six neighbours, as real districts do on average. */
    private static void write(Path file, int areas) throws IOException {
        Random random = new Random(1);
        int across = (int) Math.ceil(Math.sqrt(areas));
        try (Writer out = Files.newBufferedWriter(file)) {
            out.write(
                    "{\"type\":\"FeatureCollection\",\"crs\":{\"type\":\"name\",\"properties\":{\"name\":\"EPSG:32633\"}},\"features\":[\n");
            for (int area = 0; area < areas; area++) {
                int row = area / across;
                int column = area % across;
                double z = random.nextGaussian();
                double expected = 2 + 18 * random.nextDouble();
                double pattern =
                        0.4 * Math.sin(column / 5.0) * Math.cos(row / 7.0) + 0.2 * Math.sin(column / 2.0 + row / 1.5);
                double mean = expected * Math.exp(0.2 * z + pattern + 0.2 * random.nextGaussian());
                int cases = 0;
                for (double time = random.nextExponential(); time < mean; time += random.nextExponential()) {
                    cases++;
                }
                int x = 400_000 + 1000 * column + 500 * (row % 2);
                int y = 5_000_000 + 1000 * row;
                out.write(String.format(
                        Locale.ROOT,
                        "%s{\"type\":\"Feature\",\"properties\":{\"cases\":%d,\"expected\":%.3f,\"z\":%.4f},\"geometry\":{\"type\":\"Polygon\","
                                + "\"coordinates\":[[[%5$d,%6$d],[%7$d,%6$d],[%7$d,%8$d],[%5$d,%8$d],[%5$d,%6$d]]]}}%n",
                        area == 0 ? "" : ",",
                        cases,
                        expected,
                        z,
                        x,
                        y,
                        x + 1000,
                        y + 1000));
            }
            out.write("]}\n");
        }
    }
}
