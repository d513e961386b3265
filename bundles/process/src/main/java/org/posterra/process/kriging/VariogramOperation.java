package org.posterra.process.kriging;

import java.util.ArrayList;
import java.util.List;
import org.osgi.service.component.annotations.Component;
import org.posterra.core.Words;
import org.posterra.core.json.JsonObject;
import org.posterra.kriging.Variogram;
import org.posterra.model.Plot;
import org.posterra.process.call.Call;
import org.posterra.process.call.Operation;
import org.posterra.process.call.Port;
import org.posterra.process.inputs.Ports;
import org.posterra.process.outputs.Reports;
import org.posterra.process.outputs.Summaries;
import org.posterra.report.BriefReport;

/** {@code posterra:Variogram}. */
@Component(service = Operation.class)
public final class VariogramOperation implements Operation {
    private static final Port<Double> THRESHOLD = Port.optional(
                    "threshold", Double.class, "The level that turns the attribute into an indicator.")
            .defaultText("none: the values themselves")
            .example("0");
    private static final Port<Integer> DIRECTIONS = Port.optional(
                    "directions", Integer.class, "Also show the variogram in so many directions, clockwise from north.")
            .defaultingTo(1);
    private static final Port<String> SUMMARY = Summaries.port("The bins, and each model that was fitted to them.");

    @Override
    public String name() {
        return "Variogram";
    }

    @Override
    public String title() {
        return "Show how differences between points grow with distance";
    }

    @Override
    public String description() {
        return "Computes the empirical semivariogram of an attribute or of its indicator, and fits models to it with weights of pairs over"
                + " distance squared. An exponential model's range is a third of the distance at which it levels off.";
    }

    @Override
    public List<Port<?>> inputs() {
        return List.of(
                VariogramRequest.DATA,
                VariogramRequest.ATTRIBUTE,
                THRESHOLD,
                VariogramRequest.SIDE,
                Ports.CRS_NAME,
                VariogramRequest.VARIOGRAM,
                VariogramRequest.CUTOFF,
                VariogramRequest.WIDTH,
                DIRECTIONS,
                Ports.SEED,
                Reports.COMMAND);
    }

    @Override
    public List<Port<?>> outputs() {
        return List.of(SUMMARY, Reports.REPORT);
    }

    @Override
    public void run(Call call) {
        long started = System.nanoTime();
        int sectors = call.within(DIRECTIONS, 1, 8);
        VariogramRequest request = new VariogramRequest(call);
        VariogramRequest.Analysis analysis = request.analyse(call.number(THRESHOLD), sectors);
        String verdict = "The variogram of " + analysis.title() + " is "
                + analysis.best().text() + ".";
        JsonObject summary = request.summary(List.of(analysis)).put("verdict", verdict);
        Plot whole = analysis.plot();
        List<Plot> plots = new ArrayList<>(List.of(whole));
        List<JsonObject> directions = new ArrayList<>();
        for (int k = 1; k < analysis.variograms().size(); k++) {
            double azimuth = 180.0 * (k - 1) / sectors;
            Variogram own = analysis.variograms().get(k);
            directions.add(new JsonObject().put("azimuth", azimuth).put("bins", own.toJson()));
            plots.add(new Plot(
                    "By direction",
                    Words.number(azimuth) + "° from north",
                    k == 1 ? "The line is the model for all directions together." : "",
                    whole.xLabel(),
                    whole.yLabel(),
                    List.of(whole.series().get(0), whole.series().get(1), own.series(Plot.Mark.DOTS))));
        }
        call.put(SUMMARY, Summaries.finish(summary.put("directions", directions), call, started));
        call.offer(
                Reports.REPORT,
                () -> BriefReport.html(
                        "The variogram of " + analysis.title(),
                        verdict,
                        request.rows.length,
                        List.of(),
                        plots,
                        Reports.circumstances(call, request.frame)));
    }
}
