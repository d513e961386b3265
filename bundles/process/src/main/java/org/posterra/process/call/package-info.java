/** Descriptions of inputs and outputs, and one call of a process. */
@NullMarked
package org.posterra.process.call;

import org.jspecify.annotations.NullMarked;
