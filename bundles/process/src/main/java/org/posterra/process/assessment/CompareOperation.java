package org.posterra.process.assessment;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Component;
import org.posterra.assess.Comparison;
import org.posterra.assess.Contender;
import org.posterra.assess.ErrorComparison;
import org.posterra.core.InputException;
import org.posterra.core.Words;
import org.posterra.process.call.Call;
import org.posterra.process.call.Operation;
import org.posterra.process.call.Port;
import org.posterra.process.inputs.Ports;
import org.posterra.process.maps.Labels;
import org.posterra.process.modelfile.FittedModel;
import org.posterra.process.outputs.Reports;
import org.posterra.process.outputs.Summaries;
import org.posterra.report.ComparisonReport;

/** {@code posterra:Compare}. */
@Component(service = Operation.class)
public final class CompareOperation implements Operation {
    private static final int MOST_MODELS = 20;
    private static final Port<String> MODEL = Port.required(
                    "model", String.class, "A fitted model; give two or more of the same data.")
            .file("posterra", Ports.JSON)
            .occurring(2, MOST_MODELS)
            .with("namedBy", "modelName")
            .with("nameOptional", "true");
    private static final Port<String> MODEL_NAME = Port.optional(
                    "modelName", String.class, "What to call each model, in their order.")
            .occurring(0, MOST_MODELS)
            .defaultText("their numbers");
    private static final Port<String> SUMMARY =
            Summaries.port("The criteria, their differences with standard errors, the rankings and the verdict.");

    @Override
    public String name() {
        return "Compare";
    }

    @Override
    public String title() {
        return "Say which of several fits to believe";
    }

    @Override
    public String description() {
        return "Sets fits of the same data side by side by DIC, WAIC, LPML and log score, with the standard errors of their"
                + " differences, box plots of log CPO and a verdict in words. Lattice fits and kriging are ranked, with any others, by leave-one-out RMSE. Fits of different data are refused.";
    }

    @Override
    public List<Port<?>> inputs() {
        return List.of(MODEL, MODEL_NAME, Reports.COMMAND);
    }

    @Override
    public List<Port<?>> outputs() {
        return List.of(SUMMARY, Reports.REPORT);
    }

    @Override
    public void run(Call call) {
        long started = System.nanoTime();
        List<String> models = call.all(MODEL);
        List<String> names = call.has(MODEL_NAME)
                ? call.all(MODEL_NAME).stream()
                        .map(name -> name.replaceAll("(?<=.)[/\\\\]model\\.posterra$", ""))
                        .toList()
                : IntStream.rangeClosed(1, models.size())
                        .mapToObj(number -> "model " + number)
                        .toList();
        if (names.size() != models.size() || Set.copyOf(names).size() != names.size()) {
            throw new InputException("Each model needs a name of its own, but there are " + models.size()
                    + " models and the names are: " + Words.list(names) + ".");
        }
        List<Contender> contenders = new ArrayList<>();
        for (int k = 0; k < models.size(); k++) {
            call.progress().report((double) k / models.size(), "Reading the models");
            contenders.add(FittedModel.contender(names.get(k), models.get(k), call.catalogue()));
        }
        if (!contenders.stream().allMatch(Contender::hasDensities)) {
            // A fit with nothing to compare is the one to name, so it goes first.
            contenders.sort(Comparator.comparing(Contender::hasDensities));
            ErrorComparison errors = new ErrorComparison(contenders);
            errors.warnings().forEach(call::warn);
            call.put(SUMMARY, Summaries.finish(errors.toJson(), call, started));
            call.offer(Reports.REPORT, () -> ComparisonReport.html(errors, Reports.command(call)));
            return;
        }
        List<Comparison.Entry> entries = contenders.stream()
                .map(contender ->
                        new Comparison.Entry(contender.name(), contender.fit().orElseThrow()))
                .toList();
        Comparison comparison = new Comparison(entries);
        comparison.warnings().forEach(call::warn);
        call.put(SUMMARY, Summaries.finish(comparison.toJson(), call, started));
        call.offer(
                Reports.REPORT,
                () -> ComparisonReport.html(
                        comparison, Labels.subject(entries.get(0).fit()), Reports.command(call)));
    }
}
