package org.posterra.terms.areas;

import java.util.Optional;
import java.util.function.IntUnaryOperator;
import org.posterra.core.json.JsonObject;
import org.posterra.model.data.Periods;
import org.posterra.model.data.Table;
import org.posterra.model.term.Temporal;
import org.posterra.space.ShapeLocator;
import org.posterra.terms.structure.Dynamics;

/**
 * An effect for each area in each period. Beyond the fitted periods it takes rho^h of the nearest, and gains as variance
 * what is new after those h steps.
 *
 * @param differenced whether there is a layer of nodes z between each two periods, with x(t) = z(t - 1) - z(t), so that each
 *     area sums to zero over time; otherwise the nodes are the effects
 * @param novelty each area's variance of one step, in sigmas squared
 */
record AreaTimeBasis(
        AreaBasis places, Periods periods, boolean differenced, Dynamics dynamics, double rho, double[] novelty)
        implements Temporal {
    private int count() {
        return places.names().size();
    }

    private int layers() {
        return periods.size() - (differenced ? 1 : 0);
    }

    @Override
    public int size() {
        return layers() * count();
    }

    @Override
    public int[] nodesAt(int period) {
        return new int[] {
            Math.max(0, periods.nearest(period) - (differenced ? 1 : 0)) * count(),
            Math.min(layers(), periods.nearest(period) + 1) * count()
        };
    }

    @Override
    public double persistence(int steps) {
        return Math.pow(rho, steps);
    }

    @Override
    public Encoder encoder(Table table) {
        IntUnaryOperator areas = places.areasOf(table);
        double[] times = periods.of(table);
        return (row, out) -> {
            int area = areas.applyAsInt(row);
            if (area < 0 || Double.isNaN(times[row])) {
                out.missing(area < 0 ? places.whyNoArea(table) : periods.whyNone());
                return;
            }
            if (times[row] < 0 && dynamics == Dynamics.INNOVATIONS) {
                out.missing("the time is before the autoregression began");
                return;
            }
            int nearest = periods.nearest((int) times[row]);
            int steps = Math.abs((int) times[row] - nearest);
            if (differenced && nearest > 0) {
                out.add((nearest - 1) * count() + area, 1);
            }
            if (nearest < layers()) {
                out.add(nearest * count() + area, differenced ? -1 : persistence(steps));
            }
            if (steps > 0) {
                out.addPriorVariance(novelty[area] * dynamics.novelty(rho, steps), FORECAST);
            }
        };
    }

    @Override
    public String type() {
        return places.type();
    }

    @Override
    public String label() {
        return places.label();
    }

    @Override
    public boolean isSpatial() {
        return true;
    }

    @Override
    public Optional<ShapeLocator> areas() {
        return places.areas();
    }

    @Override
    public Optional<String> key() {
        return places.key();
    }

    @Override
    public boolean locates(Table table) {
        return places.locates(table);
    }

    @Override
    public JsonObject toJson() {
        return places.toJson()
                .put("periods", periods.toJson())
                .put("differenced", differenced)
                .put("dynamics", dynamics.name())
                .put("rho", rho)
                .pack("novelty", novelty);
    }

    static AreaTimeBasis fromJson(JsonObject json) {
        return new AreaTimeBasis(
                AreaBasis.fromJson(json),
                Periods.fromJson(json.object("periods")),
                json.flag("differenced"),
                Dynamics.valueOf(json.text("dynamics")),
                json.number("rho"),
                json.packedDoubles("novelty"));
    }
}
