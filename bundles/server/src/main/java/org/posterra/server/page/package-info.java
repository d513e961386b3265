/** The web page. */
@NullMarked
package org.posterra.server.page;

import org.jspecify.annotations.NullMarked;
