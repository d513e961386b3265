package org.posterra.process.fit;

import java.util.List;
import java.util.Optional;
import org.osgi.service.component.annotations.Component;
import org.posterra.model.Catalogue;
import org.posterra.process.call.Call;
import org.posterra.process.call.Operation;
import org.posterra.process.call.Port;
import org.posterra.process.inputs.PeriodRequest;
import org.posterra.process.inputs.Ports;
import org.posterra.process.modelfile.FittedModel;

/** {@code posterra:Fit}. */
@Component(service = Operation.class)
public final class FitOperation implements DependsOnPlugins {

    @Override
    public String name() {
        return "Fit";
    }

    @Override
    public String title() {
        return "Fit a Bayesian spatial model to a layer";
    }

    @Override
    public String description() {
        return "Fits a model to counts, rates, yes/no values, measurements or survival times, and returns its summary, a report, the fitted layer"
                + " and a model to predict from. Distances are in metres; longitude and latitude are projected first.";
    }

    @Override
    public List<Port<?>> inputs(Catalogue installed) {
        return FitInputs.of(installed, Ports.under("Map", List.of(PeriodRequest.PERIOD, PeriodRequest.FORECAST)));
    }

    @Override
    public List<Port<?>> outputs() {
        return FitOutputs.PORTS;
    }

    @Override
    public int rank() {
        return 2;
    }

    @Override
    public void run(Call call) {
        FitRequest request = new FitRequest(call);
        FittedModel model =
                request.fit(request.prediction()::check, call.progress().part(0, 0.9));
        new FitOutputs(call, request, model)
                .publish(Optional.empty(), call.progress().part(0.9, 1));
    }
}
