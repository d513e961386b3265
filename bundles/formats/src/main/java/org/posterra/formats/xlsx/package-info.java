/** Excel workbooks. */
@NullMarked
package org.posterra.formats.xlsx;

import org.jspecify.annotations.NullMarked;
