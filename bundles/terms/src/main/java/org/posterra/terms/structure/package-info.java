/** Fixed precision structures and their determinants, which several terms share. */
@NullMarked
package org.posterra.terms.structure;

import org.jspecify.annotations.NullMarked;
