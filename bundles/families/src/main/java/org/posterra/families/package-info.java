/** The families for counts, shares and measurements. */
@NullMarked
package org.posterra.families;

import org.jspecify.annotations.NullMarked;
