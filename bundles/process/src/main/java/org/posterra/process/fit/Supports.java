package org.posterra.process.fit;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.operation.overlayng.OverlayNGRobust;
import org.posterra.core.InputException;
import org.posterra.core.Words;
import org.posterra.layers.RasterSampler;
import org.posterra.model.coding.Responses;
import org.posterra.model.data.Column;
import org.posterra.model.data.Table;
import org.posterra.model.family.Family;
import org.posterra.model.family.OfEvents;
import org.posterra.model.formula.Formula;
import org.posterra.process.areas.Study;
import org.posterra.process.call.Call;
import org.posterra.process.call.Port;
import org.posterra.process.cells.AreaCells;
import org.posterra.process.cells.EventCells;
import org.posterra.process.cells.Weighing;
import org.posterra.process.inputs.Covariates;

/**
 * The rows that a call's model is fitted to, when they are not simply its features.
 *
 * @param features each of the data's own, as {@code fitted} predicts it
 * @param fitted the same, or the cells of the area searched for events
 */
record Supports(Table features, Table fitted, Optional<Geometry> boundary) {
    /** The family for events, if the call is about any: by naming it, by a formula with no response, or by a process that has no response. */
    static Optional<Family> ofEvents(Call call) {
        if (call.has(FitInputs.FAMILY)) {
            return Optional.of(call.catalogue().family(call.get(FitInputs.FAMILY)))
                    .filter(OfEvents.class::isInstance);
        }
        List<String> inputs = call.inputs().stream().map(Port::name).toList();
        boolean bare = (inputs.contains(EventCells.REPEATS.name()) && !inputs.contains(FitInputs.RESPONSE.name()))
                || call.find(FitInputs.FORMULA)
                        .filter(text -> text.strip().startsWith("~"))
                        .isPresent();
        return bare
                ? Optional.of(call.catalogue().families().stream()
                        .filter(OfEvents.class::isInstance)
                        .findFirst()
                        .orElseThrow(() -> new InputException(
                                "No family for events is installed. Install or start a bundle of families.")))
                : Optional.empty();
    }

    static Supports of(Call call, Study study, Formula formula, Covariates covariates, Optional<Geometry> boundary) {
        List<String> read = formula.covariates(call.catalogue()::readBy);
        boolean events = ofEvents(call).isPresent();
        boolean areas = AreaCells.isAskedFor(call);
        Stream.of(Weighing.POPULATION, EventCells.REPEATS)
                .filter(port -> call.has(port) && !events && !(areas && port.equals(Weighing.POPULATION)))
                .findFirst()
                .ifPresent(port -> {
                    throw new InputException(port.flag() + " is for a map of events"
                            + (port.equals(Weighing.POPULATION)
                                    ? ", or for --support area. For a population in an attribute, use --exposure."
                                    : "."));
                });
        if (!events && !areas) {
            Table table = covariates.sampleAt(study.table(), study.frame(), read);
            return new Supports(table, table, boundary);
        }
        if (events && (study.isAreal() || areas)) {
            throw new InputException(
                    "A map of events needs a layer of points, one for each. For counts in polygons, use surface with --response and --support area.");
        }
        formula.latent().stream()
                .filter(term -> call.catalogue().termType(term.function()).needsAreas()
                        || call.catalogue().termType(term.function()).readsOtherRows())
                .findFirst()
                .ifPresent(term -> {
                    throw new InputException("The formula's " + term.text()
                            + " cannot be summed over an area. Use a field, which has a value at every place.");
                });
        Map<String, RasterSampler> rasters = covariates.samplers(study.frame(), read);
        return events
                ? ofEvents(call, study, formula, rasters, boundary)
                : ofAreas(call, study, formula, rasters, boundary);
    }

    private static Supports ofEvents(
            Call call, Study study, Formula formula, Map<String, RasterSampler> rasters, Optional<Geometry> boundary) {

        formula.covariates(call.catalogue()::readBy).stream()
                .filter(name -> !rasters.containsKey(name))
                .findFirst()
                .ifPresent(name -> {
                    throw new InputException(
                            "The covariate " + Words.quote(name)
                                    + " must be known throughout the area searched, not just at the events. Give it as a raster, with --covariate.");
                });
        Table table = study.table();
        Geometry window = boundary.orElseGet(() -> EventCells.hull(study.table(), call::warn));
        Table cells = new EventCells(
                        call,
                        study.frame(),
                        table,
                        window,
                        rasters,
                        !formula.latent().isEmpty())
                .table();
        for (Map.Entry<String, RasterSampler> raster : rasters.entrySet()) {
            table = table.with(raster.getKey(), Column.of(raster.getValue().sample(table.sites())));
        }
        return new Supports(table, cells, Optional.of(window));
    }

    private static Supports ofAreas(
            Call call, Study study, Formula formula, Map<String, RasterSampler> rasters, Optional<Geometry> boundary) {
        if (!study.isAreal() || call.has(FitInputs.TRIALS) || Responses.isSurvival(formula)) {
            throw new InputException(
                    "--support area is for counts in polygons, with no --trials. Give polygons, or join the table to --areas; give a total as --exposure.");
        }
        if (formula.offsets().stream()
                .flatMap(offset -> offset.attributes().stream())
                .anyMatch(rasters::containsKey)) {
            throw new InputException(
                    "Under --support area an offset belongs to a whole area, so it cannot be a raster. Give that as --population.");
        }
        Table areas = study.table();
        IntUnaryOperator area = areas.areas().orElseThrow();
        Geometry all = OverlayNGRobust.union(study.shapes());
        Table table = new AreaCells(
                        call,
                        study.frame(),
                        areas,
                        IntStream.range(0, areas.rows())
                                .mapToObj(row -> study.shapes().get(area.applyAsInt(row)))
                                .toList(),
                        all,
                        rasters)
                .table(
                        Responses.columns(formula, areas).get(0),
                        !formula.offsets().isEmpty());
        return new Supports(table, table, boundary.or(() -> Optional.of(all)));
    }
}
