/** The families for times to an event. */
@NullMarked
package org.posterra.survival;

import org.jspecify.annotations.NullMarked;
