package org.posterra.process;

import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.posterra.core.InputException;
import org.posterra.core.Plugins;
import org.posterra.core.Words;
import org.posterra.model.Catalogue;
import org.posterra.process.call.Operation;
import org.posterra.process.call.Port;
import org.posterra.process.tiles.Transformation;

/** The plug-ins that are there at one moment. It refuses a name that two of them have. */
record Installed(Catalogue catalogue, List<Operation> operations) {
    Installed {
        operations = Plugins.byName("process", operations, Operation::name, List.of()).stream()
                .sorted(Comparator.comparingInt(Operation::rank).reversed())
                .map(Transformation::ifTiled)
                .toList();
    }

    static Installed fromClassPath() {
        return new Installed(Catalogue.fromClassPath(), Plugins.load(Operation.class));
    }

    /** Refuses a plug-in's option that has the name of one of a process's own inputs. */
    List<Port<?>> inputsOf(Operation operation) {
        List<Port<?>> inputs = operation.inputs(catalogue);
        Set<String> names = new HashSet<>();
        for (Port<?> input : inputs) {
            if (!names.add(input.name())) {
                throw new InputException(
                        "The option name " + Words.quote(input.name()) + " is taken: the process " + operation.name()
                                + " has an input of that name. Remove the jar of the plug-in that declares it, or rename the option. "
                                + input.description());
            }
        }
        return inputs;
    }
}
