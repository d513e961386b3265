/** The variogram and indicator kriging. */
@NullMarked
package org.posterra.process.kriging;

import org.jspecify.annotations.NullMarked;
