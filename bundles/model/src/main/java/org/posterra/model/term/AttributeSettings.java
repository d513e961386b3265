package org.posterra.model.term;

import java.util.List;

/** A term type some of whose settings name attributes, as {@code by=} may. Rows that lack one are left out of a fit. */
public interface AttributeSettings extends TermType {
    List<String> attributeSettings();
}
