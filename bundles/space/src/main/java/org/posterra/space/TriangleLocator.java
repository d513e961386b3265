package org.posterra.space;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.locationtech.jts.geom.Envelope;

/** Point location by a uniform grid whose cells list the triangles that may overlap them. A crowded cell has a grid of its own. */
final class TriangleLocator {
    /** A weight this far below zero still counts as inside, so that a place on an edge is never lost. */
    private static final double SLACK = 1e-10;

    private static final int CROWDED = 48;

    private final double[] x;
    private final double[] y;
    private final int[] corners;
    private final Envelope box;
    private final double cell;
    private final int columns;
    private final int rows;
    private final int[] start;
    private final int[] listed;
    private final Map<Integer, TriangleLocator> finer = new HashMap<>();

    TriangleLocator(Sites nodes, int[] corners) {
        this(
                nodes,
                corners,
                nodes.envelope(),
                IntStream.range(0, corners.length / 3).toArray());
    }

    TriangleLocator(Sites nodes, int[] corners, Envelope box, int[] members) {
        this.x = nodes.x();
        this.y = nodes.y();
        this.corners = corners;
        this.box = box;
        this.cell = Math.max(Math.sqrt(box.getArea() / members.length), box.maxExtent() / members.length);
        this.columns = (int) (box.getWidth() / cell) + 1;
        this.rows = (int) (box.getHeight() / cell) + 1;
        int[] counts = new int[columns * rows + 1];
        for (int t : members) {
            forEachCell(t, c -> counts[c]++);
        }
        for (int c = 1; c < counts.length; c++) {
            counts[c] += counts[c - 1];
        }
        int[] triangles = new int[counts[counts.length - 1]];
        // Filling each list from its end leaves it ascending, so a shared edge goes to the study area.
        for (int k = members.length - 1; k >= 0; k--) {
            int triangle = members[k];
            forEachCell(triangle, c -> triangles[--counts[c]] = triangle);
        }
        this.start = counts;
        this.listed = triangles;
        for (int c = 0; c < columns * rows; c++) {
            if (start[c + 1] - start[c] > CROWDED && start[c + 1] - start[c] < members.length) {
                double left = box.getMinX() + c % columns * cell;
                double bottom = box.getMinY() + Math.floorDiv(c, columns) * cell;
                finer.put(
                        c,
                        new TriangleLocator(
                                nodes,
                                corners,
                                new Envelope(left, left + cell, bottom, bottom + cell),
                                Arrays.copyOfRange(listed, start[c], start[c + 1])));
            }
        }
    }

    private void forEachCell(int triangle, IntConsumer action) {
        Envelope bounds = new Envelope();
        for (int k = 3 * triangle; k < 3 * triangle + 3; k++) {
            bounds.expandToInclude(x[corners[k]], y[corners[k]]);
        }
        for (int row = row(bounds.getMinY()); row <= row(bounds.getMaxY()); row++) {
            for (int column = column(bounds.getMinX()); column <= column(bounds.getMaxX()); column++) {
                action.accept(row * columns + column);
            }
        }
    }

    private int column(double px) {
        return Math.max(0, Math.min(columns - 1, (int) ((px - box.getMinX()) / cell)));
    }

    private int row(double py) {
        return Math.max(0, Math.min(rows - 1, (int) ((py - box.getMinY()) / cell)));
    }

    int locate(double px, double py, double[] weights) {
        return box.covers(px, py) ? search(px, py, weights) : -1;
    }

    private int search(double px, double py, double[] weights) {
        int c = row(py) * columns + column(px);
        TriangleLocator own = start[c + 1] - start[c] > CROWDED ? finer.get(c) : null;
        if (own != null) {
            return own.search(px, py, weights);
        }
        for (int p = start[c]; p < start[c + 1]; p++) {
            int k = 3 * listed[p];
            double ax = x[corners[k]] - px;
            double ay = y[corners[k]] - py;
            double bx = x[corners[k + 1]] - px;
            double by = y[corners[k + 1]] - py;
            double cx = x[corners[k + 2]] - px;
            double cy = y[corners[k + 2]] - py;
            double first = bx * cy - by * cx;
            double second = cx * ay - cy * ax;
            double third = ax * by - ay * bx;
            double whole = first + second + third;
            double least = -SLACK * whole;
            if (first >= least && second >= least && third >= least) {
                weights[0] = first / whole;
                weights[1] = second / whole;
                weights[2] = third / whole;
                return listed[p];
            }
        }
        return -1;
    }
}
