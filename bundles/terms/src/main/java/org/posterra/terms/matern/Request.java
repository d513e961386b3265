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
import org.posterra.model.term.Global;
import org.posterra.model.term.TermContext;
import org.posterra.space.meshing.MeshPlanner;
import org.posterra.terms.structure.Dynamics;

/** The settings of a call of {@code spde}. */
record Request(
        Arguments arguments,
        Scales scales,
        OptionalInt nodes,
        OptionalDouble maxEdge,
        Optional<Expression> time,
        Dynamics dynamics,
        boolean anisotropic,
        boolean barrier,
        Global.Wish globe) {
    static final String TIME = "time";
    static final String ANISOTROPIC = "anisotropic";
    static final String BARRIER = "barrier";
    static final String SPHERE = "sphere";

    enum Scales {
        ONE,
        TWO,
        AUTO
    }

    static Request of(Expression.Call call) {
        Map<String, Expression> settings = new HashMap<>(call.settings());
        if (settings.remove(RandomSlope.SETTING) != null) {
            settings.remove(RandomSlope.CENTRE);
        }
        Arguments arguments = new Arguments(
                new Expression.Call(call.function(), call.arguments(), settings),
                0,
                0,
                "scales",
                "nodes",
                "maxEdge",
                TIME,
                "dynamics",
                "step",
                ANISOTROPIC,
                BARRIER,
                SPHERE,
                RandomSlope.SETTING);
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
        if (scales == Scales.AUTO && call.settings().containsKey(RandomSlope.SETTING)) {
            throw arguments.fault("a slope cannot have scales=auto. Give it 1 or 2.");
        }
        boolean anisotropic = arguments.flag(ANISOTROPIC, false);
        boolean barrier = arguments.flag(BARRIER, false);
        boolean sphere = arguments.flag(SPHERE, false);
        if (sphere && (anisotropic || barrier)) {
            throw arguments.fault("a field on the sphere cannot have " + (barrier ? BARRIER : ANISOTROPIC)
                    + "=true. Leave one out, or fit a region that a projection serves.");
        }
        boolean plane = anisotropic || barrier || settings.containsKey(SPHERE);
        return new Request(
                arguments,
                scales,
                arguments.whole("nodes", MeshPlanner.FEWEST_NODES, MeshPlanner.MOST_NODES),
                arguments.positive("maxEdge"),
                time,
                Dynamics.valueOf(
                        arguments.choice("dynamics", "ar1", "iid", "rw").toUpperCase(Locale.ROOT)),
                anisotropic,
                barrier,
                sphere ? Global.Wish.ALWAYS : plane ? Global.Wish.NEVER : Global.Wish.IF_WIDE);
    }

    /** Refuses what the data cannot give. */
    void check(TermContext context) {
        if (barrier && context.boundary().isEmpty()) {
            throw arguments.fault(
                    "a barrier needs a --boundary: polygons of the water, or of wherever the field runs. All outside them is the barrier.");
        }
        if (globe == Global.Wish.ALWAYS && !context.all().isOnGlobe()) {
            throw arguments.fault("sphere=true needs a layer with a CRS on the earth, such as EPSG:4326.");
        }
    }

    /** Whether the default fit is to look for a direction. */
    boolean leavesDirectionOpen() {
        return scales == Scales.AUTO && !barrier && arguments.word(ANISOTROPIC).isEmpty();
    }

    boolean setsMesh() {
        return nodes.isPresent() || maxEdge.isPresent();
    }
}
