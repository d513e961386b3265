/** OGC WPS 1.0.0. */
@NullMarked
package org.posterra.server.wps;

import org.jspecify.annotations.NullMarked;
