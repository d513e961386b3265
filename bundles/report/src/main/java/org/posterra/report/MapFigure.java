package org.posterra.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.simplify.DouglasPeuckerSimplifier;
import org.posterra.core.style.ColourScale;
import org.posterra.core.style.Ramp;
import org.posterra.predict.Grid;
import org.posterra.space.Globe;
import org.posterra.space.Mesh;
import org.posterra.space.Sites;

/** A map for a report, with a scale bar and a legend. North, or the y axis, is up. */
public final class MapFigure {
    private static final double WIDTH = 520;
    private static final double TALLEST = 520;
    private static final double PADDING = 6;
    private static final int MOST_DOTS = 3000;
    private static final int MOST_TRIANGLES = 40_000;
    private static final int LEGEND_STEPS = 60;

    private final String title;
    private final Envelope extent;
    private final double zoom;
    private final double height;
    private final Markup svg;
    private final List<Markup> legends = new ArrayList<>();
    private String caption;

    /** An empty map of an extent in the working frame. */
    public MapFigure(String title, String caption, Envelope extent) {
        this.title = title;
        this.caption = caption;
        this.extent = extent;
        double least = Math.max(extent.maxExtent(), 1e-9) / 100;
        zoom = Math.min(
                (WIDTH - 2 * PADDING) / Math.max(least, extent.getWidth()),
                TALLEST / Math.max(least, extent.getHeight()));
        height = zoom * extent.getHeight() + 2 * PADDING;
        svg = Markup.of(
                "svg",
                "viewBox",
                "0 0 " + (int) WIDTH + " " + (int) Math.ceil(height),
                "role",
                "img",
                "aria-label",
                title);
    }

    private double px(double x) {
        return WIDTH / 2 + zoom * (x - (extent.getMinX() + extent.getMaxX()) / 2);
    }

    private double py(double y) {
        return PADDING + zoom * (extent.getMaxY() - y);
    }

    /** Draws a band, in which NaN is no-data. */
    public MapFigure raster(Grid grid, float[] band, Ramp ramp) {
        return raster(grid, band, ColourScale.fit(ramp, band.length, cell -> band[cell]));
    }

    /** The same on a given scale. */
    public MapFigure raster(Grid grid, float[] band, ColourScale scale) {
        if (Math.max(grid.width(), grid.height()) > 2 * WIDTH) {
            Grid coarse =
                    new Grid(grid.left(), grid.top(), 2 * grid.cell(), (grid.width() + 1) / 2, (grid.height() + 1) / 2);
            float[] thinned = new float[coarse.cells()];
            IntStream.range(0, thinned.length)
                    .forEach(cell ->
                            thinned[cell] = band[2 * (cell / coarse.width() * grid.width() + cell % coarse.width())]);
            return raster(coarse, thinned, scale);
        }
        legend(scale);
        byte[] pixels = new byte[band.length];
        for (int cell = 0; cell < band.length; cell++) {
            double share = Math.max(0, Math.min(1, scale.share(band[cell])));
            pixels[cell] = Float.isNaN(band[cell]) ? 0 : (byte) (1 + Math.round(share * (Png.SHADES - 1)));
        }
        svg.add(Markup.of(
                "image",
                "x",
                px(grid.left()),
                "y",
                py(grid.top()),
                "width",
                zoom * grid.cell() * grid.width(),
                "height",
                zoom * grid.cell() * grid.height(),
                "preserveAspectRatio",
                "none",
                "href",
                Png.dataUrl(grid.width(), grid.height(), pixels, scale.ramp())));
        return this;
    }

    /** Marks where the data are. */
    public MapFigure dots(Sites sites) {
        if (sites.size() <= MOST_DOTS) {
            StringBuilder path = new StringBuilder();
            IntStream.range(0, sites.size())
                    .forEach(i -> step(path, 'M', sites.x()[i], sites.y()[i]).append("h0"));
            svg.add(Markup.of("path", "class", "dots", "d", path));
        }
        return this;
    }

    /** Colours points by a value each. */
    public MapFigure points(Sites sites, double[] values, ColourScale scale) {
        legend(scale);
        int stride = (values.length + MOST_DOTS - 1) / MOST_DOTS;
        for (int i = 0; i < values.length; i += stride) {
            svg.add(Markup.of(
                    "circle",
                    "class",
                    "shape",
                    "cx",
                    px(sites.x()[i]),
                    "cy",
                    py(sites.y()[i]),
                    "r",
                    3.5,
                    "fill",
                    fill(scale, values[i])));
        }
        caption += stride > 1 ? " One point in " + stride + " is drawn." : "";
        return this;
    }

