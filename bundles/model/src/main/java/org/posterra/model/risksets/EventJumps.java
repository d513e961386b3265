package org.posterra.model.risksets;

import org.posterra.model.family.Observations;

/** Observations whose baseline has a free jump at each event time, so that it can be profiled out. */
public interface EventJumps extends Observations {
    RiskSets sets();

    /** The logarithms of the cumulative hazard that maximise the likelihood, for so many events at each time. */
    double[] levels(double[] events, double[] eta);
}
