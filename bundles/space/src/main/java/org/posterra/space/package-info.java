/** Places, polygons, neighbour graphs and meshes, in the working frame. */
@Export
@Version("1.1.0")
@NullMarked
package org.posterra.space;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
