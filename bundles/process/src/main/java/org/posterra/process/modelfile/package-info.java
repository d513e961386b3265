/** The model file, and the layers to which one is applied. */
@NullMarked
package org.posterra.process.modelfile;

import org.jspecify.annotations.NullMarked;
