package org.posterra.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.posterra.core.json.Json;
import org.posterra.core.json.JsonObject;
import org.posterra.numeric.Vectors;

/**
 * INLA against MCMC on the example of areas, and the four published leukaemia models. The arguments are the folder of
 * the leukaemia data and then any of the frailties besag, spde and grf; by default besag and grf.
 */
public final class SamplerStudy {
    private SamplerStudy() {}

    public static void main(String[] arguments) throws IOException, InterruptedException {
        districts();
        Command.heading(
                "Model",
                "age",
                "sex",
                "wbc",
                "tpi",
                "Variance",
                "DIC",
                "LPML",
                "Variance's R-hat, ESS",
                "Least ESS of a coefficient",
                "CPU s");
        for (String frailty :
                arguments.length > 1 ? List.of(arguments).subList(1, arguments.length) : List.of("besag", "grf")) {
            for (String model : List.of("po", "ph")) {
                leukaemia(arguments[0], model, frailty);
            }
        }
    }

    private static void districts() throws IOException, InterruptedException {
        double[][] etas = new double[2][];
        double[] seconds = new double[2];
        for (int k = 0; k < 2; k++) {
            Command.posterra(
                    "",
                    "fit|--data=examples/districts.geojson|--family=beta|--format=geojson|--method="
                            + (k == 0 ? "inla" : "mcmc")
                            + "|--formula=theft_rate ~ unemployment + rw1(density_band) + besag() + iid(district)");
            seconds[k] = Command.summary().number("seconds");
            etas[k] = Json.parse(Files.readString(Command.OUT.resolve("fitted.geojson"))).objects("features").stream()
                    .mapToDouble(feature -> feature.object("properties").number("eta_mean"))
                    .toArray();
        }
        Command.heading("Mean absolute difference of eta", "INLA s", "MCMC s", "Ratio");
        Command.row(
                StatUtils.mean(Vectors.map(etas[0], etas[1], (a, b) -> Math.abs(a - b))),
                seconds[0],
                seconds[1],
                seconds[1] / seconds[0]);
    }

    private static void leukaemia(String folder, String model, String frailty)
            throws IOException, InterruptedException {
        boolean areal = frailty.equals("besag");
        String label = areal ? "besag(district)" : frailty;
        Command run = Command.posterra(
                "",
                "fit|--data=" + folder
                        + "/leukaemia.csv|--x=xcoord|--y=ycoord|--crs=none|--centre=weibull|--family=bernstein-" + model
                        + "|--formula=Surv(time, cens) ~ age + sex + wbc + tpi + "
                        + (areal
                                ? "besag(district, scale=false)|--areas=" + folder + "/districts.geojson"
                                : frailty + "()|--ess=200|--iterations=" + (model.equals("ph") ? 1200 : 400))
                        + "|--prior=" + label + ".precision=gamma(0.001,0.001)");
        JsonObject summary = Command.summary();
        List<JsonObject> shown = Stream.of(
                        "age", "sex", "wbc", "tpi", label + (frailty.equals("spde") ? ".sigma" : ".variance"))
                .map(name -> summary.objects("parameters").stream()
                        .filter(parameter -> parameter.text("name").equals(name))
                        .findFirst()
                        .orElseThrow())
                .toList();
        List<Object> cells = new ArrayList<>(List.of(model.toUpperCase(Locale.ROOT) + ", " + frailty));
        shown.forEach(parameter ->
                cells.add(String.format(Locale.ROOT, "%.4f (%.4f)", parameter.number("mean"), parameter.number("sd"))));
        Stream.of("dic", "lpml")
                .forEach(name -> cells.add(String.format(
                        Locale.ROOT, "%.1f", summary.object("criteria").number(name))));
        cells.add(String.format(
                Locale.ROOT,
                "%.3f, %.0f",
                shown.get(4).number("rhat"),
                shown.get(4).number("ess")));
        cells.addAll(List.of(
                shown.stream()
                        .limit(4)
                        .mapToDouble(parameter -> parameter.number("ess"))
                        .min()
                        .orElseThrow(),
                run.cpu()));
        Command.row(cells.toArray());
        summary.texts("warnings").stream()
                .filter(warning -> warning.startsWith("THE CHAINS"))
                .forEach(System.err::println);
    }
}
