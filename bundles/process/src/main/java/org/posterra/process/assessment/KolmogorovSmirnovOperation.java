package org.posterra.process.assessment;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.osgi.service.component.annotations.Component;
import org.posterra.assess.DistributionCheck;
import org.posterra.core.InputException;
import org.posterra.core.Words;
import org.posterra.core.json.JsonObject;
import org.posterra.fitting.building.ModelBuilder;
import org.posterra.layers.Rows;
import org.posterra.model.Catalogue;
import org.posterra.model.Estimate;
import org.posterra.model.ModelRequest;
import org.posterra.model.data.Table;
import org.posterra.model.family.TwoPart;
import org.posterra.model.formula.Formula;
import org.posterra.process.call.Call;
import org.posterra.process.call.Operation;
import org.posterra.process.call.Port;
import org.posterra.process.fit.DependsOnPlugins;
import org.posterra.process.fit.FitInputs;
import org.posterra.process.fit.Formulas;
import org.posterra.process.inputs.Ports;
import org.posterra.process.outputs.Summaries;

/** {@code posterra:KolmogorovSmirnov}. */
@Component(service = Operation.class)
public final class KolmogorovSmirnovOperation implements DependsOnPlugins {
    /** More rows times simulations than this would take many minutes. */
    private static final double MOST_WORK = 5e7;

    private static final Port<String> ATTRIBUTE = Port.required("attribute", String.class, "The response to test.")
            .attributeOf(Ports.DATA)
            .example("theft_rate");
    private static final Port<Integer> SIMULATIONS = Port.optional(
                    "simulations", Integer.class, "How many samples to simulate and refit for the p-value.")
            .defaultingTo(499);
    private static final Port<String> SUMMARY =
            Summaries.port("The statistic, its p-value and the fitted distribution.");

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
    public List<Port<?>> inputs(Catalogue installed) {
        return List.of(
                Ports.DATA.example(Ports.DISTRICTS),
                ATTRIBUTE,
                FitInputs.family(installed).example("beta"),
                FitInputs.TRIALS.withoutExample(),
                FitInputs.EXPOSURE,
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
        String right = call.find(FitInputs.EXPOSURE)
                .map(exposure -> "offset(log(" + Formulas.name(exposure) + "))")
                .orElse("1");
        Formula formula = Formula.parse(Formulas.name(call.get(ATTRIBUTE)) + " ~ " + right);
        ModelRequest request = new ModelRequest(
                formula,
                call.find(FitInputs.FAMILY),
                Optional.empty(),
                call.find(FitInputs.TRIALS),
                List.of(),
                Optional.empty(),
                Optional.empty(),
                Map.of());
        ModelBuilder.Built built = ModelBuilder.build(request, table, call.catalogue(), call.progress());
        if (!built.model().isPlain() || built.family() instanceof TwoPart) {
            throw new InputException(
                    "The test is not for censored values, or for a family in two parts. Use fit, whose report checks the distribution.");
        }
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
                .put("observations", built.counts(table).toJson());
        call.put(SUMMARY, Summaries.finish(summary, call, started));
    }
}
