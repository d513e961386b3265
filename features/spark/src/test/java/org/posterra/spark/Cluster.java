package org.posterra.spark;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A standalone master and two workers of one core, each a JVM of its own on the loopback address. */
final class Cluster implements AutoCloseable {
    static final Path ROOT = Path.of(System.getProperty("root"));

    private static final Path SPARK = ROOT.resolve("features/spark");
    private static final int PATIENCE_SECONDS = 300;

    private final Path folder;
    private final List<Process> started = new ArrayList<>();
    private final Deque<Process> workers = new ArrayDeque<>();
    private final String url;
    private int made;

    Cluster(Path folder) throws Exception {
        this.folder = folder;
        daemon("master", "master.Master");
        await(() -> log("master").contains("elected leader"));
        url = Pattern.compile("spark://127.0.0.1:\\d+")
                .matcher(log("master"))
                .results()
                .findFirst()
                .orElseThrow()
                .group();
        addWorker();
        addWorker();
    }

    private Process daemon(String name, String type, String... arguments) throws IOException {
        List<String> words = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "@" + SPARK.resolve("java.options"),
                "-Xmx256m",
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-cp",
                SPARK.resolve("target/spark/jars") + "/*",
                "org.apache.spark.deploy." + type,
                "--host",
                "127.0.0.1",
                "--port",
                "0",
                "--webui-port",
                "0"));
        words.addAll(List.of(arguments));
        return start(
                name,
                words,
                Map.of(
                        "SPARK_HOME",
                        SPARK.resolve("target/spark").toString(),
                        "SPARK_SCALA_VERSION",
                        "2.12",
                        "SPARK_LOCAL_DIRS",
                        folder.toString()));
    }

    void addWorker() throws Exception {
        String name = "worker" + ++made;
        workers.add(daemon(
                name,
                "worker.Worker",
                "--cores",
                "1",
                "--memory",
                "2g",
                "--work-dir",
                folder.resolve(name).toString(),
                url));
        await(() -> log(name).contains("Successfully registered"));
    }

    /** With no warning, and its executor with it, as when a machine fails. */
    void killWorker() {
        kill(workers.pop());
    }

    private static void kill(Process process) {
        List<ProcessHandle> children = process.descendants().toList();
        process.destroyForcibly().onExit().join();
        children.forEach(ProcessHandle::destroyForcibly);
    }

    /** Its log has the job's name. */
    Process submit(String name, String words) throws IOException {
        return start(
                name,
                Stream.concat(Stream.of(SPARK.resolve("submit").toString()), Stream.of(words.split(" ")))
                        .toList(),
                Map.of(
                        "SPARK_OPTIONS",
                        "--master " + url
                                + " --conf spark.driver.host=127.0.0.1 --conf spark.scheduler.minRegisteredResourcesRatio=1 --conf spark.cores.max=2 --conf spark.sql.shuffle.partitions=16 --conf spark.shuffle.io.maxRetries=0 --conf spark.executor.extraJavaOptions=-XX:TieredStopAtLevel=1",
                        "JAVA_OPTS",
                        "-Dspark.rootLevel=info -XX:TieredStopAtLevel=1"));
    }

    /** Runs a script of the project in the folder, and returns its exit status. */
    int run(String script, String words) throws Exception {
        return finish(start(
                "script",
                Stream.concat(Stream.of(ROOT.resolve(script).toString()), Stream.of(words.split(" ")))
                        .toList(),
                Map.of()));
    }

    static int finish(Process process) throws Exception {
        await(() -> !process.isAlive());
        return process.exitValue();
    }

    private Process start(String name, List<String> words, Map<String, String> environment) throws IOException {
        ProcessBuilder builder = new ProcessBuilder(words)
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(folder.resolve(name + ".log").toFile());
        builder.environment().putAll(environment);
        started.add(builder.start());
        return started.get(started.size() - 1);
    }

    String log(String name) throws IOException {
        return new String(Files.readAllBytes(folder.resolve(name + ".log")), StandardCharsets.UTF_8);
    }

    static void await(Callable<Boolean> condition) throws Exception {
        for (int tries = 0; !condition.call(); tries++) {
            assertThat(tries).as("twentieths of a second waited").isLessThan(20 * PATIENCE_SECONDS);
            Thread.sleep(50);
        }
    }

    @Override
    public void close() {
        started.forEach(Cluster::kill);
    }
}
