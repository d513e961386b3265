package org.posterra.process.inputs;

import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import org.geotools.api.referencing.crs.CoordinateReferenceSystem;
import org.geotools.geometry.jts.ReferencedEnvelope;
import org.locationtech.jts.geom.Envelope;
import org.posterra.core.InputException;
import org.posterra.core.Words;
import org.posterra.core.style.ColourScale;
import org.posterra.layers.frame.Crs;
import org.posterra.layers.frame.Frame;
import org.posterra.predict.Grid;
import org.posterra.process.call.Call;
import org.posterra.process.call.Port;
import org.posterra.space.Globe;

/** What a call says of the grid of a surface. */
public record GridRequest(OptionalDouble cellSize, Optional<ReferencedEnvelope> bbox, double mostCells) {
    public static final Port<Double> CELL_SIZE = Port.optional("cellSize", Double.class, "The side of a cell.")
            .unit("metres")
            .defaultText("a round number that gives 400 to 800 cells on the longer side, or 150 to 300 through time");
    public static final Port<ReferencedEnvelope> BBOX = Port.optional(
                    "bbox",
                    ReferencedEnvelope.class,
                    "The extent of the surface, in the data's CRS unless it names another.")
            .defaultText("the study area");

    private static final int MOST_ACROSS = 10_000_000;
    private static final int MOST_IN_A_SERIES = 300;
    private static final int MOST_DEFAULT_CELLS_ACROSS = 800;

    public static GridRequest of(Call call) {
        return new GridRequest(
                call.positive(CELL_SIZE),
                call.find(BBOX),
                call.has(TileRequest.TILE)
                        ? Storage.MOST_SHARED
                        : Storage.of(call).mostCells());
    }

    /** A bbox fixes the top left corner. Otherwise the corners are multiples of the cell size, so that grids line up. */
    public Grid choose(Frame frame, Envelope studyArea, int periods, Consumer<String> warn) {
        frame.requirePlaces("surface");
        Optional<Envelope> asked = bbox.map(box -> inFrame(box, frame, studyArea, warn));
        Envelope box = asked.orElse(studyArea);
        if (!(box.maxExtent() > 0)) {
            throw new InputException("The data are all in one place, so the surface has no extent. Give a --bbox.");
        }
        double unit = frame.isGlobe() ? frame.unit() : 1;
        double cell = cellSize.orElseGet(() -> unit
                * ColourScale.roundUp(
                        box.maxExtent() / unit / (periods > 1 ? MOST_IN_A_SERIES : MOST_DEFAULT_CELLS_ACROSS)));
        double left = asked.isPresent()
                ? box.getMinX()
                : Math.floor((box.getMinX() + frame.originX()) / cell) * cell - frame.originX();
        double top = asked.isPresent()
                ? box.getMaxY()
                : Math.ceil((box.getMaxY() + frame.originY()) / cell) * cell - frame.originY();
        double width = Math.max(1, Math.ceil((box.getMaxX() - left) / cell - 1e-6));
        double height = Math.max(1, Math.ceil((top - box.getMinY()) / cell - 1e-6));
        if (frame.seam().isPresent()) {
            // A raster must not pass a pole, or meet itself.
            left = Math.max(left, frame.seam().get().middle() - 2 * Globe.POLE);
            top = Math.min(top, Globe.POLE);
            width = Math.max(
                    1,
                    Math.min(
                            Math.ceil((box.getMaxX() - left) / cell - 1e-6), Math.floor(4 * Globe.POLE / cell + 1e-6)));
            height = Math.max(
                    1,
                    Math.min(
                            Math.ceil((top - box.getMinY()) / cell - 1e-6),
                            Math.floor((top + Globe.POLE) / cell + 1e-6)));
        }
        if (!(width * height <= mostCells && Math.max(width, height) <= MOST_ACROSS)) {
            throw new InputException("A --cell-size of " + Words.number(cell) + " gives " + Words.number(width) + " by "
                    + Words.number(height)
                    + " cells; the limit is " + Words.number(mostCells) + " in all and " + Words.number(MOST_ACROSS)
                    + " on a side. It is in metres, even for data in degrees. Make"
                    + " it larger, or the --bbox smaller.");
        }

        return new Grid(left, top, cell, (int) width, (int) height);
    }

    private static Envelope inFrame(ReferencedEnvelope box, Frame frame, Envelope studyArea, Consumer<String> warn) {
        if (!(box.getWidth() > 0 && box.getHeight() > 0 && Double.isFinite(box.getArea()))) {
            throw new InputException("The --bbox has no area. Give minX,minY,maxX,maxY.");
        }
        CoordinateReferenceSystem crs = Objects.requireNonNullElse(box.getCoordinateReferenceSystem(), frame.dataCrs());
        Envelope converted = frame.from(crs, "--bbox", warn).envelope(box);
        if (!converted.intersects(studyArea)) {
            throw new InputException("The --bbox does not overlap the study area. It is read in " + Crs.name(crs)
                    + " as minX,minY,maxX,maxY, with easting or longitude first: check that the axes are not swapped.");
        }
        return converted;
    }
}
