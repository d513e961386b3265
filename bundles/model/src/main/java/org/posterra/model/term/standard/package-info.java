/** The latent terms that come with Posterra. */
@NullMarked
package org.posterra.model.term.standard;

import org.jspecify.annotations.NullMarked;
