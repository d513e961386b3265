package org.posterra.space.meshing;

import java.util.Optional;
import org.posterra.core.Progress;
import org.posterra.space.Mesh;

/** A way to make meshes over one set of sites. */
public interface Meshing {
    /** The area in which edges are kept short, given the margin around the sites. */
    double studyArea(double margin);

    /** The mesh for these settings, or nothing if it would have more than {@code mostNodes} nodes. */
    Optional<Mesh> mesh(MeshSettings settings, int mostNodes, Progress progress);

    /** For coarser meshes whose edge must coincide with that of a finer one. */
    default Meshing beside(MeshSettings fine) {
        return this;
    }
}
