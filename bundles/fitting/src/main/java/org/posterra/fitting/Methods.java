package org.posterra.fitting;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.posterra.core.InputException;
import org.posterra.core.Words;
import org.posterra.model.Catalogue;
import org.posterra.model.Estimator;
import org.posterra.model.Model;
import org.posterra.model.ModelRequest;
import org.posterra.model.family.Family;
import org.posterra.model.settings.Setting;

/** Which estimator fits a model: the one that was named, or else the best that accepts it. */
record Methods(Catalogue catalogue, Optional<Estimator> named) {
    /** If none accepts the model it is the highest, to give its reason. */
    private Estimator candidate(Model model) {
        return named.or(() -> catalogue.estimators().stream()
                        .max(Comparator.<Estimator, Boolean>comparing(
                                        estimator -> refusal(estimator, model).isEmpty())
                                .thenComparingInt(Estimator::rank)))
                .orElseThrow(
                        () -> new InputException("No method is installed. Install or start an estimator's bundle."));
    }

    boolean canFit(Model model) {
        return refusal(candidate(model), model).isEmpty();
    }

    /** Refuses a model, an option or a prior that does not go with the estimator. */
    Estimator choose(Model model, ModelRequest request) {
        Estimator estimator = candidate(model);
        refusal(estimator, model).ifPresent(reason -> {
            List<String> able = catalogue.estimators().stream()
                    .filter(other -> refusal(other, model).isEmpty())
                    .map(Estimator::name)
                    .toList();
            throw new InputException("The method " + estimator.name() + " cannot fit this model: " + reason
                    + (able.isEmpty() ? "" : " These can: " + Words.list(able) + "."));
        });
        new TreeMap<>(request.options()).forEach((option, value) -> check(option, value, estimator, model.family()));
        if (!estimator.isBayesian() && !request.priors().isEmpty()) {
            throw new InputException("The method " + estimator.name()
                    + " uses no priors. Leave out --prior, or name a Bayesian --method.");
        }
        return estimator;
    }

    private static void check(String option, String value, Estimator estimator, Family family) {
        String flag = "--" + Words.hyphenate(option);
        if (!option.equals(ModelRequest.SEED)
                && !estimator.options().contains(option)
                && !family.options().contains(option)) {
            throw new InputException(flag + " has no meaning for the method " + estimator.name() + " or the family "
                    + family.name() + ". Leave it out, or name another --method or --family.");
        }
        Stream.of(estimator, family)
                .flatMap(plugIn -> Setting.declaredBy(plugIn).stream())
                .filter(setting -> setting.name().equals(option)
                        && !setting.choices().isEmpty()
                        && !setting.choices().contains(value))
                .forEach(setting -> {
                    throw new InputException(flag + " cannot be " + Words.quote(value) + " here. Use one of: "
                            + Words.list(setting.choices()) + ".");
                });
    }

    /** Why an estimator cannot fit a model, by its own account or by that of a term. */
    private static Optional<String> refusal(Estimator estimator, Model model) {
        return model.terms().stream()
                .filter(term -> !term.methods().isEmpty() && !term.methods().contains(estimator.name()))
                .map(term -> term.basis().label() + " needs --method " + String.join(" or ", term.methods()) + ".")
                .findFirst()
                .or(() -> estimator.refusal(model));
    }
}
