package org.posterra.model.family;

import org.posterra.core.Internal;

/** A family for places with no value. Its rows are cells of the area searched, each with its number of events and its {@link Support}. */
@Internal
public interface OfEvents extends Family {}
