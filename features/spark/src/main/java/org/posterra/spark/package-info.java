/** Posterra's processes as tasks of Apache Spark, which does all the scheduling and retrying. */
@NullMarked
package org.posterra.spark;

import org.jspecify.annotations.NullMarked;
