/** The inputs that several processes share, and the typed requests that are read from them. */
@NullMarked
package org.posterra.process.inputs;

import org.jspecify.annotations.NullMarked;
