package org.posterra.terms.areas;

import java.util.List;
import org.osgi.service.component.annotations.Component;
import org.posterra.core.Words;
import org.posterra.core.json.JsonObject;
import org.posterra.model.data.Areas;
import org.posterra.model.formula.Arguments;
import org.posterra.model.formula.Expression;
import org.posterra.model.formula.Variables;
import org.posterra.model.prior.Hyperparameter;
import org.posterra.model.prior.Priors;
import org.posterra.model.term.AttributeSettings;
import org.posterra.model.term.Basis;
import org.posterra.model.term.Term;
import org.posterra.model.term.TermContext;
import org.posterra.model.term.TermType;

/**
 * {@code mcar(key, by=, alpha=, mainEffect=, scale=)}: an effect of each area on each type, such as a kind of cancer,
 * with covariance (D - alpha W)^-1 times L between types (Gelfand and Vounatsou 2003). {@code mainEffect=true} adds an
 * effect of each type alone, with the same L (Diva, Banerjee and Dey 2007). Alpha is {@code common},
 * {@code intrinsic} (one) or {@code each} type's own.
 */
@Component(service = TermType.class)
public final class Mcar extends ArealTerm.Type implements AttributeSettings {
    private static final int MOST_TYPES = 6;

    @Override
    public String name() {
        return "mcar";
    }

    @Override
    public Term create(Expression.Call call, TermContext context) {
        Arguments arguments = new Arguments(call, 0, 1, "by", "alpha", "mainEffect", "scale");
        Expression by = arguments
                .variable("by")
                .orElseThrow(
                        () -> arguments.fault("it needs the attribute that tells the types apart, as in by=cancer."));
        List<String> types =
                Variables.categories(by, context.used()).levels(context.used().rows());
        if (types.size() < 2 || types.size() > MOST_TYPES) {
            throw arguments.fault(Words.quote(by.text()) + " has " + Words.count(types.size(), "value")
                    + ", and there must be 2 to " + MOST_TYPES + ". For one, use car() or besag().");
        }
        Areas areas = ArealTerm.areas(arguments, context);
        TypedAreas basis = new TypedAreas(
                new AreaBasis(
                        name(), context.label(arguments), areas.key(), areas.names(), areas.shapes(), List.of("")),
                by,
                types,
                arguments.flag("mainEffect", false));
        Priors.Matrix matrix = context.priors().covariance(basis.label() + ".cov", types.size(), context.spread());
        String alpha = arguments.choice("alpha", "common", "intrinsic", "each");
        if (arguments.word("scale").isPresent() && !alpha.equals("intrinsic")) {
            throw arguments.fault("scale is for alpha=intrinsic.");
        }
        if (alpha.equals("intrinsic")) {
            return MultivariateCar.intrinsic(areas, basis, matrix, arguments.flag("scale", true));
        }
        Hyperparameter share = context.priors().bounded(basis.label() + ".alpha", Hyperparameter.Scale.SHARE, 0.5);
        if (alpha.equals("common")) {
            return MultivariateCar.proper(areas, basis, matrix, share);
        }
        if (areas.graph().size() > SeparateAlphas.MOST_AREAS) {
            throw arguments.fault("alpha=each needs dense matrices, and serves at most " + SeparateAlphas.MOST_AREAS
                    + " areas. Use alpha=common.");
        }
        return new SeparateAlphas(
                areas,
                basis,
                matrix,
                types.stream()
                        .map(type -> share.named(share.name() + "[" + type + "]"))
                        .toList());
    }

    @Override
    public Basis read(JsonObject json) {
        return new TypedAreas(
                AreaBasis.fromJson(json),
                Expression.parse(json.text("by")),
                json.texts("types"),
                json.flag("mainEffect"));
    }

    @Override
    public List<String> attributeSettings() {
        return List.of("by");
    }
}
