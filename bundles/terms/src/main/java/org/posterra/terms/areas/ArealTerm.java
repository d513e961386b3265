package org.posterra.terms.areas;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.posterra.core.Words;
import org.posterra.core.json.JsonObject;
import org.posterra.model.data.Areas;
import org.posterra.model.data.Periods;
import org.posterra.model.data.Table;
import org.posterra.model.formula.Arguments;
import org.posterra.model.formula.Expression;
import org.posterra.model.prior.Hyperparameter;
import org.posterra.model.term.Basis;
import org.posterra.model.term.Term;
import org.posterra.model.term.TermContext;
import org.posterra.model.term.TermType;
import org.posterra.space.Graph;

/** What the terms on a neighbour graph share. */
abstract class ArealTerm implements Term {
    final Areas areas;
    final Graph graph;
    private final Basis basis;
    private final List<Hyperparameter> hyperparameters;

    /** The hyperparameters are sigma, then a share between 0 and 1 if it has a name. */
    ArealTerm(String type, Arguments arguments, TermContext context, List<String> layers, Optional<String> share) {
        this(
                type,
                arguments,
                context,
                layers,
                share,
                name -> context.priors().bounded(name, Hyperparameter.Scale.SHARE, 0.5));
    }

    /** The same, with the share made from its full name. */
    ArealTerm(
            String type,
            Arguments arguments,
            TermContext context,
            List<String> layers,
            Optional<String> share,
            Function<String, Hyperparameter> maker) {
        areas = areas(arguments, context);
        graph = areas.graph();
        String label = context.label(arguments);
        basis = AreaBasis.of(type, label, areas, layers);
        hyperparameters = Stream.concat(
                        Stream.of(context.sigma(arguments).alsoAs(label + ".variance", sigma -> sigma * sigma)),
                        share.stream().map(name -> maker.apply(label + "." + name)))
                .toList();
    }

    ArealTerm(Areas areas, Basis basis, List<Hyperparameter> hyperparameters) {
        this.areas = areas;
        this.graph = areas.graph();
        this.basis = basis;
        this.hyperparameters = hyperparameters;
    }

    static Areas areas(Arguments arguments, TermContext context) {
        return context.areas().orElseThrow(() -> arguments.fault("it needs areas. Give a polygon layer, or --areas."));
    }

    /** Refuses data in which each row is an area of its own, as it is if a repeated polygon has no key. */
    static Periods periods(Expression time, Arguments arguments, TermContext context) {
        Periods periods = context.periods(time, arguments);
        Table used = context.used();
        if (used.areas()
                .filter(area ->
                        IntStream.range(0, used.rows()).map(area).distinct().count() == used.rows())
                .isPresent()) {
            throw arguments.fault(
                    "no area has rows at two times. Name the attribute that says which area a row belongs to.");
        }
        return periods;
    }

    @Override
    public Basis basis() {
        return basis;
    }

    @Override
    public List<Hyperparameter> hyperparameters() {
        return hyperparameters;
    }

    @Override
    public List<String> warnings(double[] theta) {
        List<String> warnings = new ArrayList<>();
        if (!areas.islands().isEmpty()) {
            warnings.add("Areas with no neighbour get an independent effect: " + Words.list(areas.islands()) + " ("
                    + areas.islands().size()
                    + " in all). If they should touch others, close the gaps with --snap, or give a --graph.");
        }
        if (graph.groups().size() > 1) {
            warnings.add("The areas fall into " + graph.groups().size()
                    + " separate groups, which are smoothed apart. A difference in"
                    + " level between the groups needs a covariate of its own.");
        }
        return warnings;
    }

    @Override
    public void describe(JsonObject summary) {
        summary.put("graph", areas.describe());
    }

    /** The types of these terms. */
    abstract static class Type implements TermType {
        @Override
        public boolean needsAreas() {
            return true;
        }

        @Override
        public Basis read(JsonObject json) {
            return json.has("periods") ? AreaTimeBasis.fromJson(json) : AreaBasis.fromJson(json);
        }
    }
}
