package org.posterra.families;

import org.osgi.service.component.annotations.Component;
import org.posterra.model.family.Family;
import org.posterra.model.family.Response;

/** The family {@code zinegbinomial}. */
@Component(service = Family.class)
public final class ZeroInflatedNegativeBinomial extends ZeroInflated {
    public ZeroInflatedNegativeBinomial() {
        super(new NegativeBinomial());
    }

    @Override
    public int suitability(Response response) {
        return Zeros.areInExcess(response) ? Zeros.SUITABILITY : 0;
    }
}
