/** The term {@code spde}: a Matérn field, held at the data's sites or on a mesh. */
@NullMarked
package org.posterra.terms.matern;

import org.jspecify.annotations.NullMarked;
