/** The processes that test data and models. */
@NullMarked
package org.posterra.process.assessment;

import org.jspecify.annotations.NullMarked;
