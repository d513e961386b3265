package org.posterra.terms.matern;

import org.locationtech.jts.geom.Geometry;
import java.util.function.Supplier;

/** What a field is called, and the area in which it is mapped. */
record Scope(String label, Supplier<Geometry> studyArea) {}
