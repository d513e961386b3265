package org.posterra.families;

import org.osgi.service.component.annotations.Component;
import org.posterra.model.family.Family;
import org.posterra.model.family.Response;

/** The family {@code delta-lognormal}. Where there is any, exp(eta) is the median. */
@Component(service = Family.class)
public final class DeltaLogNormal extends AboveZero {
    public DeltaLogNormal() {
        super("delta-", new LogNormal());
    }

    @Override
    public int suitability(Response response) {
        return Zeros.areMany(response) && !response.isCountsUpTo(Double.POSITIVE_INFINITY) ? Zeros.SUITABILITY : 0;
    }
}
