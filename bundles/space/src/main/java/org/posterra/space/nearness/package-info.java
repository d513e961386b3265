/** Which places and polygons are near each other: indexes, neighbour rules and lattices. */
@Export(attribute = "x-internal:=true")
@Version("0.1.0")
@NullMarked
package org.posterra.space.nearness;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
