package org.posterra.formats.geopackage;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.sqlite.SQLiteConfig;

/** Statements in which values are always parameters and names always quoted, so users' text never becomes SQL. */
final class Sql {
    private Sql() {}

    /** By URI, in which a '?' or '#' of the path is escaped. */
    static Connection open(Path file, SQLiteConfig config) throws SQLException {
        return config.createConnection(
                "jdbc:sqlite:" + file.toAbsolutePath().toUri().toASCIIString());
    }

    static String quote(String name) {
        return '"' + name.replace("\"", "\"\"") + '"';
    }

    static void run(Connection database, String sql, Object... parameters) throws SQLException {
        try (PreparedStatement statement = database.prepareStatement(sql)) {
            bind(statement, parameters).execute();
        }
    }

    /** The rows of a small query, as text; null becomes "". */
    static List<List<String>> texts(Connection database, String sql, Object... parameters) throws SQLException {
        try (PreparedStatement statement = database.prepareStatement(sql);
                ResultSet results = bind(statement, parameters).executeQuery()) {
            List<List<String>> rows = new ArrayList<>();
            while (results.next()) {
                List<String> row = new ArrayList<>();
                for (int column = 1; column <= results.getMetaData().getColumnCount(); column++) {
                    row.add(Objects.toString(results.getString(column), ""));
                }
                rows.add(row);
            }
            return rows;
        }
    }

    private static PreparedStatement bind(PreparedStatement statement, Object... parameters) throws SQLException {
        for (int k = 0; k < parameters.length; k++) {
            statement.setObject(k + 1, parameters[k]);
        }
        return statement;
    }
}
