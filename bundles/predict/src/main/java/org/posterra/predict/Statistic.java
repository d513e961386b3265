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
    EXCEEDANCE;

    /** Those that a surface has. */
    public static final List<Statistic> MAPPED = List.of(MEAN, SD, Q025, Q975, EXCEEDANCE);

    /** The name of its attribute or raster. */
    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }
}
