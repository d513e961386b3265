package org.posterra.predict;

import org.locationtech.jts.geom.Envelope;

/** Square cells in rows from the top left corner, as a raster stores them. */
public record Grid(double left, double top, double cell, int width, int height) {
    /** The x of the centres of a column of cells; fractions lie between centres. */
    public double x(double column) {
        return left + (column + 0.5) * cell;
    }

    /** The y of the centres of a row of cells. */
    public double y(double row) {
        return top - (row + 0.5) * cell;
    }

    /** The column that holds an x, or else the nearest. */
    public int column(double x) {
        return (int) Math.max(0, Math.min(width - 1, (x - left) / cell));
    }

    /** The row that holds a y, or else the nearest. */
    public int row(double y) {
        return (int) Math.max(0, Math.min(height - 1, (top - y) / cell));
    }

    public int cells() {
        return Math.multiplyExact(width, height);
    }

    public Envelope envelope() {
        return new Envelope(left, left + width * cell, top - height * cell, top);
    }
}
