package org.posterra.process.inputs;

import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.geotools.coverage.grid.GridCoverage2D;
import org.posterra.core.InputException;
import org.posterra.core.Words;
import org.posterra.layers.RasterSampler;
import org.posterra.layers.frame.Frame;
import org.posterra.model.Covariate;
import org.posterra.model.Design;
import org.posterra.model.data.Column;
import org.posterra.model.data.Table;
import org.posterra.numeric.Vectors;
import org.posterra.predict.Scenario;
import org.posterra.process.call.Call;
import org.posterra.process.call.Port;
import org.posterra.space.Sites;

/** The covariate rasters and held values that a call gives. Each raster is opened and screened once. */
public final class Covariates {
    /** A raster and an attribute disagree when their typical difference is this share of the attribute's spread. */
    private static final double DISAGREEMENT = 0.5;

    private final Map<String, GridCoverage2D> rasters;
    private final List<String> settings;
    private final Consumer<String> warn;
    private final Map<String, RasterSampler> samplers = new HashMap<>();

    public Covariates(Call call) {
        rasters = rasters(call);
        settings = call.all(Ports.AT);
        warn = call::warn;
    }

    /** The attributes that the rasters stand for, in the order given. */
    public List<String> names() {
        return List.copyOf(rasters.keySet());
    }

    /** {@code name} is the model's own spelling of the one that was given. */
    private RasterSampler sampler(String given, String name, Frame frame) {
        return samplers.computeIfAbsent(given, key -> {
            RasterSampler sampler = new RasterSampler(name, Objects.requireNonNull(rasters.get(key)), frame, warn);
            MissingCodeWarnings.give(name, sampler.survey(), warn);
            return sampler;
        });
    }

    private static Map<String, GridCoverage2D> rasters(Call call) {
        List<GridCoverage2D> rasters = call.all(Ports.COVARIATE);
        List<String> names = call.all(Ports.COVARIATE_NAME);
        if (!names.isEmpty() && names.size() != rasters.size()) {
            throw new InputException("There are " + Words.count(rasters.size(), "covariate raster") + " and "
                    + Words.count(names.size(), "name") + ". Give one name for each raster.");
        }
        Map<String, GridCoverage2D> named = new LinkedHashMap<>();
        for (int k = 0; k < rasters.size(); k++) {
            String name = (names.isEmpty() ? rasters.get(k).getName().toString() : names.get(k)).strip();
            if (named.put(name, rasters.get(k)) != null) {
                throw new InputException(
                        "Two rasters are given for the covariate " + Words.quote(name) + ". Keep one.");
            }
        }
        return named;
    }

    /** The scenario for predicting from a model, under the model's own spelling of each name. */
    public Scenario scenario(Design design, Frame frame) {
        List<String> known = design.covariates().stream().map(Covariate::name).toList();
        Map<String, Function<Sites, Column>> layers = new TreeMap<>();
        for (String given : names()) {
            String name = covariate(given, known, Ports.COVARIATE);
            RasterSampler sampler = sampler(given, name, frame);
            layers.put(name, sites -> Column.of(sampler.sample(sites)));
        }
        Map<String, String> held = new TreeMap<>();
        for (String setting : settings) {
            int equals = setting.indexOf('=');
            String value = setting.substring(equals + 1).strip();
            if (equals < 1 || value.isEmpty()) {
                throw new InputException(
                        "--at " + Words.quote(setting) + " is not of the form NAME=VALUE, as in --at age=40.");
            }
            String name = covariate(setting.substring(0, equals), known, Ports.AT);
            if (layers.containsKey(name) || held.put(name, value) != null) {
                throw new InputException("The covariate " + Words.quote(name) + " is given twice. Keep one.");
            }
            boolean numeric =
                    design.covariates().stream().anyMatch(c -> c.name().equals(name) && !c.isCategorical());
            if (numeric && !Double.isFinite(Column.parse(value))) {
                throw new InputException("--at " + Words.quote(setting) + " needs a number, since " + Words.quote(name)
                        + " was fitted as one.");
            }
        }
        return new Scenario(layers, held);
    }

    /** Refuses targets that lack a covariate which the scenario does not give either. */
    public static void require(List<Covariate> needed, Table targets, Scenario scenario) {
        for (Covariate covariate : needed) {
            if (targets.resolve(covariate.name()).isEmpty() && !scenario.gives(covariate.name())) {
                throw new InputException(
                        "The targets have no attribute " + Words.quote(covariate.name()) + ", which the model"
                                + " needs. Add it, give it as a --covariate raster, or hold it with --at "
                                + Words.quote(covariate.name() + "=" + covariate.reference()) + ".");
            }
        }
    }

    private static String covariate(String name, List<String> known, Port<?> port) {
        return Table.resolve(name, known)
                .orElseThrow(() ->
                        new InputException(port.flag() + " names " + Words.quote(name) + ", which is not in the model."
                                + Words.suggestion(name, known)
                                + (known.isEmpty()
                                        ? " The model has no covariates."
                                        : " Its covariates are: " + Words.list(known) + ".")));
    }

    /** The rasters under the model's own spelling of each name. */
    public Map<String, RasterSampler> samplers(Frame frame, List<String> known) {
        Map<String, RasterSampler> named = new LinkedHashMap<>();
        for (String given : names()) {
            String name = covariate(given, known, Ports.COVARIATE);
            named.put(name, sampler(given, name, frame));
        }
        return named;
    }

    /** Adds each raster's values at the data. An attribute of the same name is kept, and checked against the raster. */
    public Table sampleAt(Table data, Frame frame, List<String> known) {
        Table table = data;
        for (String given : names()) {
            String name = covariate(given, known, Ports.COVARIATE);
            RasterSampler sampler = sampler(given, name, frame);
            double[] values = sampler.sample(data.sites());
            MissingCodeWarnings.give(name, Vectors.join(values, sampler.survey()), warn);
            if (Arrays.stream(values).allMatch(Double::isNaN)) {
                throw new InputException("The raster for " + Words.quote(name)
                        + " has no value at any of the data. Check its CRS and extent.");
            }
            if (data.resolve(name).isEmpty()) {
                table = table.with(name, Column.of(values));
            } else if (disagree(data.column(name), values)) {
                warn.accept("The raster for " + Words.quote(name)
                        + " disagrees with the attribute of that name at the data."
                        + " The fit uses the attribute and a map uses the raster, so the map is wrong unless they are the"
                        + " same quantity in the same units.");
            }
        }
        return table;
    }

    private static boolean disagree(Column attribute, double[] sampled) {
        int[] both = IntStream.range(0, sampled.length)
                .filter(row -> !Double.isNaN(sampled[row] + attribute.number(row)))
                .toArray();
        double mean =
                Arrays.stream(both).mapToDouble(attribute::number).average().orElse(0);
        double spread = Arrays.stream(both)
                .mapToDouble(row -> Math.pow(attribute.number(row) - mean, 2))
                .sum();
        double difference = Arrays.stream(both)
                .mapToDouble(row -> Math.pow(attribute.number(row) - sampled[row], 2))
                .sum();
        return both.length == 0 || difference > DISAGREEMENT * DISAGREEMENT * spread;
    }
}
