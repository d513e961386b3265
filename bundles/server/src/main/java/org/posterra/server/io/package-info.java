/** The disk and the wire: folders, free space and data rates. */
@NullMarked
package org.posterra.server.io;

import org.jspecify.annotations.NullMarked;
