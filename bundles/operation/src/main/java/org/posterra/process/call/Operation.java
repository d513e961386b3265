package org.posterra.process.call;

import java.util.List;
import org.posterra.model.Catalogue;

/**
 * One process. Provide one as a Declarative Service and in {@code META-INF/services}; it is then a GeoTools process in the
 * namespace {@code posterra}, a command, and a process of the server. It keeps no state between calls.
 */
public interface Operation {
    /** The local name, such as {@code PredictSurface}. */
    String name();

    /** One line. */
    String title();

    String description();

    List<Port<?>> inputs();

    /** The inputs, for a process whose choices or options depend on what is installed. */
    default List<Port<?>> inputs(Catalogue installed) {
        return inputs();
    }

    List<Port<?>> outputs();

    /** Processes are listed from the highest rank down, and then by name. */
    default int rank() {
        return 0;
    }

    /** Reads the call's inputs and gives it the outputs. */
    void run(Call call);
}
