package org.posterra.server.job;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.posterra.core.InputException;
import org.posterra.core.json.Json;
import org.posterra.server.order.Folders;
import org.posterra.server.order.Order;
import org.posterra.server.run.Outcome;
import org.sqlite.SQLiteConfig;

/**
 * The data folder: {@code jobs.sqlite} has a row for each job, {@code results/ID} the files of one that succeeded, and
 * {@code scratch} whatever is under way. A row says "successful" only once its files are on the disk.
 */
public final class JobStore implements AutoCloseable {
    /** Raise it, and convert older stores on opening, whenever the table or the JSON in it changes. */
    private static final int FORMAT_VERSION = 1;

    private static final String DATABASE = "jobs.sqlite";
    private static final String LOCK = "lock";
    private static final String COLUMNS = "id, process, state, percent, created, started, finished, request, outcome";
    private static final Set<Path> OPEN_HERE = ConcurrentHashMap.newKeySet();

    private final Path folder;
    private final FileChannel lock;
    private final Connection database;

    private JobStore(Path folder, FileChannel lock, Connection database) {
        this.folder = folder;
        this.lock = lock;
        this.database = database;
    }

    /** Takes the folder for this server alone, and fails the jobs that an earlier one left unfinished. */
    public static JobStore open(Path given, Instant now) throws IOException {
        Path folder = Files.createDirectories(given).toRealPath();
        if (!Files.exists(folder.resolve(DATABASE))
                && Folders.list(folder).stream()
                        .anyMatch(file -> !file.endsWith(LOCK) && !file.endsWith("lost+found"))) {
            throw new InputException("The data folder " + folder + " holds other files and no " + DATABASE
                    + ". Give --data-dir an empty folder, or one that a server made.");
        }
        InputException taken = new InputException(
                "Another server is using the data folder " + folder + ". Stop it, or give another --data-dir.");
        // Closing a second channel on the lock would release this JVM's hold on it.
        if (!OPEN_HERE.add(folder)) {
            throw taken;
        }
        Deque<Closeable> undo = new ArrayDeque<>(List.<Closeable>of(() -> OPEN_HERE.remove(folder)));
        try {
            FileChannel lock =
                    FileChannel.open(folder.resolve(LOCK), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
            undo.push(lock);
            if (lock.tryLock() == null) {
                throw taken;
            }
            JobStore store = new JobStore(
                    folder,
                    lock,
                    new SQLiteConfig()
                            .createConnection("jdbc:sqlite:"
                                    + folder.resolve(DATABASE).toUri().toASCIIString()));
            undo.push(store::close);
            store.prepare(now);
            undo.clear();
            return store;
        } catch (SQLException e) {
            throw new InputException(
                    "The job store " + folder.resolve(DATABASE) + " cannot be opened: " + e.getMessage()
                            + ". Restore it, or give another --data-dir.",
                    e);
        } finally {
            for (Closeable step : undo) {
                step.close();
            }
        }
    }

    private void prepare(Instant now) throws SQLException, IOException {
        try (Statement statement = database.createStatement()) {
            int version;
            try (ResultSet row = statement.executeQuery("PRAGMA user_version")) {
                version = row.getInt(1);
            }
            if (version > FORMAT_VERSION) {
                throw new InputException("The job store in " + folder + " has format version " + version
                        + ", and this Posterra reads up to " + FORMAT_VERSION
                        + ". Upgrade Posterra, or give another --data-dir.");
            }
            statement.execute("PRAGMA journal_mode = WAL");
            statement.execute("PRAGMA synchronous = FULL");
            if (version == 0) {
                statement.executeUpdate("""
                        BEGIN;
                        CREATE TABLE job (id TEXT PRIMARY KEY, process TEXT NOT NULL, state TEXT NOT NULL,
                          percent INTEGER NOT NULL, created INTEGER NOT NULL, started INTEGER, finished INTEGER,
                          request TEXT NOT NULL, outcome TEXT NOT NULL);
                        CREATE INDEX job_created ON job (created);
                        CREATE INDEX job_finished ON job (finished);
                        PRAGMA user_version = %d;
                        COMMIT""".formatted(FORMAT_VERSION).strip());
            }
        }
        Folders.delete(scratch());
        for (Path part : List.of(scratch(), folder.resolve("results"))) {
            Files.createDirectories(part);
        }
        for (Job job : select("WHERE finished IS NULL", List.of())) {
            save(job.ended(cutOff(), now));
        }
    }

    static Outcome cutOff() {
        return Outcome.failure(500, "The server stopped before the job ended. Submit it again.");
    }

    public Path scratch() {
        return folder.resolve("scratch");
    }

    /** The folder of a job that succeeded. */
    Path results(String id) {
        return folder.resolve("results").resolve(id);
    }

    /** Records a job's state. One that has ended without success keeps no files. */
    synchronized void save(Job job) throws IOException {
        update(
                "INSERT OR REPLACE INTO job (" + COLUMNS + ") VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)",
                Arrays.<@Nullable Object>asList(
                        job.id(),
                        job.order().process(),
                        job.state().label(),
                        job.percent(),
                        job.created().toEpochMilli(),
                        job.started().map(Instant::toEpochMilli).orElse(null),
                        job.finished().map(Instant::toEpochMilli).orElse(null),
                        Json.write(job.order().toJson()),
                        Json.write(job.outcome().toJson())));
        if (job.hasEnded() && job.state() != Job.State.SUCCESSFUL) {
            Folders.delete(results(job.id()));
        }
    }

    Optional<Job> find(String id) throws IOException {
        return select("WHERE id = ?", List.of(id)).stream().findFirst();
    }

    List<Job> list(JobQuery query, Instant now) throws IOException {
        List<Object> values = new ArrayList<>(List.of(
                query.from().toEpochMilli(),
                query.to().toEpochMilli(),
                now.toEpochMilli(),
                query.leastSeconds(),
                query.mostSeconds()));
        StringBuilder where = new StringBuilder(
                "WHERE created BETWEEN ? AND ? AND coalesce((coalesce(finished, ?) - started) / 1000.0, 0) BETWEEN ? AND ?");
        Map.of("process", query.processes(), "state", query.states()).forEach((column, allowed) -> {
            if (!allowed.isEmpty()) {
                where.append(
                        " AND " + column + " IN (" + String.join(", ", Collections.nCopies(allowed.size(), "?")) + ")");
                values.addAll(allowed);
            }
        });
        values.addAll(List.of(query.limit(), query.offset()));
        return select(where + " ORDER BY created DESC, id LIMIT ? OFFSET ?", values);
    }

    /** Forgets the jobs that ended before a time. */
    void expire(Instant before) throws IOException {
        for (Job job : select("WHERE finished < ?", List.of(before.toEpochMilli()))) {
            // Its files go while the row still leads to them, so a crash in between leaves none for good.
            save(job.dismissed(job.finished().orElse(before)));
            update("DELETE FROM job WHERE id = ?", List.of(job.id()));
        }
    }

    private synchronized void update(String sql, List<? extends @Nullable Object> values) throws IOException {
        try (PreparedStatement statement = database.prepareStatement(sql)) {
            bind(statement, values).executeUpdate();
        } catch (SQLException e) {
            throw new IOException("The job store cannot be written to", e);
        }
    }

    private synchronized List<Job> select(String condition, List<Object> values) throws IOException {
        try (PreparedStatement statement = database.prepareStatement("SELECT " + COLUMNS + " FROM job " + condition);
                ResultSet row = bind(statement, values).executeQuery()) {
            List<Job> jobs = new ArrayList<>();
            while (row.next()) {
                jobs.add(new Job(
                        row.getString("id"),
                        Order.fromJson(Json.parse(row.getString("request"))),
                        Job.State.valueOf(row.getString("state").toUpperCase(Locale.ROOT)),
                        row.getInt("percent"),
                        Outcome.fromJson(Json.parse(row.getString("outcome"))),
                        Instant.ofEpochMilli(row.getLong("created")),
                        time(row, "started"),
                        time(row, "finished")));
            }
            return jobs;
        } catch (SQLException e) {
            throw new IOException("The job store cannot be read", e);
        }
    }

    private static PreparedStatement bind(PreparedStatement statement, List<? extends @Nullable Object> values)
            throws SQLException {
        for (int k = 0; k < values.size(); k++) {
            statement.setObject(k + 1, values.get(k));
        }
        return statement;
    }

    private static Optional<Instant> time(ResultSet row, String column) throws SQLException {
        long millis = row.getLong(column);
        return row.wasNull() ? Optional.empty() : Optional.of(Instant.ofEpochMilli(millis));
    }

    @Override
    public synchronized void close() throws IOException {
        try (lock) {
            database.close();
        } catch (SQLException e) {
            throw new IOException("The job store cannot be closed", e);
        } finally {
            OPEN_HERE.remove(folder);
        }
    }
}
