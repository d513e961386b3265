package org.posterra.model;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.posterra.core.Internal;
import org.posterra.core.json.JsonObject;
import org.posterra.model.coding.RandomSlope;
import org.posterra.model.coding.Regressors;
import org.posterra.model.coding.SlopeBasis;
import org.posterra.model.data.Periods;
import org.posterra.model.data.Table;
import org.posterra.model.family.Link;
import org.posterra.model.formula.Expression;
import org.posterra.model.formula.Variables;
import org.posterra.model.latent.Posterior;
import org.posterra.model.term.Basis;
import org.posterra.model.term.ContinuousBasis;
import org.posterra.model.term.Temporal;
import org.posterra.numeric.Vectors;
import org.posterra.numeric.sparse.SparseRows;
import org.posterra.space.Mesh;
import org.posterra.space.ShapeLocator;

/**
 * How any table's rows become linear predictors: eta = offset + A x, where x is the latent vector. The coding is fixed
 * when the model is fitted, so it does not depend on which rows are predicted.
 *
 * @param bases one for each block of x, the fixed effects first
 */
public record Design(List<Basis> bases, List<Expression> offsets, List<Covariate> covariates, Link link) {
    /** Where a basis's nodes start in the latent vector; {@code start(bases().size())} is its length. */
    public int start(int basis) {
        return bases.stream().limit(basis).mapToInt(Basis::size).sum();
    }

    public int size() {
        return start(bases.size());
    }

    /** The mesh of the spatial field, if there is one. */
    public Optional<Mesh> mesh() {
        return bases.stream().flatMap(basis -> basis.mesh().stream()).findFirst();
    }

    /** Whether its places are on the globe, and not in a plane. */
    @Internal
    public boolean isOnGlobe() {
        return mesh().filter(Mesh::isOnGlobe).isPresent();
    }

    /** The shapes of the areas, if a term lives on areas. */
    public Optional<ShapeLocator> areas() {
        return bases.stream().flatMap(basis -> basis.areas().stream()).findFirst();
    }

    /** Whether a term has a value at every place, as opposed to one for each area. */
    public boolean hasField() {
        return bases.stream()
                .anyMatch(basis -> basis.isSpatial() && basis.areas().isEmpty());
    }

    /** The field that can be predicted anywhere, if there is one. */
    public Optional<ContinuousBasis> continuous() {
        return bases.stream()
                .filter(ContinuousBasis.class::isInstance)
                .map(ContinuousBasis.class::cast)
                .findFirst();
    }

    /** The periods through which its map changes, if it does. */
    @Internal
    public Optional<Periods> periods() {
        return bases.stream()
                .filter(Temporal.class::isInstance)
                .map(basis -> ((Temporal) basis).periods())
                .findFirst();
    }

    /** The same, for predicting from a posterior. */
    @Internal
    public Design given(Posterior posterior) {
        List<Basis> bound = IntStream.range(0, bases.size())
                .mapToObj(b -> bases.get(b) instanceof ContinuousBasis field
                        ? field.given(posterior::mean, posterior::covariance, start(b))
                        : bases.get(b))
                .toList();
        return new Design(bound, offsets, covariates, link);
    }

    /** Whether it has a field with no mesh, so that each new place must be kriged. */
    public boolean isKriged() {
        return hasField() && mesh().isEmpty();
    }

    /** The same with another basis in one place. */
    public Design with(int index, Basis basis) {
        List<Basis> changed = new ArrayList<>(bases);
        changed.set(index, basis);
        return new Design(List.copyOf(changed), offsets, covariates, link);
    }

    /** Without the intercept: eta is then zero at the mean of each number and the reference level of each factor. */
    public Design relative() {
        return with(0, ((Regressors) bases.get(0)).relative());
    }

    /** The attributes that the offsets read. */
    public List<String> exposures() {
        return offsets.stream()
                .flatMap(offset -> offset.attributes().stream())
                .distinct()
                .toList();
    }

    /** Each row's offset; not finite where an attribute is missing or a function undefined. */
    public double[] offset(Table table) {
        double[] total = new double[table.rows()];
        offsets.forEach(offset -> Vectors.addScaled(total, 1, Variables.numbers(offset, table)));
        return total;
    }

    /**
     * The rows of A for the chosen bases.
     *
     * @param anywhere whether rows outside the study area are encoded too, as the data of a fit must be
     */
    public EncodedRows encode(Table table, Predicate<Basis> chosen, boolean anywhere) {
        return new EncodedRows(this, table, chosen, anywhere);
    }

    @Internal
    public static SparseRows rowsOf(Basis basis, Table complete) {
        return new Design(List.of(basis), List.of(), List.of(), Link.IDENTITY).rowsOf(complete);
    }

    /** The rows of A for a table in which nothing is missing. */
    SparseRows rowsOf(Table complete) {
        EncodedRows encoded = encode(complete, basis -> true, true);
        complete.refuse(
                row -> encoded.problem(row).isPresent(),
                row -> "The model cannot be built: " + encoded.problem(row).orElse(""),
                "correct or remove them.");
        return encoded.matrix();
    }

    JsonObject toJson() {
        return new JsonObject()
                .put("link", link.label())
                .put("offsets", offsets.stream().map(Expression::text).toList())
                .put("covariates", covariates.stream().map(Covariate::toJson).toList())
                .put(
                        "terms",
                        bases.stream()
                                .map(basis -> basis.toJson().put("type", basis.type()))
                                .toList());
    }

    private static Basis readBasis(JsonObject json, Catalogue catalogue) {
        Basis basis = json.text("type").equals(Regressors.TYPE)
                ? Regressors.fromJson(json)
                : catalogue.termType(json.text("type")).read(json);
        return json.has(RandomSlope.SETTING) ? SlopeBasis.fromJson(basis, json) : basis;
    }

    static Design fromJson(JsonObject json, Catalogue catalogue) {
        List<Basis> bases = json.objects("terms").stream()
                .map(term -> readBasis(term, catalogue))
                .toList();
        return new Design(
                bases,
                json.texts("offsets").stream().map(Expression::parse).toList(),
                json.objects("covariates").stream().map(Covariate::fromJson).toList(),
                Link.valueOf(json.text("link").toUpperCase(Locale.ROOT)));
    }
}
