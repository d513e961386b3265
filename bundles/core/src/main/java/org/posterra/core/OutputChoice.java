package org.posterra.core;

/**
 * Says which outputs of a process its caller will read. GeoTools has no way to tell a process that, so a progress
 * listener that also implements this does. The process may then leave out the others, and gives the same warnings.
 */
public interface OutputChoice {
    /** Asked only about an output that the process would otherwise make. */
    boolean wants(String output);
}
