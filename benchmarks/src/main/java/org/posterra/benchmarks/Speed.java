package org.posterra.benchmarks;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.Scanner;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.geotools.feature.NameImpl;
import org.geotools.geometry.jts.ReferencedEnvelope;
import org.geotools.process.Processors;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;
import org.posterra.core.json.Json;
import org.posterra.core.json.JsonObject;
import org.posterra.formats.Formats;
import org.posterra.layers.frame.Crs;
import org.posterra.numeric.Vectors;

/**
 * Fits, maps and factorisations beside TMB and CHOLMOD, on the same data. The argument is the folder of the peers'
 * scripts, which need Debian's r-cran-tmb, r-cran-rcppeigen and r-base-dev. Further arguments choose among S, M, L, time, shapes, events and kernels.
 */
public final class Speed {
    private static final int REPEATS = 3;
    private static final int COAST = 100_000;
    private static final String PEERS_FIT = "fit ([0-9.]+) s wall";

    private final String peers;

    private Speed(String peers) {
        this.peers = peers;
    }

    /** A model of the peers' data. */
    private record Case(Path data, String family, int nodes) {
        String formula() {
            return family + " ~ z + spde(nodes=" + nodes + ")";
        }

        Command fit(String heap) throws IOException, InterruptedException {
            return Command.posterra(
                    heap,
                    "fit|--crs=EPSG:32633|--trials=trials|--family=" + family + "|--formula=" + formula() + "|--data="
                            + data);
        }

        Map<String, Object> inputs() {
            return Map.of("crs", "EPSG:32633", "trials", "trials", "family", family, "formula", formula());
        }
    }

    public static void main(String[] arguments) throws IOException, InterruptedException, RunnerException {
        Speed speed = new Speed(arguments[0]);
        List<String> chosen = arguments.length > 1
                ? List.of(arguments).subList(1, arguments.length)
                : List.of("S", "M", "L", "time", "shapes", "events", "kernels");
        Command.heading("What", "s", "Against", "s", "Ratio", "Peak MiB", "Its peak MiB");
        for (String part : chosen) {
            switch (part) {
                case "S" -> speed.small();
                case "M" -> speed.medium();
                case "L" -> speed.large();
                case "time" -> speed.overTime();
                case "shapes" -> speed.shapes();
                case "events" -> speed.events();
                default -> speed.kernels();
            }
        }
    }

    private Case simulate(int points, String family, int nodes) throws IOException, InterruptedException {
        return new Case(points(peers, points), family, nodes);
    }

    /** A table from the peers' generator. */
    static Path points(String peers, int points) throws IOException, InterruptedException {
        Path data = Command.FOLDER.resolve(points + ".csv");
        if (!Files.exists(data)) {
            Files.writeString(
                    data,
                    Command.run("", "python3|" + peers + "/make_points.py|" + points + "|1")
                            .printed());
        }
        return data;
    }

    private Command tmb(Case one) throws IOException, InterruptedException {
        return Command.run("", "Rscript|" + peers + "/tmb_peer.R|" + one.data + "|" + one.family + "|" + one.nodes);
    }

    private static void row(String what, double ours, String against, double theirs, Object peak, Object theirPeak) {
        Command.row(what, ours, against, theirs, ours / theirs, peak, theirPeak);
    }

    private void small() throws IOException, InterruptedException {
        Case one = simulate(700, "betabinomial", 1500);
        List<Command> ours = new ArrayList<>();
        List<Command> theirs = new ArrayList<>();
        for (int k = 0; k < REPEATS; k++) {
            ours.add(one.fit(""));
            theirs.add(tmb(one));
        }
        row(
                "S, whole process",
                median(ours, Command::wall),
                "TMB's whole process",
                median(theirs, Command::wall),
                median(ours, Command::peak),
                median(theirs, Command::peak));
        row("S, through a warm server", served(one), "TMB's fit", median(theirs, run -> run.number(PEERS_FIT)), "", "");
    }

    private static double median(List<Command> runs, ToDoubleFunction<Command> measure) {
        return Command.median(runs.stream().mapToDouble(measure).toArray());
    }

    private static double served(Case one) throws IOException, InterruptedException {
        Process server = new ProcessBuilder(
                        "./posterra",
                        "serve",
                        "--port=0",
                        "--workers=1",
                        "--data-dir=" + Command.FOLDER.resolve("jobs"))
                .redirectErrorStream(true)
                .start();
        try (Scanner printed = new Scanner(server.getInputStream(), StandardCharsets.UTF_8)) {
            JsonObject inputs = new JsonObject().put("data", Files.readString(one.data));
            one.inputs().forEach((name, value) -> inputs.put(name, value.toString()));
            HttpRequest request = HttpRequest.newBuilder(
                            URI.create(printed.findWithinHorizon("http://127\\.0\\.0\\.1:\\d+(?=\\D)", 0)
                                    + "/processes/posterra:Fit/execution"))
                    .POST(HttpRequest.BodyPublishers.ofString(Json.write(new JsonObject()
                            .put("inputs", inputs)
                            .put("outputs", new JsonObject().put("model", new JsonObject())))))
                    .build();
            HttpClient client = HttpClient.newHttpClient();
            return warm(30, () -> {
                HttpResponse<String> response = client.sendAsync(request, HttpResponse.BodyHandlers.ofString())
                        .join();
                if (response.statusCode() != 200) {
                    throw new IllegalStateException(response.body());
                }
            });
        } finally {
            server.destroy();
            server.waitFor();
        }
    }

