package org.posterra.process.prediction;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.geotools.data.simple.SimpleFeatureCollection;
import org.osgi.service.component.annotations.Component;
import org.posterra.core.style.Ramp;
import org.posterra.layers.Layer;
import org.posterra.layers.Style;
import org.posterra.layers.frame.Frame;
import org.posterra.model.Catalogue;
import org.posterra.predict.Predictor;
import org.posterra.predict.Quantity;
import org.posterra.predict.Statistic;
import org.posterra.process.call.Call;
import org.posterra.process.call.Operation;
import org.posterra.process.call.Port;
import org.posterra.process.cells.Weighing;
import org.posterra.process.fit.AreaMaps;
import org.posterra.process.fit.DependsOnPlugins;
import org.posterra.process.fit.FitInputs;
import org.posterra.process.fit.FitOutputs;
import org.posterra.process.fit.FitRequest;
import org.posterra.process.inputs.GridRequest;
import org.posterra.process.inputs.Ports;
import org.posterra.process.inputs.SurfaceRequest;
import org.posterra.process.modelfile.FittedModel;
import org.posterra.process.tiles.Field;
import org.posterra.process.tiles.Shared;
import org.posterra.process.tiles.Tiled;

/** {@code posterra:Intensity}. */
@Component(service = Operation.class)
public final class IntensityOperation implements Tiled, DependsOnPlugins {
    private static final Port<SimpleFeatureCollection> TARGETS = Port.optional(
            "targets", SimpleFeatureCollection.class, "Polygons for which to give the expected number of events.");

    private static final Port<SimpleFeatureCollection> COUNTS = Port.optional(
            "counts",
            SimpleFeatureCollection.class,
            "The targets, each with its expected number of events as 'total', and that number's 95% limits.");

    /** The rasters that a map of events can have. */
    private static final List<String> BANDS = SurfaceField.BANDS.stream()
            .filter(band -> !band.startsWith("obs_") && !band.equals(Statistic.PRESENCE.label()))
            .toList();

    @Override
    public String name() {
        return "Intensity";
    }

    @Override
    public String title() {
        return "From bare points to a map of events per unit area, with its uncertainty";
    }

    @Override
    public String description() {
        return "Maps how densely events occur, such as crimes, crashes or nests, from their places alone: a heat map that needs no radius and says how sure it is."
                + " The map is in events per square metre, or with a population raster per person. It is a log-Gaussian Cox process.";
    }

    @Override
    public List<Port<?>> inputs(Catalogue installed) {
        return FitInputs.ofEvents(
                installed,
                Ports.featuring(
                        Ports.under("Map", Ports.join(SurfaceRequest.INPUTS, List.of(TARGETS))),
                        GridRequest.CELL_SIZE,
                        TARGETS));
    }

    @Override
    public List<Port<?>> outputs() {
        return Ports.join(
                SurfaceOutputs.PORTS.stream()
                        .filter(port -> BANDS.contains(port.name()) || port.type() == String.class)
                        .toList(),
                List.of(COUNTS),
                Ports.without(Ports.without(FitOutputs.PORTS, AreaMaps.AREAS), AreaMaps.SERIES));
    }

    @Override
    public List<String> bands() {
        return BANDS;
    }

    @Override
    public Field field(Call call, Shared shared) {
        return new SurfaceField(call, shared);
    }

    @Override
    public void run(Call call) {
        FitRequest request = new FitRequest(call);
        Frame frame = request.frame();
        Optional<Layer> targets = call.find(TARGETS)
                .map(features ->
                        Layer.read(features, "targets", Optional.empty(), Optional.of(frame.dataCrs()), call::warn));
        // Anything but polygons is refused before the fit.
        targets.ifPresent(layer -> layer.polygons(frame));
        FittedModel model = SurfaceOperation.map(call, request);
        targets.ifPresent(layer -> {
            Predictor predictor = new Predictor(
                    model.fit(),
                    Quantity.RESPONSE,
                    request.prediction().ofResponse().threshold());
            PolygonMeans means = PolygonMeans.of(
                    call,
                    predictor,
                    request.prediction().scenario(model.fit().design(), frame),
                    layer,
                    layer.table(frame),
                    frame,
                    Weighing.population(call, Weighing.POPULATION, frame));
            means.predictions().tally().featureWarnings().forEach(call::warn);
            Map<String, double[]> columns = Layer.columnsOf(means.predictions());
            columns.putAll(means.more());
            call.put(
                    COUNTS,
                    layer.with(COUNTS.name(), columns, new Style("total", Ramp.LEVEL, "Expected number of events")));
        });
    }
}
