package org.posterra.space.nearness;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.locationtech.jts.geom.Envelope;
import org.posterra.core.json.JsonObject;
import org.posterra.numeric.DenseCholesky;
import org.posterra.numeric.Vectors;
import org.posterra.space.Sites;

/**
 * Columns and rows of cells over some sites. A place's column and row are polynomials in its coordinates, so that a
 * grid of longitudes and latitudes is still one after it has been projected.
 *
 * @param reach the box beyond which no place is in a cell
 * @param toColumn the coefficients that give the column, which grows to the east
 * @param toRow those of the row, which grows to the north
 */
public record Lattice(Envelope reach, double[] toColumn, double[] toRow, int columns, int rows) {
    /** The most cells, for each site, that a lattice may have. */
    public static final int MOST_CELLS_A_SITE = 20;

    private static final int TERMS = 10;

    /** How far from its cell's centre a site of a recognised grid may lie, in cells. */
    private static final double SLACK = 0.15;

    public int cells() {
        return columns * rows;
    }

    /** The cell of a place, counted by rows from the south-west; -1 if it has none. */
    public int cell(double x, double y) {
        double[] powers = powers(reach, x, y);
        double column = Math.floor(Vectors.dot(toColumn, powers) + 0.5);
        double row = Math.floor(Vectors.dot(toRow, powers) + 0.5);
        return reach.covers(x, y) && column >= 0 && column < columns && row >= 0 && row < rows
                ? (int) (row * columns + column)
                : -1;
    }

    public int[] cells(Sites sites) {
        return IntStream.range(0, sites.size())
                .map(i -> cell(sites.x()[i], sites.y()[i]))
                .toArray();
    }

    private static double[] powers(Envelope box, double x, double y) {
        double u = (x - (box.getMinX() + box.getMaxX()) / 2) / box.maxExtent();
        double v = (y - (box.getMinY() + box.getMaxY()) / 2) / box.maxExtent();
        return new double[] {1, u, v, u * u, u * v, v * v, u * u * u, u * u * v, u * v * v, v * v * v};
    }

    /** So many equal cells over a box. */
    public static Lattice over(Envelope box, int columns, int rows) {
        double[] toColumn =
                Arrays.copyOf(new double[] {(columns - 1) / 2.0, columns * box.maxExtent() / box.getWidth(), 0}, TERMS);
        return new Lattice(
                box,
                toColumn,
                Arrays.copyOf(new double[] {(rows - 1) / 2.0, 0, rows * box.maxExtent() / box.getHeight()}, TERMS),
                columns,
                rows);
    }

    /** The lattice over scattered sites that leaves the fewest cells empty and sites sharing; their box must have an area. */
    public static Lattice snapped(Sites sites) {
        Envelope box = sites.envelope();
        double side = Math.sqrt(box.getArea() / sites.size());
        box.expandBy(1e-6 * side);
        int steps = sites.size() > 20_000 ? 3 : 15;
        return IntStream.range(0, steps * steps)
                .mapToObj(k -> List.of(
                        count(box.getWidth() / side, k % steps, steps),
                        count(box.getHeight() / side, k / steps, steps)))
                .distinct()
                .map(size -> over(box, size.get(0), size.get(1)))
                .map(lattice -> Map.entry(
                        lattice,
                        lattice.cells()
                                + sites.size()
                                - 2
                                        * Arrays.stream(lattice.cells(sites))
                                                .distinct()
                                                .count()))
                .min(Map.Entry.comparingByValue())
                .orElseThrow()
                .getKey();
    }

    private static int count(double even, int step, int steps) {
        return (int) Math.max(1, Math.round(even * Math.pow(1.25, 2.0 * step / (steps - 1) - 1)));
    }

