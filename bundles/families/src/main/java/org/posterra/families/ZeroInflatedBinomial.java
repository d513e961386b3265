package org.posterra.families;

import org.osgi.service.component.annotations.Component;
import org.posterra.model.family.Family;
import org.posterra.model.family.Response;

/** The family {@code zibinomial}. */
@Component(service = Family.class)
public final class ZeroInflatedBinomial extends ZeroInflated {
    public ZeroInflatedBinomial() {
        super(new Binomial());
    }

    @Override
    public int suitability(Response response) {
        return response.trialsName().isPresent() && Zeros.areInExcess(response) ? Zeros.SUITABILITY : 0;
    }
}
