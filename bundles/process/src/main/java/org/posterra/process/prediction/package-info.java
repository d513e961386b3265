/** The processes that predict from a model. */
@NullMarked
package org.posterra.process.prediction;

import org.jspecify.annotations.NullMarked;