    /** The median seconds of the later half of so many runs. */
    private static double warm(int runs, Runnable work) {
        double[] seconds = new double[runs];
        for (int k = 0; k < runs; k++) {
            long started = System.nanoTime();
            work.run();
            seconds[k] = (System.nanoTime() - started) / 1e9;
        }
        return Command.median(Arrays.copyOfRange(seconds, runs / 2, runs));
    }

    /** The real data sets are looked for in the folder data beside the peers'. */
    private void overTime() throws IOException, InterruptedException {
        double ofTen = 0;
        for (int periods : new int[] {10, 30, 100}) {
            Path data = Files.writeString(
                    Command.FOLDER.resolve("periods.csv"),
                    Command.run("", "python3|" + peers + "/make_periods.py|" + 2000 * periods + "|" + periods + "|1")
                            .printed());
            Command ours = Command.posterra(
                    periods == 10 ? "2g" : "",
                    "fit|--crs=EPSG:32633|--trials=trials|--family=binomial|--formula=binomial ~ z + spde(time=period, nodes=900)|--data="
                            + data);
            double seconds = Command.summary().number("seconds");
            if (periods == 10) {
                ofTen = seconds;
                Command theirs = Command.run("", "Rscript|" + peers + "/tmb_time_peer.R|" + data + "|900");
                row("10 periods, fit", seconds, "TMB's fit", theirs.number(PEERS_FIT), ours.peak(), theirs.peak());
            } else {
                row(periods + " periods, fit", seconds, "10 periods", ofTen, ours.peak(), "");
            }
        }
        simulate(100_000, "binomial", 20_000).fit("1g");
        double large = Command.summary().number("seconds");
        String real = "fit|--data=" + peers + "/../data/";
        Command piemonte = Command.posterra(
                "",
                real + "piemonte/piemonte.csv|--crs=EPSG:32632|--family=gaussian"
                        + "|--formula=log_pm10 ~ altitude + easting + northing + wind + temperature + mixing + rain + emissions + spde(time=date)");
        row("Piemonte, fit", Command.summary().number("seconds"), "L", large, piemonte.peak(), "");
        Command glasgow = Command.posterra(
                "",
                real + "glasgow/admissions.csv|--areas=" + peers + "/../data/glasgow/zones.geojson|--family=poisson"
                        + "|--formula=observed ~ jsa + price + pm10 + offset(log(expected)) + bym2(zone) + rw1(year) + interaction(zone, year, type=4)");
        row("Glasgow Type IV, fit", Command.summary().number("seconds"), "L", large, glasgow.peak(), "");
    }

    private void medium() throws IOException, InterruptedException {
        Case one = simulate(10_000, "betabinomial", 5000);
        Command theirs = tmb(one);
        Command ours = one.fit("1g");
        row(
                "M beta-binomial, fit",
                Command.summary().number("seconds"),
                "TMB's fit",
                theirs.number(PEERS_FIT),
                ours.peak(),
                theirs.peak());
        Path model = Files.copy(
                Command.OUT.resolve("model.posterra"),
                Command.FOLDER.resolve("model.posterra"),
                StandardCopyOption.REPLACE_EXISTING);
        Command surface = Command.posterra(
                "1g", "predict-surface|--bbox=450000,5000000,550000,5100000|--cell-size=50|--model=" + model);
        row(
                "2000 x 2000 cells, whole process",
                surface.wall(),
                "TMB's M fit",
                theirs.number(PEERS_FIT),
                surface.peak(),
                "");

        Map<String, Object> tile = new HashMap<>(one.inputs());
        tile.putAll(Map.of(
                "data",
                Formats.readLayers(List.of(one.data), Map.of(), warning -> {}).get(0),
                "outputWidth",
                256,
                "outputHeight",
                256,
                "outputBBOX",
                new ReferencedEnvelope(1_640_000, 1_680_000, 5_680_000, 5_720_000, Crs.parse("EPSG:3857"))));
        row(
                "256 x 256 tile of M, Web Mercator",
                warm(
                        100,
                        () -> Processors.createProcess(new NameImpl("posterra", "Surface"))
                                .execute(tile, null)),
                "the mark",
                0.05,
                "",
                "");
    }

