package org.posterra.predict;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import org.posterra.core.InputException;
import org.posterra.core.Words;
import org.posterra.core.json.JsonObject;
import org.posterra.model.Design;
import org.posterra.model.Fit;
import org.posterra.model.coding.Regressors;
import org.posterra.model.coding.SlopeBasis;
import org.posterra.model.data.Table;
import org.posterra.model.family.Link;
import org.posterra.model.formula.Expression;
import org.posterra.model.term.Basis;

/**
 * A coefficient that varies over the map: the fixed one of a covariate, if the formula has it, plus the departure at each place.
 *
 * @param predictor of the coefficient, whose exceedance is of zero
 */
public record LocalCoefficient(String covariate, Predictor predictor) {
    /** What is given of it, under the name of each raster or column. */
    public static final List<Map.Entry<String, Statistic>> PARTS = List.of(
            Map.entry("slope", Statistic.MEAN),
            Map.entry("slope_sd", Statistic.SD),
            Map.entry("slope_positive", Statistic.EXCEEDANCE));

    /** The slope of the named covariate, or else the first, if a design has any that vary over the map. */
    public static Optional<SlopeBasis> find(Design design, Optional<String> name) {
        List<SlopeBasis> slopes = design.bases().stream()
                .filter(basis -> basis instanceof SlopeBasis && basis.isSpatial())
                .map(SlopeBasis.class::cast)
                .toList();
        Optional<SlopeBasis> found = slopes.stream()
                .filter(slope -> name.isEmpty()
                        || Table.resolve(name.get(), List.of(nameOf(slope))).isPresent())
                .findFirst();
        if (found.isEmpty() && name.isPresent()) {
            throw new InputException("--slope names " + Words.quote(name.get())
                    + ", whose coefficient does not vary over the map in this model. "
                    + (slopes.isEmpty()
                            ? "In a formula, give a spatial term the setting slope=."
                            : "Choose from: "
                                    + Words.list(slopes.stream()
                                            .map(LocalCoefficient::nameOf)
                                            .toList()) + "."));
        }
        return found;
    }

    private static String nameOf(SlopeBasis slope) {
        return slope.covariate() instanceof Expression.Name name
                ? name.name()
                : slope.covariate().text();
    }

    /** It is the linear predictor of a design in which every other term loads on nothing. */
    public static Optional<LocalCoefficient> of(Fit fit, Optional<String> name) {
        return find(fit.design(), name).map(slope -> {
            List<Basis> bases = fit.design().bases().stream()
                    .map(basis -> basis.equals(slope)
                            ? slope.inner()
                            : new Constant(
                                    basis,
                                    basis instanceof Regressors fixed
                                            ? fixed.coefficientOf(slope.covariate())
                                            : Map.of()))
                    .toList();
            Fit own = new Fit(
                    fit.overview(),
                    fit.sample(),
                    new Design(bases, List.of(), List.of(), Link.IDENTITY),
                    fit.posterior(),
                    List.of(),
                    Optional.empty(),
                    Optional.empty(),
                    Optional.empty(),
                    List.of(),
                    Optional.empty());
            return new LocalCoefficient(nameOf(slope), new Predictor(own, Quantity.LINEAR, OptionalDouble.of(0)));
        });
    }

    /** Stands for a basis, with the same loadings in every row. */
    private record Constant(Basis replaced, Map<Integer, Double> loadings) implements Basis {
        @Override
        public String type() {
            return replaced.type();
        }

        @Override
        public String label() {
            return replaced.label();
        }

        @Override
        public int size() {
            return replaced.size();
        }

        @Override
        public List<String> attributes() {
            return List.of();
        }

        @Override
        public Encoder encoder(Table table) {
            return (row, out) -> loadings.forEach(out::add);
        }

        @Override
        public JsonObject toJson() {
            throw new UnsupportedOperationException("A local coefficient is not stored");
        }
    }
}
