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
 * {@code rw1(column, bins=, scale=)}: a curve whose steps between successive nodes are independent and normal (Rue and
 * Held 2005, section 3.3.1). Beyond the fitted values it stays level and its variance grows, as the walk's does.
 */
@Component(service = TermType.class)
public final class FirstOrderWalk implements CurveType {
    @Override
    public String name() {
        return "rw1";
    }

    @Override
    public Term create(Expression.Call call, TermContext context) {
        Arguments arguments = new Arguments(call, 1, 1, "bins", "scale");
        Axis axis = Axis.of(arguments, context, 2, Axis.MOST_NODES);
        SparseRows sum = Structure.sumToZero(axis.size()).build();
        Structure walk = Structure.intrinsic(Structure.penalty(axis.size(), -1, 1), sum, arguments.flag("scale", true));
        return new ScaledTerm(
                new Curve(name(), context.label(arguments), axis, 1 / walk.scale()),
                context.sigma(arguments),
                walk,
                sum);
    }
}
