/** The server: its settings, and the two ways to start it. Nothing here is exported. */
@NullMarked
package org.posterra.server;

import org.jspecify.annotations.NullMarked;
