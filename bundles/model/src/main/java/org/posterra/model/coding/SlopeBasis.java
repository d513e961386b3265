package org.posterra.model.coding;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.posterra.core.Words;
import org.posterra.core.json.JsonObject;
import org.posterra.model.data.Table;
import org.posterra.model.formula.Expression;
import org.posterra.model.formula.Variables;
import org.posterra.model.term.Basis;
import org.posterra.model.term.ContinuousBasis;
import org.posterra.numeric.Vectors;
import org.posterra.space.Mesh;
import org.posterra.space.ShapeLocator;

/** A basis whose loadings are multiplied by a covariate, less its centre. */
public sealed class SlopeBasis implements Basis permits SlopeField {
    private static final String CENTRE = "slopeCentre";

    private final Basis inner;
    private final Expression covariate;
    private final double centre;

    SlopeBasis(Basis inner, Expression covariate, double centre) {
        this.inner = inner;
        this.covariate = covariate;
        this.centre = centre;
    }

    static SlopeBasis of(Basis inner, Expression covariate, double centre) {
        return inner instanceof ContinuousBasis field
                ? new SlopeField(field, covariate, centre)
                : new SlopeBasis(inner, covariate, centre);
    }

    /** From the basis that the term's type has read. */
    public static SlopeBasis fromJson(Basis inner, JsonObject json) {
        return of(inner, Expression.parse(json.text(RandomSlope.SETTING)), json.has(CENTRE) ? json.number(CENTRE) : 0);
    }

    /** The same slope on another basis. */
    SlopeBasis with(Basis other) {
        return of(other, covariate, centre);
    }

    /** The basis of the coefficient's departures. */
    public Basis inner() {
        return inner;
    }

    public Expression covariate() {
        return covariate;
    }

    double[] factors(Table table) {
        return Vectors.map(Variables.numbers(covariate, table), value -> value - centre);
    }

    @Override
    public Optional<Mesh> mesh() {
        return inner.mesh();
    }

    @Override
    public String type() {
        return inner.type();
    }

    @Override
    public String label() {
        return inner.label();
    }

    @Override
    public int size() {
        return inner.size();
    }

    @Override
    public List<String> attributes() {
        return Stream.concat(inner.attributes().stream(), covariate.attributes().stream())
                .distinct()
                .toList();
    }

    @Override
    public List<String> categories() {
        return inner.categories();
    }

    @Override
    public boolean isSpatial() {
        return inner.isSpatial();
    }

    @Override
    public boolean locates(Table table) {
        return inner.locates(table);
    }

    @Override
    public boolean isGrouping() {
        return inner.isGrouping();
    }

    @Override
    public Optional<ShapeLocator> areas() {
        return inner.areas();
    }

    @Override
    public Optional<double[]> knots() {
        return inner.knots();
    }

    @Override
    public List<Effect> effects() {
        return inner.effects();
    }

    @Override
    public Encoder encoder(Table table) {
        double[] values = factors(table);
        Encoder plain = inner.encoder(table);
        String missing = Words.quote(covariate.text()) + " is missing or undefined";
        return (row, out) -> {
            if (Double.isFinite(values[row])) {
                plain.encode(row, new Multiplied(out, values[row]));
            } else {
                out.missing(missing);
            }
        };
    }

    @Override
    public JsonObject toJson() {
        JsonObject json = inner.toJson().put(RandomSlope.SETTING, covariate.text());
        return centre == 0 ? json : json.put(CENTRE, centre);
    }

    private record Multiplied(Basis.Loadings out, double factor) implements Basis.Loadings {
        @Override
        public void add(int node, double weight) {
            out.add(node, factor * weight);
        }

        @Override
        public void addKnown(double value) {
            out.addKnown(factor * value);
        }

        @Override
        public void addPriorVariance(double multiple, String reason) {
            out.addPriorVariance(factor * factor * multiple, reason);
        }

        @Override
        public void addVariance(double variance, String reason) {
            out.addVariance(factor * factor * variance, reason);
        }

        @Override
        public void missing(String reason) {
            out.missing(reason);
        }

        @Override
        public void outside(String reason) {
            out.outside(reason);
        }
    }
}
