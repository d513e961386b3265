package org.posterra.formats.geopackage;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.geotools.api.feature.simple.SimpleFeature;
import org.geotools.api.feature.simple.SimpleFeatureType;
import org.geotools.api.referencing.crs.CoordinateReferenceSystem;
import org.geotools.data.simple.SimpleFeatureCollection;
import org.geotools.data.simple.SimpleFeatureIterator;
import org.geotools.referencing.crs.DefaultGeographicCRS;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.LineString;
import org.locationtech.jts.geom.Point;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.io.ByteOrderValues;
import org.locationtech.jts.io.WKBWriter;
import org.posterra.core.InputException;
import org.posterra.core.Words;
import org.posterra.crs.EpsgCodes;
import org.posterra.crs.Wkt;
import org.posterra.formats.common.LayerWriter;
import org.posterra.formats.style.LayerStyle;
import org.posterra.formats.support.CrsText;
import org.posterra.formats.support.Layers;
import org.posterra.formats.support.Shapes;
import org.posterra.formats.support.ValueKind;
import org.sqlite.SQLiteConfig;

/** Writes a GeoPackage 1.2 with one two-dimensional feature table, named after the file, and its style. */
public final class GeoPackageWriter implements LayerWriter {
    private static final int MOST_COLUMNS = 1998;
    private static final int BATCH = 1000;
    private static final int UNDEFINED_PLANE = -1;
    private static final int CUSTOM_SYSTEM = 100_000;
    private static final Map<ValueKind, String> TYPES = Map.of(
            ValueKind.WHOLE, "INTEGER", ValueKind.REAL, "REAL", ValueKind.FLAG, "BOOLEAN", ValueKind.TEXT, "TEXT");
    private static final List<String> SCHEMA = List.of(
            "PRAGMA application_id = 1196444487",
            "PRAGMA user_version = 10200",
            "CREATE TABLE gpkg_spatial_ref_sys (srs_name TEXT NOT NULL, srs_id INTEGER NOT NULL PRIMARY KEY, organization TEXT NOT NULL,"
                    + " organization_coordsys_id INTEGER NOT NULL, definition TEXT NOT NULL, description TEXT)",
            "CREATE TABLE gpkg_contents (table_name TEXT NOT NULL PRIMARY KEY, data_type TEXT NOT NULL, identifier TEXT UNIQUE,"
                    + " description TEXT DEFAULT '', last_change DATETIME NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%fZ','now')),"
                    + " min_x DOUBLE, min_y DOUBLE, max_x DOUBLE, max_y DOUBLE, srs_id INTEGER REFERENCES gpkg_spatial_ref_sys(srs_id))",
            "CREATE TABLE gpkg_geometry_columns (table_name TEXT NOT NULL UNIQUE REFERENCES gpkg_contents(table_name), column_name TEXT NOT NULL,"
                    + " geometry_type_name TEXT NOT NULL, srs_id INTEGER NOT NULL REFERENCES gpkg_spatial_ref_sys(srs_id), z TINYINT NOT NULL,"
                    + " m TINYINT NOT NULL, PRIMARY KEY (table_name, column_name))",
            // The standard makes this one optional, but the store that GeoServer uses fails without it.
            "CREATE TABLE gpkg_extensions (table_name TEXT, column_name TEXT, extension_name TEXT NOT NULL, definition TEXT NOT NULL,"
                    + " scope TEXT NOT NULL, CONSTRAINT ge_tce UNIQUE (table_name, column_name, extension_name))",
            "INSERT INTO gpkg_spatial_ref_sys VALUES ('Undefined Cartesian SRS', -1, 'NONE', -1, 'undefined', NULL),"
                    + " ('Undefined geographic SRS', 0, 'NONE', 0, 'undefined', NULL)");

    @Override
    public String extension() {
        return "gpkg";
    }

    @Override
    public List<String> companions() {
        return List.of("gpkg-wal", "gpkg-shm");
    }

    @Override
    public void write(SimpleFeatureCollection layer, Path file, Consumer<String> warnings) throws IOException {
        Files.deleteIfExists(file);
        Shapes shapes = Shapes.of(layer);
        shapes.reportHeights(warnings);
        String table = LayerWriter.stem(file);
        SQLiteConfig config = new SQLiteConfig();
        // The file is new and is put in place only when whole, so it needs no journal.
        config.setJournalMode(SQLiteConfig.JournalMode.OFF);
        config.setSynchronous(SQLiteConfig.SynchronousMode.OFF);
        try (Connection database = Sql.open(file, config)) {
            database.setAutoCommit(false);
            for (String statement : SCHEMA) {
                Sql.run(database, statement);
            }
            addSystem(database, DefaultGeographicCRS.WGS84);
            Optional<CoordinateReferenceSystem> crs = CrsText.of(layer.getSchema());
            int system = crs.isPresent() ? addSystem(database, crs.get()) : UNDEFINED_PLANE;
            String geometry = createTable(database, table, layer.getSchema(), shapes, system, warnings);
            insertRows(database, table, layer, shapes, system);
            StyleTable.add(database, table, geometry, LayerStyle.of(layer, UnaryOperator.identity()));
            database.commit();
        } catch (SQLException e) {
            throw new IOException("Cannot write the GeoPackage: " + e.getMessage(), e);
        }
    }

