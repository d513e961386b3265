/** Sparse matrices: the rows of a design, and the symmetric precision of a term. */
@Export
@Version("1.1.0")
@NullMarked
package org.posterra.numeric.sparse;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
