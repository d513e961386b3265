package org.posterra.model.term.standard;

import java.util.List;
import java.util.function.IntUnaryOperator;
import org.osgi.service.component.annotations.Component;
import org.posterra.core.Words;
import org.posterra.core.json.JsonObject;
import org.posterra.model.data.Column;
import org.posterra.model.data.Table;
import org.posterra.model.formula.Arguments;
import org.posterra.model.formula.Expression;
import org.posterra.model.formula.Variables;
import org.posterra.model.term.Basis;
import org.posterra.model.term.Term;
import org.posterra.model.term.TermContext;
import org.posterra.model.term.TermType;
import org.posterra.numeric.sparse.SparseRows;

/**
 * {@code iid(column)}: an independent N(0, sigma^2) effect for each distinct value. A value not seen in fitting is
 * predicted from that prior.
 */
@Component
public final class Iid implements TermType {
    private static final String NAME = "iid";

    @Override
    public String name() {
        return NAME;
    }

    @Override
    public Term create(Expression.Call call, TermContext context) {
        Arguments arguments = new Arguments(call, 1, 1);
        Expression variable = arguments.argument(0);
        List<String> levels = Variables.categories(variable, context.used())
                .levels(context.used().rows());
        if (levels.size() < 2) {
            throw arguments.fault("every feature is in the same group, so the term repeats the intercept. Remove it.");
        }
        return new ScaledTerm(
                new Groups(context.label(arguments), variable, levels),
                context.sigma(arguments),
                Structure.independent(levels.size()),
                SparseRows.empty(levels.size()));
    }

    @Override
    public Basis read(JsonObject json) {
        return new Groups(json.text("label"), Expression.parse(json.text("variable")), json.texts("levels"));
    }

    private record Groups(String label, Expression variable, List<String> levels) implements Basis {
        @Override
        public String type() {
            return NAME;
        }

        @Override
        public int size() {
            return levels.size();
        }

        @Override
        public List<String> attributes() {
            return variable.attributes();
        }

        @Override
        public List<String> categories() {
            return attributes();
        }

        @Override
        public boolean isGrouping() {
            return true;
        }

        @Override
        public Encoder encoder(Table table) {
            IntUnaryOperator codes = Variables.categories(variable, table).codes(levels);
            String missing = Words.quote(variable.text()) + " is missing";
            String unseen = Words.quote(variable.text()) + " has a value not seen in fitting";
            return (row, out) -> {
                int code = codes.applyAsInt(row);
                if (code == Column.MISSING) {
                    out.missing(missing);
                } else if (code == Column.UNKNOWN) {
                    out.addPriorVariance(1, unseen);
                } else {
                    out.add(code, 1);
                }
            };
        }

        @Override
        public JsonObject toJson() {
            return new JsonObject()
                    .put("label", label)
                    .put("variable", variable.text())
                    .put("levels", levels);
        }
    }
}
