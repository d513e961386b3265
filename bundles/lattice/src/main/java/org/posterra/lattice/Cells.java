package org.posterra.lattice;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.posterra.numeric.Vectors;
import org.posterra.space.Sites;
import org.posterra.space.nearness.Lattice;

/**
 * One value for each cell of a lattice and of a border around it.
 *
 * @param observed the mean of the rows in each cell; NaN if there are none
 */
record Cells(Lattice lattice, double[] observed) {
    private static final int SMOOTHING_SWEEPS = 100;

    /** The share of a gap's value that comes from the overall mean, so that wide gaps fade to it. */
    private static final double FADE = 0.05;

    static Cells of(Lattice lattice, Sites sites, double[] values) {
        Cells cells = new Cells(lattice, new double[(lattice.columns() + 2) * (lattice.rows() + 2)]);
        double[] counts = new double[cells.observed.length];
        for (int row = 0; row < values.length; row++) {
            int cell = cells.at(sites, row);
            if (cell >= 0 && Double.isFinite(values[row])) {
                cells.observed[cell] += values[row];
                counts[cell]++;
            }
        }
        return new Cells(lattice, Vectors.map(cells.observed, counts, (sum, count) -> sum / count));
    }

    /** The index of a site's cell, or -1. */
    int at(Sites sites, int row) {
        int cell = lattice.cell(sites.x()[row], sites.y()[row]);
        return cell < 0 ? -1 : (cell / lattice.columns() + 1) * (lattice.columns() + 2) + cell % lattice.columns() + 1;
    }

    /** What to add to an index to reach a neighbour. */
    int step(Direction direction) {
        return direction.up * (lattice.columns() + 2) + direction.across;
    }

    boolean isComplete(int cell, List<Direction> directions) {
        return cell >= 0 && directions.stream().noneMatch(direction -> Double.isNaN(observed[cell + step(direction)]));
    }

    double[] known() {
        return Arrays.stream(observed).filter(Double::isFinite).toArray();
    }

    /** With the gaps filled by an edge rule. Under {@code interior} they serve only predictions, and follow the cells nearby. */
    double[] filled(String rule, long seed) {
        DoubleSummaryStatistics known = Arrays.stream(known()).summaryStatistics();
        RandomGenerator random = new SplittableRandom(seed);
        double[] filled = Vectors.map(
                observed,
                value -> !Double.isNaN(value)
                        ? value
                        : rule.equals("random")
                                ? random.nextDouble(known.getMin(), known.getMax())
                                : known.getAverage());
        int[] gaps = IntStream.range(0, filled.length)
                .filter(cell -> Double.isNaN(observed[cell]))
                .toArray();
        int width = lattice.columns() + 2;
        for (int sweep = 0; sweep < SMOOTHING_SWEEPS && rule.equals("interior"); sweep++) {
            double[] before = filled.clone();
            for (int gap : gaps) {
                double around = before[gap % width > 0 ? gap - 1 : gap]
                        + before[gap % width < width - 1 ? gap + 1 : gap]
                        + before[gap >= width ? gap - width : gap]
                        + before[gap + width < before.length ? gap + width : gap];
                filled[gap] = (1 - FADE) * around / 4 + FADE * known.getAverage();
            }
        }
        return filled;
    }
}
