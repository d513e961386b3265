package org.posterra.terms.series;

import org.osgi.service.component.annotations.Component;
import org.posterra.model.formula.Arguments;
import org.posterra.model.formula.Expression;
import org.posterra.model.term.Term;
import org.posterra.model.term.TermContext;
import org.posterra.model.term.TermType;
import org.posterra.numeric.sparse.SparseRows;
import org.posterra.terms.structure.ScaledTerm;
import org.posterra.terms.structure.Structure;

/**
 * {@code rw2(column, bins=, scale=)}: a smooth curve whose second differences are independent and normal (Rue and Held
 * 2005, section 3.4.1). It sums to zero; its straight-line part has a flat prior, so sigma measures only the bending.
 */
@Component(service = TermType.class)
public final class SecondOrderWalk implements CurveType {
    /** The matrix's condition number grows as the fourth power of its size. */
    private static final int MOST_NODES = 1000;

    @Override
    public String name() {
        return "rw2";
    }

    @Override
    public Term create(Expression.Call call, TermContext context) {
        Arguments arguments = new Arguments(call, 1, 1, "bins", "scale");
        Axis axis = Axis.of(arguments, context, 3, MOST_NODES);
        int size = axis.size();
        SparseRows.Builder nullSpace = Structure.sumToZero(size);
        for (int node = size - 1; node >= 0; node--) {
            nullSpace.add(node, node - (size - 1) / 2.0);
        }
        Structure walk = Structure.intrinsic(
                Structure.penalty(size, 1, -2, 1), nullSpace.endRow().build(), arguments.flag("scale", true));
        return new ScaledTerm(
                new Curve(name(), context.label(arguments), axis, Double.NaN),
                context.sigma(arguments),
                walk,
                Structure.sumToZero(size).build());
    }
}