    /** The coast is a ring of 100,000 vertices around most of the data, rough at every scale. */
    private void shapes() throws IOException, InterruptedException {
        Case one = simulate(10_000, "betabinomial", 5000);
        Random random = new Random(1);
        double[] phases = random.doubles(70, 0, 2 * Math.PI).toArray();
        String ring = IntStream.rangeClosed(0, COAST)
                .mapToObj(k -> {
                    double turn = 2 * Math.PI * (k % COAST) / COAST;
                    double radius = 62_000
                            * (1
                                    + 0.12
                                            * IntStream.range(0, phases.length)
                                                    .mapToDouble(j -> {
                                                        double waves = Math.floor(3 * Math.pow(1.13, j));
                                                        return Math.cos(waves * turn + phases[j])
                                                                / Math.pow(waves, 0.8);
                                                    })
                                                    .sum());
                    return (500_000 + radius * Math.cos(turn)) + " " + (5_050_000 + radius * Math.sin(turn));
                })
                .collect(Collectors.joining(","));
        Path coast = Files.writeString(Command.FOLDER.resolve("coast.csv"), "id,wkt\n1,\"POLYGON((" + ring + "))\"\n");
        double plain = fitSeconds(one, "spde(nodes=5000)");
        for (String terms : List.of(
                "spde(nodes=5000, anisotropic=true)",
                "spde(nodes=5000, sphere=true)",
                "spde(nodes=5000, slope=z)",
                "spde(nodes=5000) + spde(slope=z)")) {
            row("M, " + terms, fitSeconds(one, terms), "M", plain, "", "");
        }
        row(
                "M, barrier, with meshing its coast",
                fitSeconds(one, "spde(nodes=5000, barrier=true)|--boundary=" + coast),
                "M",
                plain,
                "",
                "");
    }

    private static double fitSeconds(Case one, String terms) throws IOException, InterruptedException {
        double[] seconds = new double[REPEATS];
        for (int k = 0; k < REPEATS; k++) {
            Command.posterra(
                    "1g",
                    "fit|--crs=EPSG:32633|--trials=trials|--family=" + one.family + "|--data=" + one.data
                            + "|--formula=" + one.family + " ~ z + " + terms);
            seconds[k] = Command.summary().number("seconds");
        }
        return Command.median(seconds);
    }

    private void events() throws IOException, InterruptedException {
        Random random = new Random(1);
        Path data = Files.writeString(
                Command.FOLDER.resolve("events.csv"),
                Square.expecting(100_000, Vectors.map(Square.field(1500, 1.2, random), Math::exp))
                        .events(random)
                        .stream()
                        .map(event -> (500_000 + event.x) + "," + (5_000_000 + event.y))
                        .collect(Collectors.joining("\n", "x,y\n", "\n")));
        Command large = simulate(100_000, "binomial", 20_000).fit("1g");
        double seconds = Command.summary().number("seconds");
        Command ours = Command.posterra("2g", "intensity|--crs=EPSG:32633|--data=" + data);
        row(
                "100,000 events, fit in 2 GiB",
                Command.summary().number("seconds"),
                "L",
                seconds,
                ours.peak(),
                large.peak());
        row("the same with its maps, whole process", ours.wall(), "L's whole process", large.wall(), "", "");
    }

    private void large() throws IOException, InterruptedException {
        Case one = simulate(100_000, "binomial", 20_000);
        Command theirs = tmb(one);
        Command ours = one.fit("1g");
        double seconds = Command.summary().number("seconds");
        row("L binomial, fit in 1 GiB", seconds, "TMB's fit", theirs.number(PEERS_FIT), ours.peak(), theirs.peak());
        Command largest = simulate(1_000_000, "binomial", 100_000).fit("3500m");
        row(
                "1,000,000 points on 100,000 nodes, fit in 3.5 GiB",
                Command.summary().number("seconds"),
                "L",
                seconds,
                largest.peak(),
                ours.peak());
    }

    private void kernels() throws IOException, InterruptedException, RunnerException {
        Command theirs = Command.run("", "Rscript|" + peers + "/cholmod_peer.R|90000|250000");
        Map<String, Double> ours = new HashMap<>();
        for (RunResult result : new Runner(new OptionsBuilder()
                        .include(Factorisation.class.getSimpleName())
                        .verbosity(VerboseMode.SILENT)
                        .build())
                .run()) {
            ours.put(
                    result.getPrimaryResult().getLabel() + result.getParams().getParam("nodes"),
                    result.getPrimaryResult().getStatistics().getPercentile(50));
        }
        for (String nodes : List.of("90000", "250000")) {
            double factor = Objects.requireNonNull(ours.get("factor" + nodes));
            row(
                    "Cholesky, " + nodes + " nodes",
                    factor,
                    "CHOLMOD through R",
                    theirs.number(nodes + " +19(?: +\\S+){4} +(\\S+)"),
                    "",
                    "");
            row(
                    "Selected inverse, " + nodes + " nodes",
                    Objects.requireNonNull(ours.get("selectedInverse" + nodes)),
                    "the factorisation",
                    factor,
                    "",
                    "");
        }
    }
}
