package org.posterra.families;

import org.osgi.service.component.annotations.Component;
import org.posterra.model.family.Family;

/** The family {@code zipoisson}. It has no spread of its own, so it is never chosen unasked. */
@Component(service = Family.class)
public final class ZeroInflatedPoisson extends ZeroInflated {
    public ZeroInflatedPoisson() {
        super(new Poisson());
    }
}
