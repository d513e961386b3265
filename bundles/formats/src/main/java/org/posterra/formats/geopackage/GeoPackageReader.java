package org.posterra.formats.geopackage;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.geotools.api.referencing.crs.CoordinateReferenceSystem;
import org.geotools.data.simple.SimpleFeatureCollection;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.io.ParseException;
import org.locationtech.jts.io.WKBReader;
import org.posterra.core.InputException;
import org.posterra.crs.EpsgCodes;
import org.posterra.formats.common.CrsNames;
import org.posterra.formats.support.Column;
import org.posterra.formats.support.ColumnLayer;
import org.posterra.formats.support.CrsText;
import org.posterra.formats.support.LayerReader;
import org.posterra.formats.support.Source;
import org.posterra.formats.support.ValueKind;
import org.sqlite.SQLiteConfig;

/** Reads a table of features or of attributes. Views are not read, since a view is a program and need never end. */
public final class GeoPackageReader implements LayerReader {
    private static final int[] ENVELOPE_BYTES = {0, 32, 48, 48, 64};

    @Override
    public List<String> extensions() {
        return List.of("gpkg");
    }

    @Override
    public SimpleFeatureCollection read(Source source) {
        SQLiteConfig config = new SQLiteConfig();
        config.setReadOnly(true);
        try (Connection database = Sql.open(source.file(), config)) {
            List<String> tables = Sql.texts(database, "SELECT name FROM sqlite_master WHERE type = 'table'").stream()
                    .map(row -> row.get(0))
                    .toList();
            if (!tables.containsAll(List.of("gpkg_contents", "gpkg_spatial_ref_sys"))) {
                throw source.error("this is a database, but not a GeoPackage. Export the layer again.");
            }
            List<String> layers = Sql.texts(
                            database,
                            "SELECT table_name FROM gpkg_contents WHERE data_type IN ('features', 'attributes') ORDER BY 1")
                    .stream()
                    .map(row -> row.get(0))
                    .filter(name -> tables.contains(name) && !name.equals(StyleTable.NAME))
                    .toList();
            String table = source.chooseLayer(layers);
            List<List<String>> spatial = tables.contains("gpkg_geometry_columns")
                    ? Sql.texts(
                            database,
                            "SELECT column_name, organization, organization_coordsys_id, definition FROM gpkg_geometry_columns"
                                    + " LEFT JOIN gpkg_spatial_ref_sys USING (srs_id) WHERE table_name = ?",
                            table)
                    : List.of();
            return readTable(source, database, table, spatial.stream().findFirst());
        } catch (SQLException e) {
            InputException refusal =
                    source.error("this is not a complete GeoPackage (" + e.getMessage() + "). Export the layer again.");
            refusal.addSuppressed(e);
            throw refusal;
        }
    }

    /** {@code spatial} is the geometry column, and its system's organisation, code and definition. */
    private static SimpleFeatureCollection readTable(
            Source source, Connection database, String table, Optional<List<String>> spatial) throws SQLException {
        // A key called fid is only a row number, as is fid_1 beside an attribute fid. GDAL also makes keys of
        // attributes
        // such as id.
        List<List<String>> fields = Sql.texts(
                database,
                "SELECT name, upper(type) FROM pragma_table_info(?1) WHERE NOT (pk AND (name = 'fid' OR name GLOB 'fid_[0-9]*'"
                        + " AND 'fid' IN (SELECT lower(name) FROM pragma_table_info(?1))))",
                table);
        List<List<@Nullable Object>> values = new ArrayList<>();
        fields.forEach(field -> values.add(new ArrayList<>()));
        int geometry = spatial.map(info -> fields.stream()
                        .map(field -> field.get(0).toLowerCase(Locale.ROOT))
                        .toList()
                        .indexOf(info.get(0).toLowerCase(Locale.ROOT)))
                .orElse(-1);
        String select = fields.stream().map(field -> Sql.quote(field.get(0))).collect(Collectors.joining(", "));
        int rows = 0;
        try (PreparedStatement statement = database.prepareStatement(
                        "SELECT " + select + " FROM " + Sql.quote(table) + " ORDER BY rowid");
                ResultSet results = statement.executeQuery()) {
            while (results.next()) {
                source.checkTableSize(++rows, fields.size());
                for (int k = 0; k < fields.size(); k++) {
                    values.get(k)
                            .add(
                                    k == geometry
                                            ? geometry(source, results.getBytes(k + 1), rows)
                                            : value(
                                                    results.getObject(k + 1),
                                                    fields.get(k).get(1)));
                }
            }
        }
        List<Column> attributes = IntStream.range(0, fields.size())
                .filter(k -> k != geometry)
                .mapToObj(k -> ValueKind.column(
                        fields.get(k).get(0),
                        values.get(k),
                        fields.get(k).get(1).startsWith("TEXT") ? ValueKind.TEXT : ValueKind.REAL))
                .toList();
        return geometry < 0
                ? ColumnLayer.table(table, rows, attributes)
                : ColumnLayer.spatial(
                        table,
                        rows,
                        attributes,
                        new Column("geometry", Geometry.class, values.get(geometry)::get),
                        crs(source, spatial.orElseThrow()));
    }

    private static @Nullable Object value(@Nullable Object stored, String declared) {
        if (stored instanceof Integer || stored instanceof Long) {
            long whole = ((Number) stored).longValue();
            return declared.equals("BOOLEAN") ? (Object) (whole != 0) : (Object) whole;
        }
        return stored instanceof byte[] bytes ? Base64.getEncoder().encodeToString(bytes) : stored;
    }

    private static @Nullable Geometry geometry(Source source, byte @Nullable [] blob, int row) {
        if (blob == null) {
            return null;
        }
        try {
            if (blob[0] != 'G' || blob[1] != 'P') {
                throw new ParseException("no GeoPackage header");
            }
            return new WKBReader().read(Arrays.copyOfRange(blob, 8 + ENVELOPE_BYTES[blob[3] >> 1 & 7], blob.length));
        } catch (ParseException | RuntimeException | StackOverflowError e) {
            InputException refusal = source.error("the geometry of feature " + row
                    + " is damaged, or has curves. Export the layer with straight segments.");
            refusal.addSuppressed(e);
            throw refusal;
        }
    }

    private static @Nullable CoordinateReferenceSystem crs(Source source, List<String> spatial) {
        if (spatial.get(1).equalsIgnoreCase("EPSG") && spatial.get(2).matches("[1-9][0-9]{0,8}")) {
            try {
                return CrsNames.decode("EPSG:" + spatial.get(2));
            } catch (InputException unknownCode) {
                return spatial.get(3).contains("[")
                        ? CrsText.known(source, spatial.get(3))
                        : EpsgCodes.decode(Integer.parseInt(spatial.get(2)));
            }
        }
        return spatial.get(3).contains("[") ? CrsText.known(source, spatial.get(3)) : null;
    }
}
