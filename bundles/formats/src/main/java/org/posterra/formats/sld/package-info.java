/** Styled Layer Descriptors, version 1.0. */
@NullMarked
package org.posterra.formats.sld;

import org.jspecify.annotations.NullMarked;
