package org.posterra.process;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import org.posterra.model.Design;
import org.posterra.predict.Predictor;
import org.posterra.predict.Quantity;
import org.posterra.process.call.Call;
import org.posterra.process.call.Port;
import org.posterra.process.tiles.Field;
import org.posterra.process.tiles.Shared;
import org.posterra.process.tiles.Tiled;

/** {@code posterra:Surface}: {@link FitOperation} and {@link PredictSurfaceOperation} in one call. */
final class SurfaceOperation implements Tiled {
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
                + " density of the points. Polygons get a BYM2 model, and choropleths as well.";
    }

    @Override
    public List<Port<?>> inputs() {
        return Ports.join(new FitOperation().inputs(), Mapping.INPUTS);
    }

    @Override
    public List<Port<?>> outputs() {
        return Ports.join(
                Ports.join(new PredictSurfaceOperation().outputs(), new FitOperation().outputs()),
                List.of(AreaMaps.SD, AreaMaps.EXCEEDANCE));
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
    public void run(Call call) {
        Quantity quantity = Mapping.quantity(call);
        OptionalDouble threshold = call.number(Ports.THRESHOLD);
        Fitting fitting = new Fitting(call);
        // Whatever would stop the map should stop the call before the fit, not after it.
        Consumer<Design> check = design -> {
            Predictor.check(design, quantity, threshold);
            Scenarios.read(call, design, fitting.frame());
            Grids.choose(call, fitting.frame(), fitting.studyArea(design));
        };
        FittedModel model = fitting.fit(check, call.progress().part(0, 0.8));
        Mapping mapping = new Mapping(call, model, call.progress().part(0.8, 0.95));
        new FitOutputs(call, fitting, model)
                .publish(Optional.of(mapping), call.progress().part(0.95, 1));
        PredictSurfaceOperation.publish(call, model, mapping);
    }
}
