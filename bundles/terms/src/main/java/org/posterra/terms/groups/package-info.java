/** Independent effects of groups. */
@NullMarked
package org.posterra.terms.groups;

import org.jspecify.annotations.NullMarked;
