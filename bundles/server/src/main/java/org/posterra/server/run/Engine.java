package org.posterra.server.run;

import java.io.IOException;
import java.nio.file.Path;
import org.posterra.server.catalogue.Offerings;
import org.posterra.server.order.Order;

/** Runs one job at a time. */
public interface Engine {
    /** Reads the inputs in the job's folder, and leaves the outputs there. */
    Outcome run(Order order, Path folder, Monitor monitor) throws IOException;

    /** Gives back what it holds. It can still run another job. */
    default void rest() {}

    /** An engine in this JVM. It shares the heap, and a process stops only when it next looks. */
    static Engine local(Offerings offerings) {
        return (order, folder, monitor) -> Execution.run(offerings, order, folder, monitor);
    }
}
