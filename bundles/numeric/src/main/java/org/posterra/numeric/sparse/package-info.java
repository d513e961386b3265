/**
 * Sparse algebra for Gaussian Markov random fields. Arrays are large, so they are shared and not copied: a caller must
 * not change one that it has passed in or been given.
 */
@Export(attribute = "x-internal:=true")
@Version("0.1.0")
@NullMarked
package org.posterra.numeric.sparse;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
