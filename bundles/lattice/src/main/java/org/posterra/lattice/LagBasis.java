package org.posterra.lattice;

import java.util.List;
import org.apache.commons.math3.stat.StatUtils;
import org.posterra.core.InputException;
import org.posterra.core.json.JsonObject;
import org.posterra.model.data.Table;
import org.posterra.model.term.Basis;
import org.posterra.numeric.Vectors;
import org.posterra.space.nearness.Lattice;

/**
 * One node for each direction's coefficient, which a place multiplies by the value in that neighbour of its cell.
 *
 * @param filled the cells' values with no gaps
 * @param gapVariance what a neighbour with no value adds to a prediction's variance, by direction
 */
record LagBasis(String label, String structure, Cells cells, double[] filled, double[] gapVariance) implements Basis {
    List<Direction> directions() {
        return Direction.of(structure);
    }

    /** For predictions, once the coefficients are known: a missing value is as uncertain as the values vary. */
    LagBasis settled(double[] coefficients) {
        double variance = StatUtils.variance(cells.known());
        return new LagBasis(
                label, structure, cells, filled, Vectors.map(coefficients, alpha -> alpha * alpha * variance));
    }

    @Override
    public String type() {
        return Lag.NAME;
    }

    @Override
    public int size() {
        return directions().size();
    }

    @Override
    public List<String> attributes() {
        return List.of();
    }

    @Override
    public boolean isSpatial() {
        return true;
    }

    @Override
    public Encoder encoder(Table table) {
        int[] steps = directions().stream().mapToInt(cells::step).toArray();
        return (row, out) -> {
            int cell = cells.at(table.sites(), row);
            if (cell < 0) {
                out.missing(OUTSIDE);
                return;
            }
            double variance = 0;
            for (int k = 0; k < steps.length; k++) {
                out.add(k, filled[cell + steps[k]]);
                variance += Double.isNaN(cells.observed()[cell + steps[k]]) ? gapVariance[k] : 0;
            }
            if (variance > 0) {
                out.addVariance(variance, "a neighbouring cell has no value and is filled in");
            }
        };
    }

    @Override
    public JsonObject toJson() {
        return new JsonObject()
                .put("label", label)
                .put("structure", structure)
                .put("lattice", cells.lattice().toJson())
                .pack("observed", cells.observed())
                .pack("filled", filled)
                .pack("gapVariance", gapVariance);
    }

    static LagBasis fromJson(JsonObject json) {
        Lattice lattice = Lattice.fromJson(json.object("lattice"));
        LagBasis basis = new LagBasis(
                json.text("label"),
                json.text("structure"),
                new Cells(lattice, json.packedDoubles("observed")),
                json.packedDoubles("filled"),
                json.packedDoubles("gapVariance"));
        if (basis.filled.length != (lattice.columns() + 2L) * (lattice.rows() + 2L)
                || basis.size() != basis.gapVariance.length) {
            throw new InputException("its lattice does not match its values");
        }
        return basis;
    }
}