    /** Colours polygons by a value each. */
    public MapFigure areas(List<Geometry> polygons, double[] values, ColourScale scale) {
        legend(scale);
        Map<String, StringBuilder> paths = new TreeMap<>();
        for (int i = 0; i < values.length; i++) {
            StringBuilder path = paths.computeIfAbsent(fill(scale, values[i]), colour -> new StringBuilder());
            Geometry rings = polygons.get(i).getBoundary();
            for (int r = 0; r < rings.getNumGeometries(); r++) {
                outline(
                        path,
                        DouglasPeuckerSimplifier.simplify(rings.getGeometryN(r), 0.2 / zoom)
                                .getCoordinates());
            }
        }
        paths.forEach((colour, path) -> svg.add(
                Markup.of("path", "class", values.length > MOST_DOTS ? "tiny" : "shape", "fill", colour, "d", path)));
        return this;
    }

    /** Draws the edges of the triangles that reach into the map. */
    public MapFigure mesh(Mesh mesh) {
        int[] seen = IntStream.range(0, mesh.triangles())
                .filter(t -> extent.intersects(mesh.triangle(t).p0, mesh.triangle(t).p1)
                        || extent.intersects(mesh.triangle(t).p1, mesh.triangle(t).p2))
                .toArray();
        StringBuilder inner = new StringBuilder();
        StringBuilder outer = new StringBuilder();
        Set<Long> drawn = new HashSet<>();
        Sites nodes = mesh.nodes();
        for (int t : seen) {
            for (int k = 0; k < 3 && (seen.length <= MOST_TRIANGLES || !mesh.isInner(t)); k++) {
                int from = mesh.corner(t, k);
                int to = mesh.corner(t, (k + 1) % 3);
                boolean wraps = mesh.isOnGlobe() && Math.abs(nodes.x()[from] - nodes.x()[to]) > Globe.POLE;
                if (!wraps && drawn.add((long) Math.min(from, to) * nodes.size() + Math.max(from, to))) {
                    step(
                            step(mesh.isInner(t) ? inner : outer, 'M', nodes.x()[from], nodes.y()[from]),
                            'L',
                            nodes.x()[to],
                            nodes.y()[to]);
                }
            }
        }
        caption += seen.length > MOST_TRIANGLES
                ? " The study area's triangles are too many to draw; the mesh command gives them as a layer."
                : "";
        svg.add(Markup.of("path", "class", "mesh outer", "d", outer), Markup.of("path", "class", "mesh", "d", inner));
        return this;
    }

    private void outline(StringBuilder path, Coordinate[] ring) {
        for (int k = 0; k < ring.length; k++) {
            step(path, k == 0 ? 'M' : 'L', ring[k].x, ring[k].y);
        }
    }

    private StringBuilder step(StringBuilder path, char command, double x, double y) {
        return path.append(command).append(Markup.coordinate(px(x))).append(' ').append(Markup.coordinate(py(y)));
    }

    private static String fill(ColourScale scale, double value) {
        return Double.isNaN(value) ? "#cfd4d9" : scale.hex(value);
    }

    private void legend(ColourScale scale) {
        double start = 24;
        double length = 340;
        Markup legend = Markup.of("g");
        for (int k = 0; k < LEGEND_STEPS; k++) {
            legend.add(Markup.of(
                    "rect",
                    "x",
                    start + length * k / LEGEND_STEPS,
                    "y",
                    6,
                    "width",
                    length / LEGEND_STEPS + 0.6,
                    "height",
                    10,
                    "fill",
                    scale.ramp().hex((k + 0.5) / LEGEND_STEPS)));
        }
        double[] breaks = scale.breaks();
        int longest = Arrays.stream(breaks)
                .mapToInt(value -> ColourScale.label(value).length())
                .max()
                .orElse(1);
        int stride = (int) Math.ceil(7.5 * longest * (breaks.length - 1) / length);
        for (int k = 0; k < breaks.length; k += stride) {
            double x = start + length * scale.share(breaks[k]);
            legend.add(Chart.segment("axis", x, 16, x, 20), Chart.label(ColourScale.label(breaks[k]), x, 31, "middle"));
        }
        legends.add(legend);
    }

    Markup figure(boolean metres) {
        return figure(metres, false);
    }

    /** In longitude and latitude, the bar holds only from north to south. */
    Markup figure(boolean metres, boolean onGlobe) {
        double bar = ColourScale.roundUp(48 / zoom);
        Markup key = Markup.of(
                        "svg", "viewBox", "0 0 " + (int) WIDTH + " 36", "role", "img", "aria-label", "Legend and scale")
                .add(legends)
                .add(
                        Chart.segment("scale", WIDTH - 12 - zoom * bar, 14, WIDTH - 12, 14),
                        Chart.label(
                                Page.distance(bar, metres) + (onGlobe ? " N–S" : ""),
                                WIDTH - 12 - zoom * bar / 2,
                                31,
                                "middle"));
        return Page.figure(title, List.of(svg, key), caption.strip());
    }
}
