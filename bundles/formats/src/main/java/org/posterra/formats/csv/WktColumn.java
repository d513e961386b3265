package org.posterra.formats.csv;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.geotools.api.referencing.crs.CoordinateReferenceSystem;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.io.ParseException;
import org.locationtech.jts.io.WKTReader;
import org.posterra.core.InputException;
import org.posterra.core.Words;
import org.posterra.formats.common.CrsNames;
import org.posterra.formats.support.Column;
import org.posterra.formats.support.Source;

/** A column of geometries as well-known text, as GDAL, QGIS and PostGIS export them. */
record WktColumn(String name, Column geometry, @Nullable CoordinateReferenceSystem crs) {
    private static final Pattern START = Pattern.compile(
            "(?i)(?:SRID=([0-9]{1,9});\\s*)?"
                    + "(?=(?:(?:MULTI)?(?:POINT|LINESTRING|POLYGON|CURVE|SURFACE)|GEOMETRYCOLLECTION|CURVEPOLYGON)\\s*[ZM]{0,2}\\s*(?:\\(|EMPTY))");

    /** The first column whose first value is a geometry. */
    static Optional<WktColumn> find(Source source, RawTable table, MissingValues missing) {
        List<Map.Entry<String, RawColumn>> found = table.columns().entrySet().stream()
                .filter(column -> IntStream.range(0, column.getValue().size())
                        .mapToObj(column.getValue()::get)
                        .filter(cell -> !missing.isMissingText(cell))
                        .limit(1)
                        .anyMatch(cell -> START.matcher(cell).lookingAt()))
                .toList();
        if (found.size() > 1) {
            source.warn("several columns hold geometries as WKT; the first, "
                    + Words.quote(found.get(0).getKey()) + ", is used.");
        }
        return found.stream()
                .findFirst()
                .map(column -> read(source, column.getKey(), column.getValue(), table.lines(), missing));
    }

    private static WktColumn read(Source source, String name, RawColumn cells, int[] lines, MissingValues missing) {
        WKTReader reader = new WKTReader();
        @Nullable Geometry[] shapes = new Geometry[cells.size()];
        Set<String> codes = new TreeSet<>();
        for (int row = 0; row < shapes.length; row++) {
            String cell = cells.get(row);
            Matcher start = START.matcher(cell);
            boolean prefixed = start.lookingAt() && start.group(1) != null;
            if (prefixed && Integer.parseInt(start.group(1)) > 0) {
                codes.add("EPSG:" + start.group(1));
            }
            try {
                shapes[row] =
                        missing.isMissingText(cell) ? null : reader.read(prefixed ? cell.substring(start.end()) : cell);
            } catch (ParseException | RuntimeException | StackOverflowError e) {
                InputException refusal = source.error(
                        lines[row],
                        "the WKT " + Words.quote(cell) + " in column " + Words.quote(name)
                                + " is cut short, has curves or is no geometry. Correct it, or export the layer as a GeoPackage.");
                refusal.addSuppressed(e);
                throw refusal;
            }
        }
        if (codes.size() > 1) {
            throw source.error("the WKT in column " + Words.quote(name) + " is in several systems: " + Words.list(codes)
                    + ". Reproject it to one.");
        }
        return new WktColumn(
                name,
                new Column(name, Geometry.class, row -> shapes[row]),
                codes.stream().findFirst().map(CrsNames::decode).orElse(null));
    }
}
