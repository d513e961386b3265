/** Runs the command line in an embedded OSGi framework. It sees no class of any bundle. */
@NullMarked
package org.posterra.standalone;

import org.jspecify.annotations.NullMarked;
