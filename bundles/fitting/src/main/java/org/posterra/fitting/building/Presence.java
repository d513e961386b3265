package org.posterra.fitting.building;

import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.posterra.core.InputException;
import org.posterra.core.Words;
import org.posterra.model.ModelRequest;
import org.posterra.model.family.TwoPart;
import org.posterra.model.formula.Expression;
import org.posterra.model.formula.Formula;

/** The model of whether a value is above zero, for a family in two parts. */
final class Presence {
    private Presence() {}

    /** It has the main formula's terms or some of them, no offset, and the priors that are set under its prefix. */
    static ModelRequest of(ModelRequest main, TwoPart family) {
        Formula whole = main.formula();
        Map<String, String> options = new HashMap<>(main.options());
        String terms = Objects.requireNonNullElseGet(options.remove(TwoPart.FORMULA), () -> terms(whole));
        Formula formula = Formula.parse("I(" + whole.response().text() + " > 0) ~ " + terms.replaceFirst("^\\s*~", ""));
        if (!whole.products().containsAll(formula.products())
                || !whole.latent().containsAll(formula.latent())
                || !formula.offsets().isEmpty()) {
            throw new InputException("--" + Words.hyphenate(TwoPart.FORMULA)
                    + " can have only terms of the main formula, written as they are there, and no offset. Those are: "
                    + terms(whole) + ".");
        }
        return new ModelRequest(
                formula,
                Optional.of(family.presence().name()),
                Optional.empty(),
                Optional.empty(),
                main.priors().stream()
                        .map(String::strip)
                        .filter(prior -> prior.startsWith(TwoPart.PREFIX))
                        .map(prior -> prior.substring(TwoPart.PREFIX.length()))
                        .toList(),
                main.boundary(),
                main.areas(),
                options);
    }

    private static String terms(Formula formula) {
        return Stream.of(
                                Stream.of("1"),
                                formula.products().stream()
                                        .map(product -> product.stream()
                                                .map(Expression::text)
                                                .collect(Collectors.joining(":"))),
                                formula.latent().stream().map(Expression::text))
                        .flatMap(part -> part)
                        .collect(Collectors.joining(" + "))
                + (formula.intercept() ? "" : " - 1");
    }
}
