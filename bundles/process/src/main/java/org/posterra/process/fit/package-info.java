/** Fitting a model to a layer. */
@NullMarked
package org.posterra.process.fit;

import org.jspecify.annotations.NullMarked;