    private static int addSystem(Connection database, CoordinateReferenceSystem crs) throws SQLException {
        OptionalInt code = EpsgCodes.of(crs);
        int id = code.orElse(CUSTOM_SYSTEM);
        Sql.run(
                database,
                "INSERT OR IGNORE INTO gpkg_spatial_ref_sys VALUES (?, ?, ?, ?, ?, NULL)",
                crs.getName().getCode(),
                id,
                code.isPresent() ? "EPSG" : "NONE",
                id,
                Wkt.write(crs));
        return id;
    }

    /** Returns the name of its geometry column. */
    private static String createTable(
            Connection database,
            String table,
            SimpleFeatureType type,
            Shapes shapes,
            int system,
            Consumer<String> warnings)
            throws SQLException {
        List<String> names = new ArrayList<>();
        StringBuilder columns = new StringBuilder();
        if (type.getAttributeCount() > MOST_COLUMNS) {
            throw new InputException(
                    "A GeoPackage holds at most " + MOST_COLUMNS + " attributes. Use --format geojson or csv.");
        }
        for (int index : Layers.attributes(type)) {
            String own = type.getDescriptor(index).getLocalName();
            String name = Layers.freeName(own.replace('\0', ' '), names);
            if (!name.equals(own)) {
                warnings.accept("wrote the attribute " + Words.quote(own) + " as " + Words.quote(name)
                        + ", since letter case does not tell names apart there.");
            }
            names.add(name);
            columns.append(", ")
                    .append(Sql.quote(name))
                    .append(' ')
                    .append(TYPES.get(ValueKind.of(type.getType(index).getBinding())));
        }
        String geometry = Layers.freeName("geom", names);
        String kind = shapes.commonKind().toUpperCase(Locale.ROOT);
        Sql.run(
                database,
                "CREATE TABLE " + Sql.quote(table) + " (" + Sql.quote(Layers.freeName("fid", names))
                        + " INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL, " + Sql.quote(geometry) + " " + kind + columns
                        + ")");
        Sql.run(
                database,
                "INSERT INTO gpkg_contents (table_name, data_type, identifier, srs_id) VALUES (?, 'features', ?, ?)",
                table,
                table,
                system);
        Envelope box = shapes.envelope();
        if (!box.isNull()) {
            Sql.run(
                    database,
                    "UPDATE gpkg_contents SET min_x = ?, min_y = ?, max_x = ?, max_y = ?",
                    box.getMinX(),
                    box.getMinY(),
                    box.getMaxX(),
                    box.getMaxY());
        }
        Sql.run(database, "INSERT INTO gpkg_geometry_columns VALUES (?, ?, ?, ?, 0, 0)", table, geometry, kind, system);
        return geometry;
    }

    private static void insertRows(
            Connection database, String table, SimpleFeatureCollection layer, Shapes shapes, int system)
            throws SQLException {
        List<Integer> attributes = Layers.attributes(layer.getSchema());
        int pending = BATCH;
        boolean multiple = shapes.commonKind().startsWith("Multi");
        Iterator<@Nullable Geometry> geometries = shapes.geometries().iterator();
        try (PreparedStatement insert = database.prepareStatement("INSERT INTO " + Sql.quote(table) + " VALUES (NULL, ?"
                        + ", ?".repeat(attributes.size()) + ")");
                SimpleFeatureIterator features = layer.features()) {
            while (features.hasNext()) {
                SimpleFeature feature = features.next();
                Geometry geometry = geometries.next();
                insert.setBytes(1, geometry == null ? null : blob(multiple ? asMultiple(geometry) : geometry, system));
                for (int k = 0; k < attributes.size(); k++) {
                    Object value = feature.getAttribute(attributes.get(k));
                    insert.setObject(
                            k + 2,
                            value == null || value instanceof Number || value instanceof Boolean
                                    ? value
                                    : value.toString());
                }
                insert.addBatch();
                if (!features.hasNext() || --pending == 0) {
                    insert.executeBatch();
                    pending = BATCH;
                }
            }
        }
    }

    private static Geometry asMultiple(Geometry geometry) {
        GeometryFactory factory = geometry.getFactory();
        if (geometry instanceof Point point) {
            return factory.createMultiPoint(new Point[] {point});
        }
        if (geometry instanceof LineString line) {
            return factory.createMultiLineString(new LineString[] {line});
        }
        return geometry instanceof Polygon polygon ? factory.createMultiPolygon(new Polygon[] {polygon}) : geometry;
    }

    /** The header is "GP", version 0, the flag for little-endian with no envelope, and the system's id. */
    private static byte[] blob(Geometry geometry, int system) {
        byte[] wkb = new WKBWriter(2, ByteOrderValues.LITTLE_ENDIAN).write(geometry);
        byte[] blob = new byte[8 + wkb.length];
        ByteBuffer.wrap(blob)
                .order(ByteOrder.LITTLE_ENDIAN)
                .put(new byte[] {'G', 'P', 0, 1})
                .putInt(system)
                .put(wkb);
        return blob;
    }
}
