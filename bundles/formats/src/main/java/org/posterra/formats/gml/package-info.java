/** Feature collections in GML 2 and 3, as a WFS returns them. */
@NullMarked
package org.posterra.formats.gml;

import org.jspecify.annotations.NullMarked;
