/** Quick fits that choose what the user left to the data. */
@NullMarked
package org.posterra.fitting.pilot;

import org.jspecify.annotations.NullMarked;
