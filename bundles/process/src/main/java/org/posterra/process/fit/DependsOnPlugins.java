package org.posterra.process.fit;

import java.util.List;
import org.posterra.model.Catalogue;
import org.posterra.process.call.Operation;
import org.posterra.process.call.Port;

/** A process whose inputs follow from what is installed. */
public interface DependsOnPlugins extends Operation {
    @Override
    List<Port<?>> inputs(Catalogue installed);

    @Override
    default List<Port<?>> inputs() {
        return inputs(Catalogue.EMPTY);
    }
}
