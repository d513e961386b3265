/** Signs that a fit should not be taken at face value. */
@NullMarked
package org.posterra.fitting.checks;

import org.jspecify.annotations.NullMarked;
