package org.posterra.terms.matern;

/**
 * How many nodes each period of a field can have. A factor's cost is about the cube of what cuts its graph in two: a line
 * of nodes through every period, or one whole period, whichever is less.
 *
 * @param work the multiplications that one factor may take
 */
record SliceBudget(int periods, double work) {
    private static final double FOR_A_FIT = 2e9;
    private static final double FOR_A_PILOT = 1e8;

    /** Many rows resolve a finer field, and are worth a longer wait. */
    private static final double FOR_A_ROW = 1e5;

    private static final double MOST = 2e10;

    /** So few are always affordable, and a mesh needs about as many. */
    private static final int FEWEST = 120;

    /** How many nodes thick a line must be to cut a mesh, and to cut sites that are joined to their neighbours' neighbours. */
    private static final int MESH_CUT = 2;

    private static final int SITES_CUT = 4;

    static SliceBudget of(int periods, int rows, boolean rough) {
        return new SliceBudget(periods, rough ? FOR_A_PILOT : Math.max(FOR_A_FIT, Math.min(MOST, FOR_A_ROW * rows)));
    }

    int sites() {
        return nodes(SITES_CUT);
    }

    int meshNodes() {
        return nodes(MESH_CUT);
    }

    private int nodes(int cut) {
        return (int) Math.max(
                FEWEST,
                Math.max(Math.pow(Math.cbrt(work / 3) / (cut * periods), 2), Math.cbrt(work / (2.3 * periods))));
    }
}
