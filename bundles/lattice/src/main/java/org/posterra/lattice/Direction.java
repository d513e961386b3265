package org.posterra.lattice;

import java.util.List;
import java.util.Locale;

/** The eight neighbours of a cell; the first four share an edge with it. */
enum Direction {
    NORTH(0, 1),
    SOUTH(0, -1),
    EAST(1, 0),
    WEST(-1, 0),
    NORTHEAST(1, 1),
    NORTHWEST(-1, 1),
    SOUTHEAST(1, -1),
    SOUTHWEST(-1, -1);

    final int across;
    final int up;

    Direction(int across, int up) {
        this.across = across;
        this.up = up;
    }

    String label() {
        return name().toLowerCase(Locale.ROOT);
    }

    /** Those of a structure. The unilateral one is Basu and Reinsel's (1993). */
    static List<Direction> of(String structure) {
        return structure.equals("unilateral")
                ? List.of(NORTH, WEST, NORTHWEST)
                : List.of(values()).subList(0, structure.equals("rook") ? 4 : 8);
    }

    /** For a diagonal: the place in a structure of whichever of north and south flanks it. */
    int vertical() {
        return up > 0 ? 0 : 1;
    }

    /** The same of east and west. */
    int horizontal() {
        return across > 0 ? 2 : 3;
    }
}