    /**
     * The grid that distinct sites lie on, if they do; cells may be missing. It is grown outwards from the middle, and
     * the polynomials are fitted again each time the sites double.
     */
    public static Optional<Lattice> recognise(Sites sites) {
        SiteIndex index = new SiteIndex(sites);
        Optional<double[]> east = step(sites, index, true);
        Optional<double[]> north = step(sites, index, false);
        if (east.isEmpty() || north.isEmpty()) {
            return Optional.empty();
        }
        double[] e = east.get();
        double[] n = north.get();
        Envelope box = sites.envelope();
        box.expandBy((Math.abs(e[0]) + Math.abs(n[0])) / 2, (Math.abs(e[1]) + Math.abs(n[1])) / 2);
        int middle = index.search(1).at(box.centre().x, box.centre().y).site(0);
        double scale = box.maxExtent() / (e[0] * n[1] - e[1] * n[0]);
        double[][] maps = {
            Arrays.copyOf(new double[] {0, n[1] * scale, -n[0] * scale}, TERMS),
            Arrays.copyOf(new double[] {0, -e[1] * scale, e[0] * scale}, TERMS)
        };
        List<double[]> outwards = IntStream.range(0, sites.size())
                .boxed()
                .sorted(Comparator.comparingDouble(i -> sites.distance(i, middle)))
                .map(i -> powers(box, sites.x()[i], sites.y()[i]))
                .toList();
        int[] counts = new int[2];
        for (int axis = 0; axis < 2; axis++) {
            double[] map = maps[axis];
            map[0] = -Vectors.dot(map, outwards.get(0));
            for (int count = 16; count < 2 * outwards.size(); count *= 2) {
                refine(map, outwards.subList(0, Math.min(count, outwards.size())));
            }
            double[] positions = outwards.stream()
                    .mapToDouble(powers -> Vectors.dot(map, powers))
                    .sorted()
                    .toArray();
            if (!Arrays.stream(positions).allMatch(position -> Math.abs(position - Math.rint(position)) < SLACK)) {
                return Optional.empty();
            }
            map[0] -= Math.rint(positions[0]);
            counts[axis] =
                    (int) Math.min(1e9, Math.rint(positions[positions.length - 1]) - Math.rint(positions[0]) + 1);
        }
        return (double) counts[0] * counts[1] <= (double) MOST_CELLS_A_SITE * sites.size()
                ? Optional.of(new Lattice(box, maps[0], maps[1], counts[0], counts[1]))
                : Optional.empty();
    }

    /** Moves a polynomial, by least squares, towards whole numbers at some sites. A ridge keeps it from bending for no reason. */
    private static void refine(double[] map, List<double[]> sites) {
        double[][] gram = new double[TERMS][TERMS];
        double[] pull = new double[TERMS];
        IntStream.range(0, TERMS).forEach(k -> gram[k][k] = k < 3 ? 1e-9 : 1e-2);
        for (double[] powers : sites) {
            double position = Vectors.dot(map, powers);
            Vectors.addScaled(pull, Math.rint(position) - position, powers);
            IntStream.range(0, TERMS).forEach(k -> Vectors.addScaled(gram[k], powers[k], powers));
        }
        Vectors.addScaled(map, 1, DenseCholesky.of(gram).solve(pull));
    }

    /** A typical step to the next site eastwards or northwards. Missing cells only lengthen steps, so a short one is taken. */
    private static Optional<double[]> step(Sites sites, SiteIndex index, boolean eastwards) {
        SiteIndex.Search search = index.search(40);
        List<double[]> steps = new ArrayList<>();
        for (int i = 0; i < sites.size(); i += sites.size() / 400 + 1) {
            double x = sites.x()[i];
            double y = sites.y()[i];
            IntStream.range(1, search.at(x, y).size())
                    .mapToObj(rank -> new double[] {sites.x()[search.site(rank)] - x, sites.y()[search.site(rank)] - y})
                    .filter(gap -> gap[eastwards ? 0 : 1] > 1.01 * Math.abs(gap[eastwards ? 1 : 0]))
                    .findFirst()
                    .ifPresent(steps::add);
        }
        steps.sort(Comparator.comparingDouble(gap -> Vectors.dot(gap, gap)));
        return steps.stream().skip(steps.size() / 4).findFirst();
    }

    public JsonObject toJson() {
        return new JsonObject()
                .pack("reach", new double[] {reach.getMinX(), reach.getMaxX(), reach.getMinY(), reach.getMaxY()})
                .pack("toColumn", toColumn)
                .pack("toRow", toRow)
                .put("columns", columns)
                .put("rows", rows);
    }

    public static Lattice fromJson(JsonObject json) {
        double[] reach = json.packedDoubles("reach");
        return new Lattice(
                new Envelope(reach[0], reach[1], reach[2], reach[3]),
                json.packedDoubles("toColumn"),
                json.packedDoubles("toRow"),
                json.integer("columns"),
                json.integer("rows"));
    }
}
