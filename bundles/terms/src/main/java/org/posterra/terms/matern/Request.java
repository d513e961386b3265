package org.posterra.terms.matern;

import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import org.posterra.model.coding.RandomSlope;
import org.posterra.model.formula.Arguments;
import org.posterra.model.formula.Expression;
import org.posterra.space.meshing.MeshPlanner;
import org.posterra.terms.structure.Dynamics;

/** The settings of a call of {@code spde}. */
record Request(
        Arguments arguments,
        Scales scales,
        OptionalInt nodes,
        OptionalDouble maxEdge,
        Optional<Expression> time,
        Dynamics dynamics) {
    static final String TIME = "time";

    enum Scales {
        ONE,
        TWO,
        AUTO
    }

    static Request of(Expression.Call call) {
        Map<String, Expression> settings = new HashMap<>(call.settings());
        // A slope is refused later, with its reason.
        settings.remove(RandomSlope.SETTING);
        Arguments arguments = new Arguments(
                new Expression.Call(call.function(), call.arguments(), settings),
                0,
                0,
                "scales",
                "nodes",
                "maxEdge",
                TIME,
                "dynamics",
                "step");
        Scales scales =
                switch (arguments.choice("scales", "1", "2", "auto")) {
                    case "1" -> Scales.ONE;
                    case "2" -> Scales.TWO;
                    default -> Scales.AUTO;
                };
        Optional<Expression> time = arguments.variable(TIME);
        if (time.isEmpty() && (settings.containsKey("dynamics") || settings.containsKey("step"))) {
            throw arguments.fault("dynamics and step are for a field with a time=.");
        }
        if (time.isPresent() && scales != Scales.ONE) {
            throw arguments.fault(
                    "a field with a time= has one scale. For a second, add a lasting field, spde(), beside it.");
        }
        return new Request(
                arguments,
                scales,
                arguments.whole("nodes", MeshPlanner.FEWEST_NODES, MeshPlanner.MOST_NODES),
                arguments.positive("maxEdge"),
                time,
                Dynamics.valueOf(
                        arguments.choice("dynamics", "ar1", "iid", "rw").toUpperCase(Locale.ROOT)));
    }

    boolean setsMesh() {
        return nodes.isPresent() || maxEdge.isPresent();
    }
}
