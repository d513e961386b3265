package org.posterra.process.call;

import java.util.List;

/** One process. It keeps no state between calls. */
public interface Operation {
    /** The local name, such as {@code PredictSurface}. */
    String name();

    /** One line. */
    String title();

    String description();

    List<Port<?>> inputs();

    List<Port<?>> outputs();

    /** Reads the call's inputs and gives it the outputs. */
    void run(Call call);
}
