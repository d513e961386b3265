/** The processes as the web sees them. */
@NullMarked
package org.posterra.server.catalogue;

import org.jspecify.annotations.NullMarked;
