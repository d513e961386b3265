package org.posterra.terms.series;

import java.util.List;
import java.util.Optional;
import org.posterra.core.Words;
import org.posterra.core.json.JsonObject;
import org.posterra.model.data.Table;
import org.posterra.model.term.Basis;

/**
 * One node for each step along a covariate.
 *
 * @param stepVariance what each step beyond the last node adds, in sigmas squared; NaN if the curve cannot be continued
 */
record Curve(String type, String label, Axis axis, double stepVariance) implements Basis {
    @Override
    public int size() {
        return axis.size();
    }

    @Override
    public List<String> attributes() {
        return axis.variable().attributes();
    }

    /** Dates have no median that could be written in their place, so they are held at the commonest. */
    @Override
    public List<String> categories() {
        return axis.timeline().isPresent() ? attributes() : List.of();
    }

    @Override
    public Optional<double[]> knots() {
        return Optional.of(axis.knots());
    }

    @Override
    public Encoder encoder(Table table) {
        double[] values = axis.values(table);
        String missing = Words.quote(axis.variable().text()) + " is missing or undefined";
        String beyond = Words.quote(axis.variable().text()) + " is beyond the values seen in fitting";
        return (row, out) -> {
            double node = axis.node(values[row]);
            double nearest = Math.max(0, Math.min(axis.size() - 1, node));
            if (!Double.isFinite(node)) {
                out.missing(missing);
            } else if (node != nearest && Double.isNaN(stepVariance)) {
                out.missing(beyond + " (to forecast, fit with such rows included and their response empty)");
            } else {
                out.add((int) nearest, 1);
                if (node != nearest) {
                    out.addPriorVariance(Math.abs(node - nearest) * stepVariance, beyond);
                }
            }
        };
    }

    @Override
    public JsonObject toJson() {
        return new JsonObject().put("label", label).put("axis", axis.toJson()).put("stepVariance", stepVariance);
    }

    static Curve fromJson(JsonObject json) {
        return new Curve(
                json.text("type"), json.text("label"), Axis.fromJson(json.object("axis")), json.number("stepVariance"));
    }
}
