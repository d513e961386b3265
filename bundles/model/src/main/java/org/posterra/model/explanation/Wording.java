package org.posterra.model.explanation;

import org.osgi.annotation.versioning.ProviderType;

/** Numbers as one report writes them. */
@ProviderType
public interface Wording {
    String number(double value);

    String interval(double low, double high);

    /** A length in the working frame, with its unit. */
    String distance(double length);

    /** The sentence on how much location matters, for a spatial effect of this standard deviation. */
    String spatialSize(double sigma);
}
