/** Delimited text tables, as people and spreadsheets save them. */
@NullMarked
package org.posterra.formats.csv;

import org.jspecify.annotations.NullMarked;
