/** What a client asks for, in no protocol's words. */
@NullMarked
package org.posterra.server.order;

import org.jspecify.annotations.NullMarked;
