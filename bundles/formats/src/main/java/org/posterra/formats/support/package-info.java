/** What the formats share: their interfaces, text decoding and layers held by column. */
@NullMarked
package org.posterra.formats.support;

import org.jspecify.annotations.NullMarked;
