package org.posterra.process.inputs;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.geotools.coverage.grid.GridCoverage2D;
import org.posterra.core.InputException;
import org.posterra.core.Memory;
import org.posterra.core.Words;
import org.posterra.core.raster.ScratchFolder;
import org.posterra.predict.Grid;
import org.posterra.predict.Statistic;
import org.posterra.process.call.Call;
import org.posterra.process.call.Port;

/**
 * Where a call's rasters are held until they are written: a small one in the heap, and a large one on disk.
 *
 * @param wanted the rasters that the caller will read
 */
public record Storage(Optional<ScratchFolder> scratch, List<Statistic> wanted) {
    private static final double GIB = 1 << 30;
    private static final double MOST_CELLS_IN_HEAP = 5e6;
    private static final int SHARE_OF_HEAP = 4;

    /** A caller that names no folder may be a shared server, whose disk is not ours to fill. */
    private static final long USUAL_LIMIT = 100_000_000;

    private static final long LIMIT_WITH_FOLDER = 50_000_000_000L;

    /** For a grid of which one tile is made. */
    static final double MOST_SHARED = 1e13;

    /** A file's size with its overviews, over that of its cells. */
    private static final double WITH_OVERVIEWS = 4.0 / 3;

    public static Storage of(Call call) {
        return new Storage(
                call.scratch(),
                Statistic.MAPPED.stream()
                        .filter(statistic -> call.wants(Port.optional(statistic.label(), GridCoverage2D.class, "")))
                        .toList());
    }

    double mostCells() {
        return Long.getLong("posterra.maxCells", scratch.isPresent() ? LIMIT_WITH_FOLDER : USUAL_LIMIT);
    }

    private static double heapBytes(Grid grid, int periods) {
        return 1.2 * Float.BYTES * (Statistic.MAPPED.size() + (periods > 1 ? 3 * periods + 15 : 0)) * grid.size();
    }

    /** For work that needs all the cells at once. */
    public static void requireHeap(Grid grid, int periods) {
        if (grid.size() > Integer.MAX_VALUE / 2) {
            throw new InputException("These " + Words.number((double) grid.size())
                    + " cells are too many for work that needs them all at once. Use a larger --cell-size.");
        }
        Memory.require(
                heapBytes(grid, periods),
                "This surface",
                "use a larger --cell-size"
                        + (periods > 1 ? ", or fewer periods; a single --period is made on disk" : ""));
    }

    /**
     * Empty if the rasters are to be in the heap. A disk with too little room is refused.
     *
     * @param covered the share of the cells that may have a value
     */
    Optional<Path> folderFor(Grid grid, double covered, Consumer<String> warn) {
        if (grid.size() <= MOST_CELLS_IN_HEAP
                && SHARE_OF_HEAP * heapBytes(grid, 1) <= Runtime.getRuntime().maxMemory()) {
            return Optional.empty();
        }
        Path folder = scratch.map(ScratchFolder::scratchFolder)
                .orElseGet(() -> Path.of(System.getProperty("java.io.tmpdir")));
        // Few models have a raster of presence. Each raster's cells are freed once its file is written.
        long rasters = Math.max(
                1, wanted.stream().filter(one -> one != Statistic.PRESENCE).count());
        double needed =
                covered * grid.size() * Float.BYTES * (scratch.isPresent() ? WITH_OVERVIEWS * (rasters + 1) : rasters);
        String size = "The rasters have " + grid.width() + " by " + grid.height() + " cells";
        long free = folder.toFile().getUsableSpace();
        if (needed > free) {
            throw new InputException(size + ", and may need " + Words.number(needed / GIB) + " GiB of disk, but "
                    + Words.number(free / GIB)
                    + " GiB are free. Use a larger --cell-size, which is in metres, a smaller --bbox, "
                    + (scratch.isPresent()
                            ? "fewer rasters with --only, or an --out on another disk."
                            : "or a java.io.tmpdir on another disk."));
        }
        if (grid.size() > USUAL_LIMIT) {
            warn.accept(size + ", which will take minutes or hours.");
        }
        return Optional.of(folder);
    }
}
