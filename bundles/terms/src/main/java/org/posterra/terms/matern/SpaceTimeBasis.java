package org.posterra.terms.matern;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import org.locationtech.jts.geom.Geometry;
import org.posterra.core.Lazy;
import org.posterra.core.json.JsonObject;
import org.posterra.model.data.Periods;
import org.posterra.model.data.Table;
import org.posterra.model.term.Basis;
import org.posterra.model.term.ContinuousBasis;
import org.posterra.model.term.Temporal;
import org.posterra.numeric.sparse.SparsePattern;
import org.posterra.numeric.sparse.SymmetricMatrix;
import org.posterra.space.Mesh;
import org.posterra.space.Sites;
import org.posterra.space.covariance.Matern;
import org.posterra.terms.structure.Dynamics;
import org.posterra.terms.structure.SeparablePrecision;

/**
 * A row loads on its period's nodes as it would on a lasting field's. Beyond the fitted periods it takes rho^h of the
 * nearest, and gains as variance what is new after those h steps.
 */
final class SpaceTimeBasis implements ContinuousBasis, Temporal {
    private final Form form;
    private final Matern field;
    private final double rho;
    private final MaternBasis plain;
    private final Optional<IntFunction<ContinuousBasis>> maker;
    private final Map<Integer, ContinuousBasis> slices = new ConcurrentHashMap<>();

    /** What does not depend on the estimates. */
    private record Form(
            Scope scope, Periods periods, Dynamics dynamics, Nodes nodes, Lazy<SeparablePrecision> precision) {}

    private SpaceTimeBasis(Form form, Matern field, double rho, Optional<IntFunction<ContinuousBasis>> maker) {
        this.form = form;
        this.field = field;
        this.rho = rho;
        this.maker = maker;
        plain = form.nodes.basis(field, form.scope);
    }

    static SpaceTimeBasis of(Scope scope, Periods periods, Dynamics dynamics, Nodes nodes, Matern field, double rho) {
        Lazy<SeparablePrecision> precision = new Lazy<>(() -> new SeparablePrecision(nodes, dynamics, periods.size()));
        return new SpaceTimeBasis(new Form(scope, periods, dynamics, nodes, precision), field, rho, Optional.empty());
    }

    SpaceTimeBasis with(Matern estimated, double estimatedRho) {
        return new SpaceTimeBasis(form, estimated, estimatedRho, Optional.empty());
    }

    /** Kriging between sites is the same in every period, but a mesh's relief follows each period's posterior. */
    @Override
    public ContinuousBasis given(Supplier<double[]> mean, Supplier<SymmetricMatrix> covariance, int start) {
        IntFunction<ContinuousBasis> ofPeriod = period -> form.nodes
                .basis(
                        new Matern(
                                field.stretch(),
                                field.theta()[0],
                                field.theta()[1] + Math.log(form.dynamics.variance(rho, period)) / 2),
                        form.scope)
                .given(new Lazy<>(mean), covariance, start + period * plain.size());
        return new SpaceTimeBasis(
                form,
                field,
                rho,
                Optional.of(ofPeriod).filter(any -> plain.mesh().isPresent()));
    }

    private ContinuousBasis slice(int period) {
        return maker.map(ofPeriod -> slices.computeIfAbsent(period, ofPeriod::apply))
                .orElse(plain);
    }

    /** By how much the variance that a {@link #slice} adds is to be multiplied. */
    private double growth(int period) {
        return maker.isPresent() ? 1 : form.dynamics.variance(rho, period);
    }

    @Override
    public Encoder encoder(Table table) {
        double[] periods = form.periods.of(table);
        Map<ContinuousBasis, Encoder> encoders = new HashMap<>();
        return (row, out) -> {
            if (Double.isNaN(periods[row])) {
                out.missing(form.periods.whyNone());
                return;
            }
            if (periods[row] < 0 && !form.dynamics.isReversible()) {
                out.missing("the time is before the walk began");
                return;
            }
            int nearest = form.periods.nearest((int) periods[row]);
            int steps = Math.abs((int) periods[row] - nearest);
            encoders.computeIfAbsent(slice(nearest), slice -> slice.encoder(table))
                    .encode(row, new Shifted(out, nearest * plain.size(), persistence(steps), growth(nearest)));
            if (steps > 0) {
                // With no reason, an area's mean asks how far this variance is shared; with one, it takes it as wholly
                // shared.
                out.addVariance(field.variance() * form.dynamics.novelty(rho, steps), "");
                out.addVariance(0, FORECAST);
            }
        };
    }

    /** Passes one period's loadings on to its own nodes, times a share. */
    private record Shifted(Loadings out, int start, double share, double growth) implements Loadings {
        @Override
        public void add(int node, double weight) {
            out.add(start + node, share * weight);
        }

        @Override
        public void addKnown(double value) {
            out.addKnown(share * value);
        }

        @Override
        public void addPriorVariance(double multiple, String reason) {
            out.addPriorVariance(share * share * growth * multiple, reason);
        }

        @Override
        public void addVariance(double variance, String reason) {
            out.addVariance(share * share * growth * variance, reason);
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

    @Override
    public double varianceOfSum(Sites places, double[] weights) {
        return plain.varianceOfSum(places, weights);
    }

    /** For rows of one period. */
    @Override
    public double varianceOfSum(Table rows, double[] weights) {
        Sites places = rows.sites();
        int period = (int) form.periods.of(rows)[0];
        int nearest = form.periods.nearest(period);
        int steps = Math.abs(period - nearest);
        double lasting = Math.pow(persistence(steps), 2)
                * growth(nearest)
                * slice(nearest).varianceOfSum(places, weights);
        SymmetricMatrix.Entry squares = plain.squares(places);
        return steps == 0
                ? lasting
                : lasting
                        + form.dynamics.novelty(rho, steps)
                                * Matern.quadraticForm((a, b) -> field.at(squares.at(a, b)), weights);
    }

    @Override
    public Periods periods() {
        return form.periods;
    }

    @Override
    public int[] nodesAt(int period) {
        return new int[] {form.periods.nearest(period) * plain.size(), (form.periods.nearest(period) + 1) * plain.size()
        };
    }

    @Override
    public double persistence(int steps) {
        return Math.pow(rho, steps);
    }

    @Override
    public List<String> attributes() {
        return Temporal.super.attributes();
    }

    @Override
    public String type() {
        return Spde.NAME;
    }

    @Override
    public String label() {
        return plain.label();
    }

    @Override
    public int size() {
        return form.periods.size() * plain.size();
    }

    @Override
    public Optional<Mesh> mesh() {
        return plain.mesh();
    }

    @Override
    public Geometry studyArea() {
        return plain.studyArea();
    }

    @Override
    public Sites places() {
        return plain.places();
    }

    @Override
    public Optional<SparsePattern> pairs() {
        return plain.pairs();
    }

    @Override
    public Optional<Function<RandomGenerator, double[]>> scatter(Sites places) {
        return plain.scatter(places);
    }

    @Override
    public double detail() {
        return plain.detail();
    }

    @Override
    public SeparablePrecision precision() {
        return form.precision.get();
    }

    @Override
    public JsonObject toJson() {
        return plain.toJson()
                .put("label", label())
                .put("periods", form.periods.toJson())
                .put("dynamics", form.dynamics.name())
                .put("rho", rho);
    }

    static Basis fromJson(JsonObject json, Nodes nodes, Matern field, Scope scope) {
        return of(
                scope,
                Periods.fromJson(json.object("periods")),
                Dynamics.valueOf(json.text("dynamics")),
                nodes,
                field,
                json.number("rho"));
    }
}
