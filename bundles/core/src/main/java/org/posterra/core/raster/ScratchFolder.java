package org.posterra.core.raster;

import java.nio.file.Path;

/** A process's progress listener implements this to say where large rasters may wait. It is on the disk that they will be written to. */
public interface ScratchFolder {
    Path scratchFolder();
}
