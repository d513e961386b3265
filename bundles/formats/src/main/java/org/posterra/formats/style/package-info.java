/** A style fitted to a layer's values, and its two spellings: SLD 1.0 and QGIS's QML. */
@NullMarked
package org.posterra.formats.style;

import org.jspecify.annotations.NullMarked;
