/** Requests, responses, and who may send them. */
@NullMarked
package org.posterra.server.http;

import org.jspecify.annotations.NullMarked;
