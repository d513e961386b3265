/** Regression of yes/no values on the values in neighbouring cells of a lattice: the term {@code lag} and its two estimators. */
@NullMarked
package org.posterra.lattice;

import org.jspecify.annotations.NullMarked;
