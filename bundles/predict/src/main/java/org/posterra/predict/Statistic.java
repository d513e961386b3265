package org.posterra.predict;

import java.util.List;
import java.util.Locale;

/** The summaries of one prediction, in the order of their columns. */
public enum Statistic {
    ETA_MEAN,
    ETA_SD,
    MEAN,
    SD,
    Q025,
    Q975,
    /** The probability that the quantity is above the threshold. */
    EXCEEDANCE,
    /** The 95% limits of a new observation, on the scale of the mean, and the probability that it is above the threshold. */
    OBS_Q025,
    OBS_Q975,
    OBS_EXC,
    /** For a family with a part for zeros: the probability that a new observation is above zero. */
    PRESENCE;

    /** Those of the quantity itself, which every prediction has. */
    public static final List<Statistic> OF_QUANTITY = List.of(ETA_MEAN, ETA_SD, MEAN, SD, Q025, Q975, EXCEEDANCE);

    /** Those of a new observation. */
    public static final List<Statistic> OF_OBSERVATION = List.of(OBS_Q025, OBS_Q975, OBS_EXC);

    /** Those that a surface can have. */
    public static final List<Statistic> MAPPED =
            List.of(MEAN, SD, Q025, Q975, EXCEEDANCE, OBS_Q025, OBS_Q975, OBS_EXC, PRESENCE);

    /** The name of its attribute or raster. */
    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }
}
