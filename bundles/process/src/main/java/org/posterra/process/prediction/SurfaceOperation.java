package org.posterra.process.prediction;

import java.util.List;
import java.util.Optional;
import org.osgi.service.component.annotations.Component;
import org.posterra.model.Catalogue;
import org.posterra.process.call.Call;
import org.posterra.process.call.Operation;
import org.posterra.process.call.Port;
import org.posterra.process.fit.DependsOnPlugins;
import org.posterra.process.fit.FitInputs;
import org.posterra.process.fit.FitOperation;
import org.posterra.process.fit.FitOutputs;
import org.posterra.process.fit.FitRequest;
import org.posterra.process.inputs.GridRequest;
import org.posterra.process.inputs.Ports;
import org.posterra.process.inputs.SurfaceRequest;
import org.posterra.process.maps.PredictedSurface;
import org.posterra.process.modelfile.FittedModel;
import org.posterra.process.tiles.Field;
import org.posterra.process.tiles.Shared;
import org.posterra.process.tiles.Tiled;

/** {@code posterra:Surface}: {@link FitOperation} and {@link PredictSurfaceOperation} in one call. */
@Component(service = Operation.class)
public final class SurfaceOperation implements Tiled, DependsOnPlugins {
    @Override
    public String name() {
        return "Surface";
    }

    @Override
    public String title() {
        return "From a layer to a risk surface with its uncertainty, in one step";
    }

    @Override
    public String description() {
        return "Fits a spatial model to a layer and maps it: the mean, its standard deviation, its 95% interval and the"
                + " probability of exceeding a threshold. Naming the response is enough; the family, mesh, priors and"
                + " grid are chosen from the data and reported. The map shows the level of the response, not the"
                + " density of the points. Polygons get a model on their neighbour graph, and choropleths as well.";
    }

    @Override
    public List<Port<?>> inputs(Catalogue installed) {
        return FitInputs.of(
                installed, Ports.featuring(Ports.under("Map", SurfaceRequest.INPUTS), GridRequest.CELL_SIZE));
    }

    @Override
    public List<Port<?>> outputs() {
        return Ports.join(SurfaceOutputs.PORTS, FitOutputs.PORTS, FitOutputs.WITH_SURFACE);
    }

    @Override
    public List<String> bands() {
        return SurfaceField.BANDS;
    }

    @Override
    public Field field(Call call, Shared shared) {
        return new SurfaceField(call, shared);
    }

    @Override
    public int rank() {
        return 3;
    }

    @Override
    public void run(Call call) {
        map(call, new FitRequest(call));
    }

    /** Fits and maps, and returns the model. */
    static FittedModel map(Call call, FitRequest request) {
        SurfaceRequest wanted = SurfaceRequest.of(call, request.prediction(), request.boundary());
        FittedModel model = request.fit(
                design -> wanted.check(design, request.frame(), request.studyArea(design), call::warn),
                call.progress().part(0, 0.8));
        PredictedSurface surface = new PredictedSurface(
                model, wanted, true, call::warn, call.progress().part(0.8, 0.95));
        new FitOutputs(call, request, model)
                .publish(Optional.of(surface), call.progress().part(0.95, 1));
        SurfaceOutputs.publish(call, model, surface);
        return model;
    }
}
