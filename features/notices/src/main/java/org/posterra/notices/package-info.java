/** Third-party notices, from what an archive holds and what each library says of itself. */
@NullMarked
package org.posterra.notices;

import org.jspecify.annotations.NullMarked;
