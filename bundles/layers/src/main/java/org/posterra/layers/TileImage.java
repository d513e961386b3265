package org.posterra.layers;

import java.awt.Image;
import java.awt.Point;
import java.awt.Rectangle;
import java.awt.image.BandedSampleModel;
import java.awt.image.ColorModel;
import java.awt.image.DataBuffer;
import java.awt.image.DataBufferFloat;
import java.awt.image.Raster;
import java.awt.image.RenderedImage;
import java.awt.image.SampleModel;
import java.awt.image.WritableRaster;
import java.util.Vector;
import org.jspecify.annotations.Nullable;
import org.posterra.core.raster.TileFile;
import org.posterra.predict.Grid;

/** One band whose tiles are read from their file when asked for. It keeps none. */
final class TileImage implements RenderedImage {
    private static final int SIDE = Grid.TILE;

    private final TileFile file;
    private final Grid grid;
    private final ColorModel colours;
    private final SampleModel samples = new BandedSampleModel(DataBuffer.TYPE_FLOAT, SIDE, SIDE, 1);

    TileImage(TileFile file, Grid grid, ColorModel colours) {
        this.file = file;
        this.grid = grid;
        this.colours = colours;
    }

    @Override
    public Raster getTile(int column, int row) {
        return Raster.createRaster(
                samples,
                new DataBufferFloat(file.get(row * getNumXTiles() + column), SIDE * SIDE),
                new Point(column * SIDE, row * SIDE));
    }

    @Override
    public Raster getData() {
        return getData(new Rectangle(getWidth(), getHeight()));
    }

    @Override
    public Raster getData(Rectangle part) {
        return copyData(blank(part));
    }

    private WritableRaster blank(Rectangle part) {
        return Raster.createWritableRaster(
                samples.createCompatibleSampleModel(part.width, part.height), part.getLocation());
    }

    @Override
    public WritableRaster copyData(@Nullable WritableRaster given) {
        Rectangle whole = new Rectangle(getWidth(), getHeight());
        WritableRaster into = given == null ? blank(whole) : given;
        Rectangle part = into.getBounds().intersection(whole);
        for (int row = part.y / SIDE; row * SIDE < part.y + part.height; row++) {
            for (int column = part.x / SIDE; column * SIDE < part.x + part.width; column++) {
                into.setRect(getTile(column, row));
            }
        }
        return into;
    }

    @Override
    public int getWidth() {
        return grid.width();
    }

    @Override
    public int getHeight() {
        return grid.height();
    }

    @Override
    public int getNumXTiles() {
        return grid.tilesAcross();
    }

    @Override
    public int getNumYTiles() {
        return grid.tiles() / grid.tilesAcross();
    }

    @Override
    public int getTileWidth() {
        return SIDE;
    }

    @Override
    public int getTileHeight() {
        return SIDE;
    }

    @Override
    public ColorModel getColorModel() {
        return colours;
    }

    @Override
    public SampleModel getSampleModel() {
        return samples;
    }

    @Override
    public int getMinX() {
        return 0;
    }

    @Override
    public int getMinY() {
        return 0;
    }

    @Override
    public int getMinTileX() {
        return 0;
    }

    @Override
    public int getMinTileY() {
        return 0;
    }

    @Override
    public int getTileGridXOffset() {
        return 0;
    }

    @Override
    public int getTileGridYOffset() {
        return 0;
    }

    @Override
    public @Nullable Vector<RenderedImage> getSources() {
        return null;
    }

    @Override
    public Object getProperty(String name) {
        return Image.UndefinedProperty;
    }

    @Override
    public String @Nullable [] getPropertyNames() {
        return null;
    }
}
