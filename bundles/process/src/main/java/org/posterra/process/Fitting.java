package org.posterra.process;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.geotools.api.feature.simple.SimpleFeatureType;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.posterra.core.InputException;
import org.posterra.core.Progress;
import org.posterra.core.Words;
import org.posterra.model.Design;
import org.posterra.model.Fit;
import org.posterra.model.Fitter;
import org.posterra.model.ModelRequest;
import org.posterra.model.Responses;
import org.posterra.model.data.Areas;
import org.posterra.model.data.Table;
import org.posterra.model.formula.Formula;
import org.posterra.predict.Predictor;
import org.posterra.process.areas.Neighbourhood;
import org.posterra.process.areas.Study;
import org.posterra.process.call.Call;
import org.posterra.process.crs.Frame;

/** What every process that fits a model does first: read the layers, and settle the formula and its areas. */
final class Fitting {
    private final Call call;
    private final Study study;
    private final Optional<Geometry> boundary;
    private final Table table;
    private final ModelRequest request;
    private final double graphSeconds;

    Fitting(Call call) {
        this.call = call;
        Optional<Formula> written = Formulas.written(call);
        study = new Study(
                call,
                call.get(Ports.DATA),
                call.find(Ports.CRS_NAME),
                Formulas.key(call, written),
                written.map(formula -> needsPlaces(call, formula)).orElse(true));
        Formula formula = written.orElseGet(() -> Formulas.standard(call, study.isAreal()));
        boundary = Boundaries.read(call, frame());
        table = Scenarios.sampleForFitting(Scenarios.rasters(call), study.table(), frame(), formula, call::warn);
        boolean onAreas = !Formulas.arealTerms(call, formula).isEmpty();
        Neighbourhood.INPUTS.stream()
                .filter(port -> !onAreas && call.has(port))
                .findFirst()
                .ifPresent(port -> {
                    throw new InputException(
                            port.flag() + " is for a term on areas, such as bym2(), and the formula has none.");
                });
        refuseCoordinateAsResponse(call.get(Ports.DATA).getSchema(), formula);
        Screening.check(call, formula, study.table(), table);
        long started = System.nanoTime();
        Optional<Areas> areas = onAreas ? Optional.of(study.areas()) : Optional.empty();
        graphSeconds = Fitter.secondsSince(started);
        request = new ModelRequest(
                formula,
                call.find(FitOperation.FAMILY),
                call.find(FitOperation.LINK),
                call.find(FitOperation.TRIALS),
                call.all(FitOperation.PRIOR),
                boundary,
                areas,
                Tuning.of(call));
        Predictor.checkTime(
                Responses.isSurvival(formula),
                Mapping.quantity(call),
                call.number(Ports.THRESHOLD),
                call.positive(Ports.TIME));
        boundary.ifPresent(area -> Boundaries.noteOutsiders(area, table, call::warn));
        if (study.layer().isPolygons()) {
            Denominators.warning(request, table).ifPresent(call::warn);
        }
    }

    private static boolean needsPlaces(Call call, Formula formula) {
        return formula.latent().stream()
                .anyMatch(term -> call.catalogue().termType(term.function()).needsPlaces());
    }

    /** A table whose response is called y, and which has a column x, would otherwise be mapped against itself. */
    private static void refuseCoordinateAsResponse(SimpleFeatureType type, Formula formula) {
        if (type.getUserData().get("posterra.coordinateColumns") instanceof List<?> columns) {
            List<String> names = columns.stream().map(String::valueOf).toList();
            formula.response().attributes().stream()
                    .filter(name -> Table.resolve(name, names).isPresent())
                    .findFirst()
                    .ifPresent(name -> {
                        throw new InputException(
                                "The response " + Words.quote(name) + " is also being read as a coordinate. Name the"
                                        + " coordinate columns with --x and --y, or rename the response.");
                    });
        }
    }

    Study study() {
        return study;
    }

    Frame frame() {
        return study.frame();
    }

    Table table() {
        return table;
    }

    ModelRequest request() {
        return request;
    }

    Envelope studyArea(Design design) {
        return FittedModel.studyArea(design, table.sites().envelope(), boundary);
    }

    Fitter fitter() {
        return new Fitter(call.catalogue(), call.find(FitOperation.METHOD));
    }

    /** Fits, after {@code check} has had the chance to refuse what could not be predicted from the model. */
    FittedModel fit(Consumer<Design> check, Progress progress) {
        Fit fit = fitter().fit(request, table, check, progress);
        if (fit.design().hasField()) {
            study.layer().noteShapes();
        }
        fit.warnings().forEach(call::warn);
        fit.summary()
                .put("seconds", Math.rint(1e3 * (fit.summary().number("seconds") + graphSeconds)) / 1e3)
                .put("crs", frame().describe())
                .put("warnings", call.warnings());
        return new FittedModel(fit, frame(), table.sites().envelope(), boundary);
    }

    /** Colours the data's own features on a map. */
    Reports.Painter painter() {
        if (!frame().placed()) {
            return (title, caption, values, ramp) -> Reports.Painter.of(table.sites())
                    .paint(
                            title,
                            "The data have no coordinates, so their rows are laid out in reading order.",
                            values,
                            ramp);
        }
        if (!study.layer().isPolygons()) {
            return Reports.Painter.of(table.sites());
        }
        IntUnaryOperator area = table.areas().orElseThrow();
        return Reports.Painter.of(IntStream.range(0, table.rows())
                .mapToObj(row -> study.shapes().get(area.applyAsInt(row)))
                .toList());
    }
}
