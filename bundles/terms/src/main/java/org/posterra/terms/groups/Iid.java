package org.posterra.terms.groups;

import java.util.List;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import java.util.stream.Stream;
import org.osgi.service.component.annotations.Component;
import org.posterra.core.Words;
import org.posterra.core.json.JsonObject;
import org.posterra.model.data.Column;
import org.posterra.model.data.Table;
import org.posterra.model.formula.Arguments;
import org.posterra.model.formula.Expression;
import org.posterra.model.formula.Variables;
import org.posterra.model.term.AttributeSettings;
import org.posterra.model.term.Basis;
import org.posterra.model.term.Term;
import org.posterra.model.term.TermContext;
import org.posterra.model.term.TermType;
import org.posterra.numeric.sparse.SparseRows;
import org.posterra.terms.structure.ScaledTerm;
import org.posterra.terms.structure.Structure;

/**
 * {@code iid(column)}: an independent N(0, sigma^2) effect for each distinct value. A value not seen in fitting is predicted from that prior. With {@code by=}, an attribute that gathers the values into sets, each set has its own sigma. */
@Component(service = TermType.class)
public final class Iid implements AttributeSettings {
    private static final String NAME = "iid";

    @Override
    public String name() {
        return NAME;
    }

    @Override
    public boolean needsPlaces() {
        return false;
    }

    @Override
    public List<String> attributeSettings() {
        return List.of("by");
    }

    @Override
    public Term create(Expression.Call call, TermContext context) {
        Arguments arguments = new Arguments(call, 1, 1, "by");
        Expression variable = arguments.argument(0);
        List<String> levels = Variables.categories(variable, context.used())
                .levels(context.used().rows());
        if (levels.size() < 2) {
            throw arguments.fault("every feature is in the same group, so the term repeats the intercept. Remove it.");
        }
        Groups groups = new Groups(context.label(arguments), variable, levels, Optional.empty());
        if (arguments.variable("by").isPresent()) {
            return SeparateSigmas.of(groups, arguments, context);
        }
        return new ScaledTerm(
                groups,
                context.sigma(arguments),
                Structure.independent(levels.size()),
                SparseRows.empty(levels.size()));
    }

    @Override
    public Basis read(JsonObject json) {
        return new Groups(
                json.text("label"),
                Expression.parse(json.text("variable")),
                json.texts("levels"),
                json.find("sets")
                        .map(sets -> new Sets(
                                Expression.parse(sets.text("by")),
                                sets.texts("names"),
                                sets.packedDoubles("variances"))));
    }

    /** The sets that have a variance each. */
    record Sets(Expression by, List<String> names, double[] variances) {}

    record Groups(String label, Expression variable, List<String> levels, Optional<Sets> sets) implements Basis {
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
            return Stream.concat(Stream.of(variable), sets.map(Sets::by).stream())
                    .flatMap(part -> part.attributes().stream())
                    .distinct()
                    .toList();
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
            Optional<IntUnaryOperator> setCodes =
                    sets.map(known -> Variables.categories(known.by, table).codes(known.names));
            return (row, out) -> {
                int code = codes.applyAsInt(row);
                if (code == Column.MISSING) {
                    out.missing(missing);
                } else if (code == Column.UNKNOWN && setCodes.isPresent()) {
                    int set = setCodes.get().applyAsInt(row);
                    if (set < 0) {
                        out.missing(unseen + ", in a set that has no variance");
                    } else {
                        out.addVariance(sets.orElseThrow().variances[set], unseen);
                    }
                } else if (code == Column.UNKNOWN) {
                    out.addPriorVariance(1, unseen);
                } else {
                    out.add(code, 1);
                }
            };
        }

        @Override
        public JsonObject toJson() {
            JsonObject json = new JsonObject()
                    .put("label", label)
                    .put("variable", variable.text())
                    .put("levels", levels);
            sets.ifPresent(known -> json.put(
                    "sets",
                    new JsonObject()
                            .put("by", known.by.text())
                            .put("names", known.names)
                            .pack("variances", known.variances)));
            return json;
        }
    }
}
