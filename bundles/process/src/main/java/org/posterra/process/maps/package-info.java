/** Predicted surfaces, with their words, colours and figures. */
@NullMarked
package org.posterra.process.maps;

import org.jspecify.annotations.NullMarked;
