package org.posterra.api;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.locationtech.jts.geom.Geometry;
import org.posterra.core.InputException;
import org.posterra.core.Progress;
import org.posterra.core.Words;
import org.posterra.fitting.Fitter;
import org.posterra.model.Catalogue;
import org.posterra.model.ModelRequest;
import org.posterra.model.data.Areas;
import org.posterra.model.data.Table;
import org.posterra.model.formula.Formula;
import org.posterra.space.ShapeLocator;
import org.posterra.space.nearness.Contiguity;

/** A model that is yet to be fitted. Each setting changes and returns this object, which serves one thread. */
public final class Specification {
    private final Catalogue catalogue;
    private final Formula formula;
    private final List<String> priors = new ArrayList<>();
    private final Map<String, String> options = new HashMap<>();
    private Optional<String> family = Optional.empty();
    private Optional<String> link = Optional.empty();
    private Optional<String> trials = Optional.empty();
    private Optional<String> method = Optional.empty();
    private Optional<Geometry> boundary = Optional.empty();
    private List<Geometry> polygons = List.of();
    private Progress progress = Progress.NONE;

    Specification(Catalogue catalogue, Formula formula) {
        this.catalogue = catalogue;
        this.formula = formula;
    }

    /** By default the one that best predicts values left out. */
    public Specification family(String name) {
        family = Optional.of(name);
        return this;
    }

    /** By default the family's usual one. */
    public Specification link(String name) {
        link = Optional.of(name);
        return this;
    }

    /** The attribute with the number of trials behind each count. */
    public Specification trials(String attribute) {
        trials = Optional.of(attribute);
        return this;
    }

    /** By default the estimator of highest rank that accepts the model. */
    public Specification method(String name) {
        method = Optional.of(name);
        return this;
    }

    /** As in {@code prior("spde.range", "pc(20000,0.05)")}. */
    public Specification prior(String parameter, String prior) {
        priors.add(parameter + "=" + prior);
        return this;
    }

    /** An option that the family or the estimator declares, such as {@code chains}. */
    public Specification option(String name, Object value) {
        options.put(name, value.toString());
        return this;
    }

    /** The same input and seed give the same result. By default it is 1. */
    public Specification seed(long seed) {
        options.put(ModelRequest.SEED, Long.toString(seed));
        return this;
    }

    /** The study area, which a mesh covers. */
    public Specification boundary(Geometry area) {
        boundary = Optional.of(area);
        return this;
    }

    /** For a term on areas: the polygon of each row. Those that touch are neighbours. */
    public Specification areas(List<? extends Geometry> ofRows) {
        polygons = List.copyOf(ofRows);
        return this;
    }

    /** It hears of progress, and can cancel. */
    public Specification progress(Progress listener) {
        progress = listener;
        return this;
    }

    /** Rows with a missing value are left out, and the summary counts and names them. */
    public FittedModel fit(Table data) {
        Optional<Areas> areas = areasOf(data);
        Table table = areas.isPresent() ? data.inAreas(row -> row) : data;
        ModelRequest request = new ModelRequest(
                formula, family, link, trials, List.copyOf(priors), boundary, areas, Map.copyOf(options));
        return new FittedModel(new Fitter(catalogue, method).fit(request, table, design -> {}, progress), table);
    }

    private Optional<Areas> areasOf(Table data) {
        if (formula.latent().stream()
                .noneMatch(term -> catalogue.termType(term.function()).needsAreas())) {
            return Optional.empty();
        }
        if (polygons.size() != data.rows()) {
            throw new InputException("The formula has a term on areas, so areas() must give a polygon for each of the "
                    + Words.count(data.rows(), "row") + ". It gives " + polygons.size() + ".");
        }
        return Optional.of(new Areas(
                Optional.empty(),
                IntStream.range(0, data.rows()).mapToObj(data::id).toList(),
                new ShapeLocator(polygons),
                Contiguity.of(polygons, false, 0, progress)));
    }
}
