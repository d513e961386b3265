package org.posterra.model;

import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import org.posterra.core.InputException;
import org.posterra.core.Words;
import org.posterra.model.data.Column;

/** The user's settings for an estimator, by the names of their process inputs. */
public record Options(Map<String, String> texts) {
    public long seed() {
        return ModelRequest.seed(texts);
    }

    public Optional<String> word(String name) {
        return Optional.ofNullable(texts.get(name));
    }

    /** False unless it was set to true. */
    public boolean flag(String name) {
        return word(name).filter(Boolean::parseBoolean).isPresent();
    }

    /** NaN if the text is not a number. */
    public OptionalDouble number(String name) {
        return word(name).stream().mapToDouble(Column::parse).findFirst();
    }

    /** A setting that must be a number above zero. */
    public OptionalDouble positive(String name) {
        OptionalDouble value = number(name);
        if (!(value.orElse(1) > 0)) {
            throw new InputException("--" + Words.hyphenate(name) + " must be above zero.");
        }
        return value;
    }

    /** A setting that must be a whole number within limits. */
    public OptionalInt whole(String name, int least, int most) {
        OptionalDouble value = positive(name);
        if (value.orElse(least) < least || value.orElse(least) > most) {
            throw new InputException("--" + Words.hyphenate(name) + " must be from " + least + " to " + most + ".");
        }
        return value.stream().mapToInt(number -> (int) number).findFirst();
    }
}
