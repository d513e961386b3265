package org.posterra.process;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Consumer;
import org.geotools.coverage.grid.GridCoverage2D;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.posterra.core.InputException;
import org.posterra.core.Progress;
import org.posterra.core.Words;
import org.posterra.core.json.Json;
import org.posterra.core.json.JsonObject;
import org.posterra.core.style.Ramp;
import org.posterra.model.Design;
import org.posterra.model.Fit;
import org.posterra.model.Fitter;
import org.posterra.model.ModelRequest;
import org.posterra.model.data.Table;
import org.posterra.model.formula.Expression;
import org.posterra.model.formula.Formula;
import org.posterra.predict.Predictions;
import org.posterra.predict.Predictor;
import org.posterra.predict.Quantity;
import org.posterra.predict.Statistic;
import org.posterra.predict.SurfacePredictor;
import org.posterra.process.call.Call;
import org.posterra.process.crs.Frame;
import org.posterra.process.layer.Layer;
import org.posterra.report.MapFigure;

/** The steps that every process which fits a model shares: read the layer, build the model, fit it, write it out. */
final class Fitting {
    private final Call call;
    private final Layer layer;
    private final Frame frame;
    private final Optional<Geometry> boundary;
    private final Table table;
    private final ModelRequest request;

    Fitting(Call call) {
        this.call = call;
        Map<String, GridCoverage2D> rasters = Scenarios.rasters(call);
        Formula formula = formula(call, rasters.keySet());
        layer = Layer.read(call.get(Ports.DATA), "data", call.find(Ports.CRS_NAME), Optional.empty(), call::warn);
        frame = layer.frame();
        boundary = Boundaries.read(call, frame);
        table = Scenarios.sampleForFitting(rasters, layer.table(frame), frame, formula, call::warn);
        request = new ModelRequest(
                formula,
                call.find(FitOperation.FAMILY),
                call.find(FitOperation.LINK),
                call.find(FitOperation.TRIALS),
                call.all(FitOperation.PRIOR),
                boundary);
        boundary.ifPresent(area -> Boundaries.noteOutsiders(area, table, call::warn));
    }

    private static Formula formula(Call call, Set<String> rasters) {
        Optional<String> formula = call.find(FitOperation.FORMULA);
        Optional<String> response = call.find(FitOperation.RESPONSE);
        if (formula.isPresent() == response.isPresent()) {
            throw new InputException("Give either --response, the attribute to map, or --formula"
                    + (formula.isPresent() ? ", not both." : ", as in 'y ~ a + spde()'."));
        }
        List<String> categorical = call.all(FitOperation.CATEGORICAL);
        for (String name : categorical) {
            if (formula.isPresent() || !rasters.contains(name)) {
                throw new InputException(
                        "--categorical " + Words.quote(name) + " is for a --covariate raster when there is no"
                                + " formula. In a formula, write factor(" + new Expression.Name(name).text() + ").");
            }
        }
        return Formula.parse(formula.orElseGet(() -> {
            StringBuilder text = new StringBuilder(new Expression.Name(response.orElseThrow()).text()).append(" ~ ");
            for (String name : rasters) {
                String variable = new Expression.Name(name).text();
                text.append(categorical.contains(name) ? "factor(" + variable + ")" : variable)
                        .append(" + ");
            }
            return text.append("spde()").toString();
        }));
    }

    Frame frame() {
        return frame;
    }

    Envelope studyArea(Design design) {
        return FittedModel.studyArea(design, table.sites().envelope(), boundary);
    }

    FittedModel fit(Progress progress) {
        return fit(design -> Predictor.check(design, Quantity.RESPONSE, call.number(Ports.THRESHOLD)), progress);
    }

    /** Fits, after {@code check} has had the chance to refuse what could not be predicted from the model. */
    FittedModel fit(Consumer<Design> check, Progress progress) {
        Map<String, String> options = Map.of(
                Ports.SEED.name(),
                call.get(Ports.SEED).toString(),
                FitOperation.INTEGRATION.name(),
                call.get(FitOperation.INTEGRATION));
        Fit fit = new Fitter(call.catalogue(), call.find(FitOperation.METHOD), options)
                .fit(request, table, check, progress)
                .fit();
        if (fit.design().mesh().isPresent()) {
            layer.noteShapes();
        }
        fit.warnings().forEach(call::warn);
        fit.summary().put("crs", frame.describe()).put("warnings", call.warnings());
        return new FittedModel(fit, frame, table.sites().envelope(), boundary);
    }

    /** Gives the call the outputs of {@link FitOperation}. The report shows the surface, if the call has made one. */
    void publish(FittedModel model, Optional<Mapping> mapping, Progress progress) {
        progress.report(0, "Computing the fitted values");
        // A threshold for another quantity would mean something else on the scale of the response.
        boolean ofResponse = Mapping.quantity(call) == Quantity.RESPONSE;
        Predictor predictor = new Predictor(
                model.fit(), Quantity.RESPONSE, ofResponse ? call.number(Ports.THRESHOLD) : OptionalDouble.empty());
        Predictions fitted = predictor.fitted(table, progress);
        fitted.tally().featureWarnings().forEach(call::warn);
        Labels labels = new Labels(predictor);
        call.put(FitOperation.FITTED, layer.with("fitted", Layer.columnsOf(fitted), labels.style(Statistic.MEAN)));
        call.put(Ports.MODEL, model.write());
        JsonObject summary =
                model.fit().summary().put("threshold", predictor.threshold(0)).put("warnings", call.warnings());
        call.put(FitOperation.SUMMARY, Json.write(summary));

        Reports report = new Reports(model);
        Design design = model.fit().design();
        if (mapping.isPresent()) {
            mapping.get().addTo(report, table.sites(), progress);
        } else if (design.mesh().isPresent()) {
            SurfacePredictor surface = new SurfacePredictor(predictor, Scenarios.read(call, design, frame), progress);
            report.addSurface(surface, model.studyArea(), boundary, table.sites(), progress);
        } else {
            report.addFitted(
                    fitted, labels, model.extent(), (map, values, ramp) -> map.points(table.sites(), values, ramp));
        }
        if (design.mesh().isPresent()) {
            MapFigure map = new MapFigure(
                    "Fitted mean at the data", "Each feature with its own covariates.", model.studyArea());
            report.add(map.points(table.sites(), fitted.get(Statistic.MEAN), Ramp.LEVEL));
        }
        report.publish(call, table.sites());
    }
}
