/** The families that come with Posterra. */
@NullMarked
package org.posterra.model.family.standard;

import org.jspecify.annotations.NullMarked;
