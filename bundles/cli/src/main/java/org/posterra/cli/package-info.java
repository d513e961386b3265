/** The command line. It is made from the descriptions of the processes, and knows none of them by name. */
@NullMarked
package org.posterra.cli;

import org.jspecify.annotations.NullMarked;
