package org.posterra.process;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.posterra.core.InputException;
import org.posterra.core.Words;
import org.posterra.model.formula.Expression;
import org.posterra.model.formula.Formula;
import org.posterra.process.areas.Neighbourhood;
import org.posterra.process.areas.Study;
import org.posterra.process.call.Call;

/** The formula of a call: the one written, or the standard one for a response. */
final class Formulas {
    private Formulas() {}

    static Optional<Formula> written(Call call) {
        boolean written = call.has(FitOperation.FORMULA);
        if (written == call.has(FitOperation.RESPONSE)) {
            throw new InputException("Give either --response, the attribute to map, or --formula"
                    + (written ? ", not both." : ", as in 'y ~ a + spde()'."));
        }
        if (written && call.has(FitOperation.EXPOSURE)) {
            throw new InputException("--exposure is for use with --response. In a formula, write offset(log("
                    + name(call.get(FitOperation.EXPOSURE)) + ")).");
        }
        for (String name : call.all(FitOperation.CATEGORICAL)) {
            if (written || !Scenarios.rasters(call).containsKey(name)) {
                throw new InputException(
                        "--categorical " + Words.quote(name) + " is for a --covariate raster when there is no"
                                + " formula. In a formula, write factor(" + name(name) + ").");
            }
        }
        return call.find(FitOperation.FORMULA).map(Formula::parse);
    }

    /** The response on any covariate rasters and exposure, with BYM2 for areas and a Matérn field for points. */
    static Formula standard(Call call, boolean areal) {
        List<String> terms = new ArrayList<>();
        for (String raster : Scenarios.rasters(call).keySet()) {
            terms.add(
                    call.all(FitOperation.CATEGORICAL).contains(raster)
                            ? "factor(" + name(raster) + ")"
                            : name(raster));
        }
        call.find(FitOperation.EXPOSURE).ifPresent(exposure -> terms.add("offset(log(" + name(exposure) + "))"));
        terms.add(
                areal || Neighbourhood.INPUTS.stream().anyMatch(call::has)
                        ? "bym2(" + call.find(Study.KEY).map(Formulas::name).orElse("") + ")"
                        : "spde(scales=auto)");
        return Formula.parse(name(call.get(FitOperation.RESPONSE)) + " ~ " + String.join(" + ", terms));
    }

    static String name(String attribute) {
        return new Expression.Name(attribute).text();
    }

    static List<Expression.Call> arealTerms(Call call, Formula formula) {
        return formula.latent().stream()
                .filter(term -> call.catalogue().termType(term.function()).needsAreas())
                .toList();
    }

    /** The one attribute that joins rows to areas, from the terms on areas and from {@code --key}. */
    static Optional<String> key(Call call, Optional<Formula> formula) {
        Set<String> keys = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
        call.find(Study.KEY).ifPresent(keys::add);
        for (Expression.Call term :
                formula.map(present -> arealTerms(call, present)).orElse(List.of())) {
            for (Expression argument : term.arguments()) {
                if (!(argument instanceof Expression.Name name)) {
                    throw new InputException(
                            "In the formula's " + term.text() + ", the key must be a plain attribute.");
                }
                keys.add(name.name());
            }
        }
        if (keys.size() > 1) {
            throw new InputException("A model has one set of areas, so one key, but these are given: "
                    + Words.list(keys) + ". Use iid() for other groupings.");
        }
        return keys.stream().findFirst();
    }
}
