package org.posterra.process.fit;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.geotools.api.feature.simple.SimpleFeatureType;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.posterra.core.InputException;
import org.posterra.core.Progress;
import org.posterra.core.Words;
import org.posterra.core.json.JsonObject;
import org.posterra.fitting.Fitter;
import org.posterra.layers.frame.Frame;
import org.posterra.model.Design;
import org.posterra.model.Fit;
import org.posterra.model.ModelRequest;
import org.posterra.model.Summary;
import org.posterra.model.coding.Responses;
import org.posterra.model.data.Areas;
import org.posterra.model.data.Table;
import org.posterra.model.family.Family;
import org.posterra.model.formula.Formula;
import org.posterra.predict.SurvivalAt;
import org.posterra.process.areas.Neighbourhood;
import org.posterra.process.areas.Study;
import org.posterra.process.call.Call;
import org.posterra.process.cells.EventCells;
import org.posterra.process.inputs.Boundaries;
import org.posterra.process.inputs.Covariates;
import org.posterra.process.inputs.Ports;
import org.posterra.process.inputs.PredictionRequest;
import org.posterra.process.maps.Painter;
import org.posterra.process.modelfile.FittedModel;

/** What every process that fits a model does first: read the layers, and settle the formula and its areas. */
public final class FitRequest {
    private final Call call;
    private final PredictionRequest prediction;
    private final Study study;
    private final Optional<Geometry> boundary;
    private final Table table;
    private final Table fitted;
    private final ModelRequest request;
    private final double graphSeconds;

    public FitRequest(Call call) {
        this(call, PredictionRequest.of(call));
    }

    public FitRequest(Call call, PredictionRequest prediction) {
        this.call = call;
        this.prediction = prediction;
        Covariates covariates = prediction.covariates();
        Optional<Formula> written = Formulas.written(call, covariates.names());
        Optional<Family> events = Supports.ofEvents(call);
        study = new Study(
                call,
                call.get(Ports.DATA),
                call.find(Ports.CRS_NAME),
                Formulas.key(call, written),
                events.isPresent()
                        || written.map(formula -> needsPlaces(call, formula)).orElse(true),
                call.has(FitInputs.TIME_ATTRIBUTE),
                areal -> Formulas.globe(call, written, areal));
        Formula formula = written.orElseGet(() -> Formulas.standard(call, covariates.names(), study));
        Supports supports = Supports.of(call, study, formula, covariates, Boundaries.read(call, frame()));
        boundary = supports.boundary();
        table = supports.features();
        fitted = supports.fitted();
        boolean onAreas = !Formulas.arealTerms(call, formula).isEmpty();
        Neighbourhood.INPUTS.stream()
                .filter(port -> !onAreas && call.has(port))
                .findFirst()
                .ifPresent(port -> {
                    throw new InputException(port.flag() + " is for a term on areas, and the formula has none.");
                });
        refuseCoordinateAsResponse(call.get(Ports.DATA).getSchema(), formula);
        Screening.check(call, formula, study.table(), fitted);
        long started = System.nanoTime();
        Optional<Areas> areas = onAreas ? Optional.of(study.areas()) : Optional.empty();
        graphSeconds = Fitter.secondsSince(started);
        request = new ModelRequest(
                formula,
                events.map(Family::name).or(() -> call.find(FitInputs.FAMILY)),
                call.find(FitInputs.LINK),
                call.find(FitInputs.TRIALS),
                call.all(FitInputs.PRIOR),
                boundary,
                areas,
                PluginInputs.given(call));
        SurvivalAt.checkTime(
                Responses.isSurvival(formula), prediction.quantity(), prediction.threshold(), prediction.time());
        boundary.filter(any -> fitted.support().isEmpty())
                .ifPresent(area -> Boundaries.noteOutsiders(area, table, call::warn));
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
            Responses.attributes(formula).stream()
                    .filter(name -> Table.resolve(name, names).isPresent())
                    .findFirst()
                    .ifPresent(name -> {
                        throw new InputException(
                                "The response " + Words.quote(name) + " is also being read as a coordinate. Name the"
                                        + " coordinate columns with --x and --y, or rename the response.");
                    });
        }
    }

    public Study study() {
        return study;
    }

    public Frame frame() {
        return study.frame();
    }

    public Table table() {
        return table;
    }

    /** The rows that are fitted: the table's, or for events the cells of the area searched. */
    public Table fitted() {
        return fitted;
    }

    public ModelRequest model() {
        return request;
    }

    public PredictionRequest prediction() {
        return prediction;
    }

    /** In the working frame. */
    public Optional<Geometry> boundary() {
        return boundary;
    }

    public Envelope studyArea(Design design) {
        return FittedModel.studyArea(design, table.sites().envelope(), boundary);
    }

    public Fitter fitter() {
        return new Fitter(call.catalogue(), call.find(FitInputs.METHOD));
    }

    /** Fits, after {@code check} has had the chance to refuse what could not be predicted from the model. */
    public FittedModel fit(Consumer<Design> check, Progress progress) {
        Fit fit = fitter().fit(request, fitted, check, progress);
        if (fit.design().hasField() && table.support().isEmpty()) {
            study.layer().noteShapes();
        }
        fit.warnings().forEach(call::warn);
        Summary summary = fit.overview()
                .completed(call.warnings(), new JsonObject().put("crs", frame().describe()), graphSeconds);
        if (Supports.ofEvents(call).isPresent()) {
            int used = (int) StatUtils.sum(fitted.numbers(EventCells.COUNT));
            summary = summary.counting(new Summary.Counts(used, table.rows() - used));
        }
        return new FittedModel(fit.with(summary), frame(), table.sites().envelope(), boundary);
    }

    /** Colours the data's own features on a map. */
    public Painter painter() {
        if (!frame().placed()) {
            return (title, caption, values, scale) -> Painter.of(table.sites())
                    .paint(
                            title,
                            "The data have no coordinates, so their rows are laid out in reading order.",
                            values,
                            scale);
        }
        if (!study.layer().isPolygons()) {
            return Painter.of(table.sites());
        }
        IntUnaryOperator area = table.areas().orElseThrow();
        return Painter.of(IntStream.range(0, table.rows())
                .mapToObj(row -> study.shapes().get(area.applyAsInt(row)))
                .toList());
    }
}
