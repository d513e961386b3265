package org.posterra.formats.geopackage;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.sql.Connection;
import java.sql.SQLException;
import org.posterra.formats.style.LayerStyle;
import org.posterra.formats.style.Qml;
import org.posterra.formats.style.Sld;

/** The table in which QGIS looks for a layer's default style. */
final class StyleTable {
    static final String NAME = "layer_styles";

    private StyleTable() {}

    static void add(Connection database, String table, String geometryColumn, LayerStyle style)
            throws SQLException, IOException {
        ByteArrayOutputStream qml = new ByteArrayOutputStream();
        ByteArrayOutputStream sld = new ByteArrayOutputStream();
        Qml.write(style, qml);
        Sld.write(style, table, sld);
        Sql.run(
                database,
                "CREATE TABLE " + NAME + " (id INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL, f_table_catalog TEXT,"
                        + " f_table_schema TEXT, f_table_name TEXT, f_geometry_column TEXT, styleName TEXT, styleQML TEXT,"
                        + " styleSLD TEXT, useAsDefault BOOLEAN, description TEXT, owner TEXT, ui TEXT, update_time DATETIME)");
        Sql.run(
                database,
                "INSERT INTO gpkg_contents (table_name, data_type, identifier) VALUES (?, 'attributes', ?)",
                NAME,
                NAME);
        Sql.run(
                database,
                "INSERT INTO " + NAME + " VALUES (NULL, '', '', ?, ?, ?, ?, ?, 1, ?, '', NULL, NULL)",
                table,
                geometryColumn,
                table,
                qml.toString(StandardCharsets.UTF_8),
                sld.toString(StandardCharsets.UTF_8),
                style.title());
    }
}
