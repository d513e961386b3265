package org.posterra.families;

import org.osgi.service.component.annotations.Component;
import org.posterra.model.family.Family;

/** The family {@code hurdle-poisson}. It has no spread of its own, so it is never chosen unasked. */
@Component(service = Family.class)
public final class HurdlePoisson extends Hurdle {
    public HurdlePoisson() {
        super(new Poisson());
    }
}
