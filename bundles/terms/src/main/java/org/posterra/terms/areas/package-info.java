/** Effects on a neighbour graph. */
@NullMarked
package org.posterra.terms.areas;

import org.jspecify.annotations.NullMarked;
