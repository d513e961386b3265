/** Between GeoTools features and coverages, and plain tables and grids. */
@NullMarked
package org.posterra.process.layer;

import org.jspecify.annotations.NullMarked;
