package org.posterra.server.job;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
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
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;
import org.posterra.core.InputException;
import org.posterra.core.json.Json;
import org.posterra.server.io.Folders;
import org.posterra.server.order.Order;
import org.posterra.server.run.Outcome;
import org.sqlite.SQLiteConfig;

/**
 * The data folder: {@code jobs.sqlite} has a row for each job, {@code results/ID} the files of one that succeeded, and
 * {@code scratch} whatever is under way. A row says "successful" only once its files are on the disk.
 */
public final class JobStore implements AutoCloseable {
    /** Raise it, and convert older stores on opening, whenever the table or its JSON changes by more than an optional member. */
    private static final int FORMAT_VERSION = 1;

    private static final Logger LOG = Logger.getLogger(JobStore.class.getName());
    private static final String DATABASE = "jobs.sqlite";
    private static final String LOCK = "lock";
    private static final String COLUMNS = "id, process, state, percent, created, started, finished, outcome";
    private static final Set<Path> OPEN_HERE = ConcurrentHashMap.newKeySet();

    private final Path folder;
    private final FileChannel lock;
    private final Connection database;
    /** The ends of jobs that could not be written, as on a full disk. They stand in for their rows. */
    private final Map<String, Job> unwritten = new ConcurrentHashMap<>();

    private volatile long resultBytes;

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
            // SQLite then needs no shared-memory file, so the store opens even on a full disk.
            statement.execute("PRAGMA locking_mode = EXCLUSIVE");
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
        resultBytes = Folders.size(folder.resolve("results"));
        for (Job job : select("WHERE finished IS NULL", List.of())) {
            abandon(job.ended(cutOff(), now));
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

    long resultBytes() {
        return resultBytes;
    }

    void add(Job job, Order order) throws IOException {
        update(
                "INSERT INTO job (id, process, state, percent, created, request, outcome) VALUES (?, ?, ?, 0, ?, ?, ?)",
                List.of(
                        job.id(),
                        job.process(),
                        job.state().label(),
                        job.created().toEpochMilli(),
                        Json.write(order.toJson()),
                        Json.write(job.outcome().toJson())));
    }

    void save(Job job) throws IOException {
        update(
                "UPDATE job SET state = ?, percent = ?, started = ?, finished = ?, outcome = ? WHERE id = ?",
                Arrays.<@Nullable Object>asList(
                        job.state().label(),
                        job.percent(),
                        job.started().map(Instant::toEpochMilli).orElse(null),
                        job.finished().map(Instant::toEpochMilli).orElse(null),
                        Json.write(job.outcome().toJson()),
                        job.id()));
    }

    /** Records a success, whose files must already be flushed. */
    synchronized void keep(Job job, Path files) throws IOException {
        Path results = Files.move(files, results(job.id()), StandardCopyOption.ATOMIC_MOVE);
        resultBytes += Folders.size(results);
        Folders.flushEntries(results.resolve(".."));
        save(job);
    }

    /** Records any other end. The files go first, since on a full disk the row needs their room. */
    synchronized void abandon(Job job) {
        deleteResults(job.id());
        try {
            save(job);
            unwritten.remove(job.id());
        } catch (IOException e) {
            if (unwritten.put(job.id(), job) == null) {
                LOG.warning("The end of job " + job.id() + " is not stored yet: " + e.getCause());
            }
        }
    }

    private synchronized void deleteResults(String id) {
        long before = Folders.size(results(id));
        Folders.delete(results(id));
        resultBytes -= before - Folders.size(results(id));
    }

    synchronized Order order(String id) throws IOException {
        try (PreparedStatement statement = database.prepareStatement("SELECT request FROM job WHERE id = ?");
                ResultSet row = bind(statement, List.of(id)).executeQuery()) {
            if (!row.next()) {
                throw new IOException("Job " + id + " has just expired");
            }
            return Order.fromJson(Json.parse(row.getString(1)));
        } catch (SQLException e) {
            throw new IOException("The job store cannot be read", e);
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

    /** Forgets the jobs that ended before a time, and writes the ends that could not be written before. */
    void tidy(Instant before) throws IOException {
        List<Object> time = List.of(before.toEpochMilli());
        // The files go while the rows still lead to them, so a crash in between leaves none for good.
        select("WHERE finished < ?", time).forEach(job -> deleteResults(job.id()));
        update("DELETE FROM job WHERE finished < ?", time);
        synchronized (this) {
            List.copyOf(unwritten.values()).forEach(this::abandon);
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
                Job stored = new Job(
                        row.getString("id"),
                        row.getString("process"),
                        Job.State.valueOf(row.getString("state").toUpperCase(Locale.ROOT)),
                        row.getInt("percent"),
                        Outcome.fromJson(Json.parse(row.getString("outcome"))),
                        Instant.ofEpochMilli(row.getLong("created")),
                        time(row, "started"),
                        time(row, "finished"));
                jobs.add(unwritten.getOrDefault(stored.id(), stored));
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
