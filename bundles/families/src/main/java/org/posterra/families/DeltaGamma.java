package org.posterra.families;

import org.osgi.service.component.annotations.Component;
import org.posterra.model.family.Family;
import org.posterra.model.family.Response;

/** The family {@code delta-gamma}. */
@Component(service = Family.class)
public final class DeltaGamma extends AboveZero {
    public DeltaGamma() {
        super("delta-", new GammaAmount());
    }

    @Override
    public int suitability(Response response) {
        return Zeros.areMany(response) && !response.isCountsUpTo(Double.POSITIVE_INFINITY) ? Zeros.SUITABILITY : 0;
    }
}
