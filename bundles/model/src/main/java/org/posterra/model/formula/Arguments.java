package org.posterra.model.formula;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.TreeSet;
import org.posterra.core.InputException;
import org.posterra.core.Words;

/** The checked arguments and settings of one call in a formula. */
public final class Arguments {
    private final Expression.Call call;

    /** Refuses a call with too few or too many arguments, or with a setting that is not among {@code known}. */
    public Arguments(Expression.Call call, int fewest, int most, String... known) {
        this.call = call;
        String settings =
                known.length == 0 ? "It has no settings." : "Its settings are: " + String.join("=, ", known) + "=.";
        if (call.arguments().size() < fewest || call.arguments().size() > most) {
            String count = (fewest == most ? "" : fewest + " or ") + Words.count(most, "attribute");
            throw fault(call.function() + "() takes " + count + ". " + settings);
        }
        for (String setting : new TreeSet<>(call.settings().keySet())) {
            if (!List.of(known).contains(setting)) {
                throw fault("there is no setting " + Words.quote(setting) + "."
                        + Words.suggestion(setting, List.of(known)) + " " + settings);
            }
        }
    }

    /** The term's name with its arguments and without its settings: {@code rw1(age)}, or just {@code spde}. */
    public String label() {
        return call.arguments().isEmpty()
                ? call.function()
                : new Expression.Call(call.function(), call.arguments(), Map.of()).text();
    }

    public Expression argument(int index) {
        return call.arguments().get(index);
    }

    /** A setting that is an attribute or an expression of attributes. */
    public Optional<Expression> variable(String name) {
        return Optional.ofNullable(call.settings().get(name));
    }

    /** A setting that must be one of some words; by default the first. */
    public String choice(String name, String... allowed) {
        String word = word(name).orElse(allowed[0]).toLowerCase(Locale.ROOT);
        if (!List.of(allowed).contains(word)) {
            throw fault(name + " must be one of: " + Words.list(List.of(allowed)) + ".");
        }
        return word;
    }

    /** A setting that must be a number above zero. */
    public OptionalDouble positive(String name) {
        Expression value = call.settings().get(name);
        if (value == null) {
            return OptionalDouble.empty();
        }
        if (value instanceof Expression.Constant constant && constant.value() > 0) {
            return OptionalDouble.of(constant.value());
        }
        throw fault(name + " must be a number above zero.");
    }

    /** A setting that must be a whole number within limits. */
    public OptionalInt whole(String name, int least, int most) {
        OptionalDouble value = positive(name);
        if (value.isEmpty()) {
            return OptionalInt.empty();
        }
        int whole = (int) value.getAsDouble();
        if (whole != value.getAsDouble() || whole < least || whole > most) {
            throw fault(name + " must be a whole number from " + least + " to " + most + ".");
        }
        return OptionalInt.of(whole);
    }

    /** A setting that is a word, a number or quoted text. */
    public Optional<String> word(String name) {
        return Optional.ofNullable(call.settings().get(name))
                .map(value -> value instanceof Expression.Quoted quoted
                        ? quoted.value()
                        : value instanceof Expression.Name word ? word.name() : value.text());
    }

    public boolean flag(String name, boolean byDefault) {
        String word = word(name).orElse(Boolean.toString(byDefault)).toLowerCase(Locale.ROOT);
        if (!word.equals("true") && !word.equals("false")) {
            throw fault(name + " must be true or false.");
        }
        return word.equals("true");
    }

    /** An error about this call. */
    public InputException fault(String problem) {
        return new InputException("In the formula's " + call.text() + ": " + problem);
    }
}
