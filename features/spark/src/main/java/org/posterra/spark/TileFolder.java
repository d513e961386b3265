package org.posterra.spark;

import java.io.IOException;
import java.io.OutputStream;
import java.util.Locale;
import java.util.UUID;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.TaskContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.util.SerializableConfiguration;

/** Writes tiles as RASTER/NUMBER.tif in a folder of any file system that Spark knows. The folder appears whole or not at all. */
final class TileFolder {
    private TileFolder() {}

    static void write(Dataset<Row> tiles, String out) throws IOException {
        SerializableConfiguration hadoop = new SerializableConfiguration(
                tiles.sparkSession().sparkContext().hadoopConfiguration());
        FileSystem files = new Path(out).getFileSystem(hadoop.value());
        Path folder = files.makeQualified(new Path(out));
        Path staging = new Path(folder.getParent(), ".posterra-" + UUID.randomUUID());
        try {
            tiles.toJavaRDD().foreach(row -> write(row, staging, hadoop.value()));
            move(files, new Path(staging, "whole"), folder);
        } finally {
            files.delete(staging, true);
        }
    }

    /** A task may die at any point, or run twice; its second file is the same as its first. */
    private static void write(Row row, Path staging, Configuration hadoop) throws IOException {
        FileSystem files = staging.getFileSystem(hadoop);
        files.setWriteChecksum(false);
        Path attempt = new Path(staging, "attempt-" + TaskContext.get().taskAttemptId());
        try (OutputStream bytes = files.create(attempt)) {
            bytes.write((byte[]) row.get(2));
        }
        Path file = new Path(staging, String.format(Locale.ROOT, "whole/%s/%06d.tif", row.getString(0), row.getInt(1)));
        files.mkdirs(file.getParent());
        if (!files.exists(file)) {
            move(files, attempt, file);
        }
    }

    private static void move(FileSystem files, Path from, Path to) throws IOException {
        if (!files.rename(from, to)) {
            throw new IOException("Cannot rename " + from + " to " + to);
        }
    }
}
