package org.posterra.terms.matern;

import java.util.function.Supplier;
import org.locationtech.jts.geom.Geometry;

/** What a field is called, and the area in which it is mapped. */
record Scope(String label, Supplier<Geometry> studyArea) {}
