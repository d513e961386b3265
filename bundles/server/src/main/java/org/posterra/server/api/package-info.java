/** OGC API - Processes 1.0. */
@NullMarked
package org.posterra.server.api;

import org.jspecify.annotations.NullMarked;
