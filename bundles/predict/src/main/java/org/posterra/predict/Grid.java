package org.posterra.predict;

import org.locationtech.jts.geom.Envelope;

/** Square cells in rows from the top left corner, as a raster stores them. */
public record Grid(double left, double top, double cell, int width, int height) {
    /** The side of the tiles in which a grid is predicted. They are numbered row by row. */
    public static final int TILE = 128;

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

    /** The number of cells, however many. */
    public long size() {
        return (long) width * height;
    }

    public int tilesAcross() {
        return (width + TILE - 1) / TILE;
    }

    public int tiles() {
        return Math.multiplyExact(tilesAcross(), (height + TILE - 1) / TILE);
    }

    /** The square of at most this side whose top left cell is given. */
    public Grid part(int column, int row, int side) {
        return new Grid(
                left + column * cell,
                top - row * cell,
                cell,
                Math.min(side, width - column),
                Math.min(side, height - row));
    }

    /** Copies a tile's values into a band of all the cells. */
    void paste(int tile, float[] values, float[] band) {
        int column = tile % tilesAcross() * TILE;
        int first = tile / tilesAcross() * TILE;
        for (int row = first; row < Math.min(height, first + TILE); row++) {
            System.arraycopy(values, (row - first) * TILE, band, row * width + column, Math.min(TILE, width - column));
        }
    }

    public Envelope envelope() {
        return new Envelope(left, left + width * cell, top - height * cell, top);
    }
}
