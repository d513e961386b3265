package org.posterra.process.assessment;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Component;
import org.posterra.assess.Moran;
import org.posterra.core.InputException;
import org.posterra.core.Words;
import org.posterra.core.json.JsonObject;
import org.posterra.model.Estimate;
import org.posterra.model.Fit;
import org.posterra.model.Pointwise;
import org.posterra.model.data.Areas;
import org.posterra.model.data.Table;
import org.posterra.model.formula.Formula;
import org.posterra.process.areas.Study;
import org.posterra.process.call.Call;
import org.posterra.process.call.Operation;
import org.posterra.process.call.Port;
import org.posterra.process.inputs.MissingCodeWarnings;
import org.posterra.process.inputs.Ports;
import org.posterra.process.modelfile.FittedModel;
import org.posterra.process.outputs.Summaries;
import org.posterra.space.Graph;

/** {@code posterra:Moran}. */
@Component(service = Operation.class)
public final class MoranOperation implements Operation {
    private static final int FEWEST_AREAS = 4;
    private static final Port<String> ATTRIBUTE = Port.optional("attribute", String.class, "The attribute to test.")
            .attributeOf(Ports.DATA)
            .example("theft_rate");
    private static final Port<String> MODEL = Port.optional(
                    "model", String.class, "Instead, a fit to these data, whose residuals are tested.")
            .file("posterra", Ports.JSON);
    private static final Port<Integer> PERMUTATIONS = Port.optional(
                    "permutations", Integer.class, "How many random deals of the values to compare with.")
            .defaultingTo(999);
    private static final Port<String> SUMMARY = Summaries.port("Moran's I with its analytic and permutation p-values.");

    @Override
    public String name() {
        return "Moran";
    }

    @Override
    public String title() {
        return "Test whether neighbouring areas are alike";
    }

    @Override
    public String description() {
        return "Computes Moran's I of an attribute, or of a fit's residuals, with row-standardised weights. Several rows in"
                + " one area are averaged. Areas with no value or no neighbour are left out and counted.";
    }

    @Override
    public List<Port<?>> inputs() {
        return Ports.join(
                List.of(
                        Ports.DATA.example(Ports.DISTRICTS),
                        ATTRIBUTE,
                        MODEL,
                        Ports.CRS_NAME,
                        PERMUTATIONS,
                        Ports.SEED),
                Study.INPUTS);
    }

    @Override
    public List<Port<?>> outputs() {
        return List.of(SUMMARY);
    }

    @Override
    public void run(Call call) {
        long started = System.nanoTime();
        if (call.has(ATTRIBUTE) == call.has(MODEL)) {
            throw new InputException("Give either --attribute, or --model to test its residuals.");
        }
        int permutations = call.within(PERMUTATIONS, 19, 100_000);
        Study study = new Study(call, call.get(Ports.DATA), call.find(Ports.CRS_NAME), call.find(Study.KEY));
        Table table = study.table();
        String subject = call.find(ATTRIBUTE).map(Words::quote).orElse("the residuals");
        double[] rows = call.find(ATTRIBUTE).map(table::numbers).orElseGet(() -> residuals(call, table));
        call.find(ATTRIBUTE).ifPresent(name -> MissingCodeWarnings.give(name, table, call::warn));
        Areas areas = study.areas();
        double[] means =
                areaMeans(rows, table.areas().orElseThrow(), areas.graph().size());

        int[] valued = IntStream.range(0, means.length)
                .filter(area -> Double.isFinite(means[area]))
                .toArray();
        Graph among = areas.graph().among(valued);
        int[] used = IntStream.range(0, valued.length)
                .filter(k -> among.degree(k) > 0)
                .map(k -> valued[k])
                .toArray();
        double[] values = Arrays.stream(used).mapToDouble(area -> means[area]).toArray();
        if (used.length < FEWEST_AREAS || Arrays.stream(values).distinct().count() < 2) {
            throw new InputException("Moran's I needs values that differ, in at least " + FEWEST_AREAS
                    + " areas with neighbours; for " + subject + " there are "
                    + Words.count(Arrays.stream(values).distinct().count(), "value") + " in "
                    + Words.count(used.length, "area") + ".");
        }
        if (used.length < means.length) {
            call.warn("Left out: " + Words.count(means.length - valued.length, "area") + " with no value, and "
                    + (valued.length - used.length) + " with no neighbour that has one.");
        }
        Moran moran = Moran.of(areas.graph().among(used), values, permutations, call.get(Ports.SEED), call.progress());
        Estimate estimate = new Estimate(
                "moran.I",
                moran.statistic(),
                Math.sqrt(Math.max(0, moran.variance())),
                Double.NaN,
                Double.NaN,
                Double.NaN,
                Map.of());
        JsonObject criteria = new JsonObject()
                .put("expectation", moran.expectation())
                .put("z", moran.z())
                .put("pGreater", moran.pGreater())
                .put("pTwoSided", moran.pTwoSided())
                .put("pPermutation", moran.pPermutation());
        JsonObject summary = new JsonObject()
                .put("verdict", verdict(moran, subject))
                .put("parameters", List.of(estimate.toJson()))
                .put("criteria", criteria)
                .put("permutations", permutations)
                .put(
                        "observations",
                        new JsonObject().put("used", used.length).put("dropped", means.length - used.length))
                .put("graph", areas.describe());
        call.put(SUMMARY, Summaries.finish(summary, call, started));
    }

    private static double[] residuals(Call call, Table table) {
        Fit fit = FittedModel.read(call.get(MODEL), call.catalogue()).fit();
        if (!fit.sample().matches(Formula.parse(fit.overview().formula()), table)) {
            throw new InputException(
                    "The --model was not fitted to these --data. Give the layer that it was fitted to, in the same order.");
        }
        Pointwise pointwise = fit.pointwise()
                .orElseThrow(
                        () -> new InputException("The --model has no residuals. Fit it with a Bayesian --method."));
        call.warn(
                "Residuals are not exchangeable, so these p-values are a guide only; a spatial term pushes their I below zero.");
        return fit.sample().spread(pointwise.residual(), table.rows());
    }

    private static double[] areaMeans(double[] rows, IntUnaryOperator area, int areas) {
        double[] sums = new double[areas];
        int[] counts = new int[areas];
        for (int row = 0; row < rows.length; row++) {
            if (!Double.isNaN(rows[row])) {
                sums[area.applyAsInt(row)] += rows[row];
                counts[area.applyAsInt(row)]++;
            }
        }
        return IntStream.range(0, areas).mapToDouble(k -> sums[k] / counts[k]).toArray();
    }

    private static String verdict(Moran moran, String subject) {
        String finding = moran.pPermutation() <= 0.05
                ? "Neighbours are more alike in " + subject
                        + " than chance would make them, so a spatial term is called for"
                : "There is no clear sign that neighbours are alike in " + subject;
        return finding + " (I = " + Words.number(moran.statistic()) + ", one-sided permutation p = "
                + Words.number(moran.pPermutation()) + ").";
    }
}
