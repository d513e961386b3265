package org.posterra.model.prior;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.posterra.core.InputException;
import org.posterra.core.Words;
import org.posterra.model.data.Column;
import org.posterra.numeric.Roots;

/** The values of parameters to simulate with, by their names in a summary. */
public final class Truth {
    private final Map<String, Double> given = new LinkedHashMap<>();
    private final Set<String> asked = new LinkedHashSet<>();
    private final List<String> missing = new ArrayList<>();

    /** Reads settings such as {@code spde.range=5000}. */
    public Truth(List<String> settings) {
        for (String setting : settings) {
            int equals = setting.lastIndexOf('=');
            double value = Column.parse(setting.substring(equals + 1).strip());
            if (equals < 1
                    || !Double.isFinite(value)
                    || given.put(setting.substring(0, equals).strip(), value) != null) {
                throw new InputException("The --parameter " + Words.quote(setting)
                        + " is repeated, or is not NAME=NUMBER, as in 'spde.range=5000'.");
            }
        }
    }

    private Optional<Double> find(String name) {
        asked.add(name);
        return Optional.ofNullable(given.get(name));
    }

    /** A parameter that is not given is noted, for {@link #check}, and has a harmless value until then. */
    public double value(String name, double harmless) {
        return find(name).orElseGet(() -> {
            missing.add(name);
            return harmless;
        });
    }

    /** From the parameter's own name, or any other under which it is reported. */
    public double internal(Hyperparameter parameter) {
        Hyperparameter.Scale scale = parameter.scale();
        double internal = parameter.derived().entrySet().stream()
                .flatMap(other -> find(other.getKey())
                        .map(value -> value > 0
                                ? Roots.increasing(
                                        t -> other.getValue().applyAsDouble(scale.natural(t)), value, -200, 200)
                                : Double.NaN)
                        .stream())
                .findFirst()
                .orElseGet(() -> scale.internal(value(parameter.name(), scale.natural(parameter.start()))));
        if (!Double.isFinite(internal)) {
            throw new InputException("The --parameter " + Words.quote(parameter.name()) + " must be "
                    + (scale == Hyperparameter.Scale.LOG ? "above zero." : "strictly between its limits."));
        }
        return internal;
    }

    /** Refuses a parameter that the model does not have, and one that it needs and was not given. */
    public void check() {
        given.keySet().stream()
                .filter(name -> !asked.contains(name))
                .findFirst()
                .ifPresent(name -> {
                    throw new InputException("The --parameter " + Words.quote(name)
                            + " is not in this model, or is given under two names." + Words.suggestion(name, asked)
                            + " It has: " + Words.list(asked) + ".");
                });
        if (!missing.isEmpty()) {
            throw new InputException(
                    "Give a value with --parameter NAME=VALUE for each of: " + Words.list(missing) + ".");
        }
    }
}
