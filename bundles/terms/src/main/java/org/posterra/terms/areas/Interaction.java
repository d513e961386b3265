package org.posterra.terms.areas;

import java.util.List;
import org.osgi.service.component.annotations.Component;
import org.posterra.model.Summary;
import org.posterra.model.data.Areas;
import org.posterra.model.data.Periods;
import org.posterra.model.explanation.Explained;
import org.posterra.model.explanation.Wording;
import org.posterra.model.formula.Arguments;
import org.posterra.model.formula.Expression;
import org.posterra.model.prior.Hyperparameter;
import org.posterra.model.prior.Prior;
import org.posterra.model.term.AttributeSettings;
import org.posterra.model.term.Basis;
import org.posterra.model.term.Term;
import org.posterra.model.term.TermContext;
import org.posterra.model.term.TermType;
import org.posterra.numeric.Vectors;
import org.posterra.numeric.sparse.SparseRows;
import org.posterra.numeric.sparse.SymmetricMatrix;
import org.posterra.terms.structure.Dynamics;
import org.posterra.terms.structure.Kronecker;
import org.posterra.terms.structure.Structure;

/**
 * {@code interaction(area, time, type=, step=)}: the four interactions of Knorr-Held (2000). Type 1 is independent, 2 a walk
 * in each area, 3 a Besag effect in each period, and 4 both. The walk and the Besag effect are scaled, and sum to zero.
 *
 * <p>With a walk, the effects are differences D'z of nodes z between the periods. They then sum to zero over time with no
 * constraint, and z has the banded precision (D D')^2 in time. Only each period's sums over the areas are left to impose.
 */
@Component(service = TermType.class)
public final class Interaction extends ArealTerm.Type implements AttributeSettings, Explained {
    private static final String NAME = "interaction";

    /** Each constraint costs a dense vector and two solves for each factor. */
    private static final int MOST_CONSTRAINTS = 1000;

    /** Beyond so many periods, (D D')^2 is too ill-conditioned. */
    private static final int LONGEST_WALK = 1000;

    @Override
    public String name() {
        return NAME;
    }

    @Override
    public List<String> attributeSettings() {
        return List.of("time");
    }

    @Override
    public Term create(Expression.Call call, TermContext context) {
        boolean named = call.settings().containsKey("time");
        Arguments arguments = new Arguments(call, named ? 0 : 2, named ? 1 : 2, "type", "time", "step");
        int type = arguments.whole("type", 1, 4).orElse(1);
        Areas areas = ArealTerm.areas(arguments, context);
        Periods periods = ArealTerm.periods(
                arguments.variable("time").orElseGet(() -> arguments.argument(1)), arguments, context);
        boolean walks = type % 2 == 0;
        int count = areas.graph().size();
        Structure space =
                type > 2 ? IntrinsicCar.of(areas.graph(), count, true).structure() : Structure.independent(count);
        if ((long) space.nullSpace().rows() * periods.size() > MOST_CONSTRAINTS
                || (walks && periods.size() > LONGEST_WALK)) {
            throw arguments.fault("its " + periods.size()
                    + " periods are too many for this type. Group them with step=, or use leroux(time=).");
        }
        Structure time = walks ? differencedWalk(periods.size()) : Structure.independent(periods.size());
        AreaTimeBasis basis = new AreaTimeBasis(
                AreaBasis.of(NAME, NAME + context.suffix(), areas, List.of("")),
                periods,
                walks,
                walks ? Dynamics.RW : Dynamics.IID,
                walks ? 1 : 0,
                Vectors.scaled(space.variances(), 1 / time.scale()));
        return new Effects(
                areas,
                basis,
                context.priors().sigma(basis.label(), Prior.pc(2 * context.spread(), 0.05), context.spread() / 4),
                product(time, space));
    }

    /** The scaled precision of z. The determinant of D D' is the number of periods. */
    private static Structure differencedWalk(int periods) {
        double scale = Structure.intrinsic(
                        Structure.penalty(periods, -1, 1),
                        Structure.sumToZero(periods).build(),
                        true)
                .scale();
        SparseRows.Builder steps = new SparseRows.Builder(periods - 1);
        for (int node = 0; node < periods - 1; node++) {
            for (int other = Math.max(0, node - 1); other < Math.min(periods - 1, node + 2); other++) {
                steps.add(other, other == node ? 2 : -1);
            }
            steps.endRow();
        }
        return new Structure(
                steps.build().gram(Vectors.filled(periods - 1, scale)),
                (periods - 1) * Math.log(scale) + 2 * Math.log(periods),
                SparseRows.empty(periods - 1),
                periods - 1,
                scale);
    }

    /** The structure in time is proper, and each of its layers has the constraints of that in space. */
    private static Structure product(Structure time, Structure space) {
        int count = space.matrix().size();
        SparseRows.Builder constraints = new SparseRows.Builder(time.rank() * count);
        for (int layer = 0; layer < time.rank(); layer++) {
            for (int c = 0; c < space.nullSpace().rows(); c++) {
                constraints.add(space.nullSpace(), c, layer * count).endRow();
            }
        }
        return new Structure(
                Kronecker.of(time.matrix(), space.matrix()),
                space.rank() * time.logUnitDeterminant() + time.rank() * space.logUnitDeterminant(),
                constraints.build(),
                time.rank() * space.rank(),
                Double.NaN);
    }

    @Override
    public List<String> findings(String label, Summary summary, Wording wording) {
        return summary
                .parameter(label + ".sigma")
                .map(sigma -> "In one period an area typically departs from its lasting level and the common trend by "
                        + wording.number(sigma.q50()) + ", on the " + summary.link() + " scale.")
                .stream()
                .toList();
    }

    private static final class Effects extends ArealTerm {
        private final Structure unit;

        Effects(Areas areas, Basis basis, Hyperparameter sigma, Structure unit) {
            super(areas, basis, List.of(sigma));
            this.unit = unit;
        }

        @Override
        public List<SymmetricMatrix> structure() {
            return List.of(unit.matrix());
        }

        @Override
        public double[] weights(double[] theta) {
            return new double[] {Math.exp(-2 * theta[0])};
        }

        @Override
        public double logDeterminant(double[] theta) {
            return unit.logDeterminant(-2 * theta[0]);
        }

        @Override
        public SparseRows constraints() {
            return unit.nullSpace();
        }
    }
}
