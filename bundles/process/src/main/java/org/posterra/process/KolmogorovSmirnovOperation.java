package org.posterra.process;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.posterra.assess.DistributionCheck;
import org.posterra.core.InputException;
import org.posterra.core.Words;
import org.posterra.core.json.JsonObject;
import org.posterra.model.Estimate;
import org.posterra.model.ModelBuilder;
import org.posterra.model.ModelRequest;
import org.posterra.model.data.Table;
import org.posterra.model.formula.Formula;
import org.posterra.process.call.Call;
import org.posterra.process.call.Operation;
import org.posterra.process.call.Port;
import org.posterra.process.layer.Rows;

/** {@code posterra:KolmogorovSmirnov}. */
final class KolmogorovSmirnovOperation implements Operation {
    /** More rows times simulations than this would take many minutes. */
    private static final double MOST_WORK = 5e7;

    private static final Port<String> ATTRIBUTE =
            Port.required("attribute", String.class, "The response to test.").example("theft_rate");
    private static final Port<Integer> SIMULATIONS = Port.optional(
                    "simulations", Integer.class, "How many samples to simulate and refit for the p-value.")
            .defaultingTo(499);
    private static final Port<String> SUMMARY =
            Ports.summary("The statistic, its p-value and the fitted distribution.");

    @Override
    public String name() {
        return "KolmogorovSmirnov";
    }

    @Override
    public String title() {
        return "Test whether a response follows a family's distribution";
    }

    @Override
    public String description() {
        return "Fits a family with one common mean and tests the fit, allowing for the estimated parameters by simulation. It"
                + " takes the rows as independent and alike, so covariates or a spatial pattern can make the right family"
                + " fail; after a fit, the report's PIT histogram is the better check.";
    }

    @Override
    public List<Port<?>> inputs() {
        return List.of(
                Ports.DATA.example(Ports.DISTRICTS),
                ATTRIBUTE,
                FitOperation.FAMILY.example("beta"),
                FitOperation.TRIALS.withoutExample(),
                FitOperation.EXPOSURE,
                SIMULATIONS,
                Ports.SEED);
    }

    @Override
    public List<Port<?>> outputs() {
        return List.of(SUMMARY);
    }

    @Override
    public void run(Call call) {
        long started = System.nanoTime();
        int simulations = call.within(SIMULATIONS, 19, 100_000);
        Table table = Rows.of(call.get(Ports.DATA), "data").attributes();
        if ((double) simulations * table.rows() > MOST_WORK) {
            throw new InputException(simulations + " simulations of " + table.rows() + " rows pass the limit of "
                    + Words.number(MOST_WORK) + " values. Use fewer --simulations.");
        }
        String right = call.find(FitOperation.EXPOSURE)
                .map(exposure -> "offset(log(" + Formulas.name(exposure) + "))")
                .orElse("1");
        Formula formula = Formula.parse(Formulas.name(call.get(ATTRIBUTE)) + " ~ " + right);
        ModelRequest request = new ModelRequest(
                formula,
                call.find(FitOperation.FAMILY),
                Optional.empty(),
                call.find(FitOperation.TRIALS),
                List.of(),
                Optional.empty(),
                Optional.empty(),
                Map.of());
        ModelBuilder.Built built = ModelBuilder.build(request, table, call.catalogue(), call.progress());
        built.warnings().forEach(call::warn);
        DistributionCheck check = DistributionCheck.of(built, simulations, call.get(Ports.SEED), call.progress());

        List<JsonObject> parameters = check.estimates().entrySet().stream()
                .map(entry -> Estimate.bare(entry.getKey(), entry.getValue()).toJson())
                .toList();
        String verdict =
                Words.quote(call.get(ATTRIBUTE)) + (check.pValue() <= 0.05 ? " does not follow" : " is compatible with")
                        + " one " + built.family().name() + " distribution (D = " + Words.number(check.statistic())
                        + ", p = " + Words.number(check.pValue()) + ").";
        JsonObject summary = new JsonObject()
                .put("verdict", verdict)
                .put("family", built.family().name())
                .put("parameters", parameters)
                .put(
                        "criteria",
                        new JsonObject().put("ksStatistic", check.statistic()).put("pValue", check.pValue()))
                .put("simulations", simulations)
                .put("observations", built.describe(table));
        call.put(SUMMARY, Ports.finish(summary, call, started));
    }
}
