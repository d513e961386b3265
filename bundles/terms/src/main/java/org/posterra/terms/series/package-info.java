/** Effects along one ordered attribute. */
@NullMarked
package org.posterra.terms.series;

import org.jspecify.annotations.NullMarked;
