package org.posterra.process.prediction;

import java.util.List;
import org.osgi.service.component.annotations.Component;
import org.posterra.process.call.Call;
import org.posterra.process.call.Operation;
import org.posterra.process.call.Port;
import org.posterra.process.inputs.Ports;
import org.posterra.process.inputs.PredictionRequest;
import org.posterra.process.inputs.SurfaceRequest;
import org.posterra.process.inputs.TileRequest;
import org.posterra.process.maps.PredictedSurface;
import org.posterra.process.modelfile.FittedModel;

/** {@code posterra:PredictSurface}. */
@Component(service = Operation.class)
public final class PredictSurfaceOperation implements Operation {

    @Override
    public String name() {
        return "PredictSurface";
    }

    @Override
    public String title() {
        return "Map a fitted model as rasters";
    }

    @Override
    public String description() {
        return "Predicts at the centre of each cell of a grid: the mean, its standard deviation, its 95% interval and the"
                + " probability of exceeding a threshold. The obs_ rasters give the same for a new observation. A"
                + " covariate with no raster is held at a stated value. Cells outside the study area are no-data.";
    }

    @Override
    public List<Port<?>> inputs() {
        return Ports.join(
                List.of(Ports.MODEL),
                SurfaceRequest.INPUTS,
                List.of(PredictionRequest.SLOPE, Ports.SEED, TileRequest.TILE, TileRequest.SIDE));
    }

    @Override
    public List<Port<?>> outputs() {
        return SurfaceOutputs.PORTS;
    }

    @Override
    public int rank() {
        return 1;
    }

    @Override
    public void run(Call call) {
        FittedModel model = FittedModel.read(call.get(Ports.MODEL), call.catalogue());
        SurfaceOutputs.publish(
                call,
                model,
                new PredictedSurface(model, SurfaceRequest.of(call, model.frame()), true, call::warn, call.progress()));
    }
}
