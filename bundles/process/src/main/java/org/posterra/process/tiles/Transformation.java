package org.posterra.process.tiles;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.geotools.coverage.grid.GridCoverage2D;
import org.geotools.geometry.jts.ReferencedEnvelope;
import org.geotools.process.Process;
import org.posterra.core.InputException;
import org.posterra.model.Catalogue;
import org.posterra.process.call.Call;
import org.posterra.process.call.Operation;
import org.posterra.process.call.Port;

/** A {@link Tiled} operation with the inputs of a tile added. Without them it runs as it always does. */
public final class Transformation implements Operation {
    private static final Port<ReferencedEnvelope> BBOX =
            forStyles("outputBBOX", ReferencedEnvelope.class, "the extent of the tile, env(wms_bbox).");
    private static final Port<Integer> WIDTH =
            forStyles("outputWidth", Integer.class, "the width of the tile in pixels, env(wms_width).");
    private static final Port<Integer> HEIGHT =
            forStyles("outputHeight", Integer.class, "the height of the tile in pixels, env(wms_height).");

    private static final List<String> OF_A_GRID = List.of("bbox", "cellSize", "targets", "joint");

    private final Tiled operation;
    private final Port<String> band;

    private Transformation(Tiled operation) {
        this.operation = operation;
        band = forStyles("outputBand", String.class, "the raster to draw.")
                .options(operation.bands())
                .defaultingTo(operation.bands().get(0));
    }

    /** Any other operation stays as it is. */
    public static Operation ifTiled(Operation operation) {
        return operation instanceof Tiled tiled ? new Transformation(tiled) : operation;
    }

    /** The process of an operation, as a renderer needs it if the operation is a transformation. */
    public static Process forRenderer(Operation operation, Process process) {
        return operation instanceof Transformation ? new WholeLayer(process) : process;
    }

    static boolean asksForTile(Map<String, Object> inputs) {
        return inputs.get(BBOX.name()) != null;
    }

    private static <T> Port<T> forStyles(String name, Class<T> type, String description) {
        return Port.optional(name, type, "In a style: " + description).with("rendering", "true");
    }

    @Override
    public String name() {
        return operation.name();
    }

    @Override
    public String title() {
        return operation.title();
    }

    @Override
    public String description() {
        return operation.description();
    }

    @Override
    public List<Port<?>> inputs() {
        return inputs(Catalogue.EMPTY);
    }

    @Override
    public List<Port<?>> inputs(Catalogue installed) {
        return Stream.concat(operation.inputs(installed).stream(), Stream.of(BBOX, WIDTH, HEIGHT, band))
                .toList();
    }

    @Override
    public List<Port<?>> outputs() {
        return operation.outputs();
    }

    @Override
    public void run(Call call) {
        long given = Stream.of(BBOX, WIDTH, HEIGHT).filter(call::has).count();
        if (given == 0 && call.get(band).equals(operation.bands().get(0))) {
            operation.run(call);
            return;
        }
        if (given < 3) {
            throw new InputException(
                    "A tile needs all of outputBBOX, outputWidth and outputHeight. In a style, set them to env(wms_bbox), env(wms_width) and env(wms_height).");
        }
        call.inputs().stream()
                .filter(port -> OF_A_GRID.contains(port.name()) && call.has(port))
                .findFirst()
                .ifPresent(port -> {
                    throw new InputException("A tile has its own extent and pixels. Leave out " + port.name() + ".");
                });
        Tile tile = new Tile(call.get(BBOX), call.get(WIDTH), call.get(HEIGHT));
        Shared shared = new Shared(call);
        Field field = shared.once(Field.class, operation.inputs(call.catalogue()), () -> operation.field(call, shared));
        // A style has no listener, so the server's log is the only place for the warnings of a fit.
        call.warnings().forEach(Shared.LOG::warning);
        // GeoTools hands a style the result of a process that gives only one.
        String name = call.get(band);
        call.put(Port.required(name, GridCoverage2D.class, ""), tile.draw(field, name, call));
    }
}
