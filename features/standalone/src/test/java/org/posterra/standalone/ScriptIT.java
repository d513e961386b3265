package org.posterra.standalone;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** The launch script, in a small project of its own whose "mvn" copies the real assembly and counts its runs. */
@DisabledOnOs(OS.WINDOWS)
class ScriptIT {
    private static final String MVN = """
            #!/bin/sh
            echo chatter
            echo built >> builds
            [ ! -e broken ] || exit 1
            mkdir -p features/standalone/target
            cp -R "$ASSEMBLY" features/standalone/target/
            """;

    @TempDir
    Path home;

    private Path root;
    /** By default no archive is made, since that takes seconds. */
    private String options = "-Xshare:auto";

    private record Result(int status, String out, String err) {}

    @BeforeEach
    void layOutProject() throws IOException {
        root = home.resolve("my 100%20 project");
        for (String folder : List.of("target-platform", "bundles/a/src/main", "features", "../bin", "../tmp")) {
            Files.createDirectories(root.resolve(folder).normalize());
        }
        Files.createFile(root.resolve("pom.xml"));
        Files.copy(Path.of(System.getProperty("script")), root.resolve("posterra"), StandardCopyOption.COPY_ATTRIBUTES);
        Files.createSymbolicLink(
                home.resolve("bin/link"),
                Path.of("..").resolve(home.relativize(root)).resolve("posterra"));
        assertThat(Files.writeString(home.resolve("bin/mvn"), MVN).toFile().setExecutable(true))
                .isTrue();
    }

    @Test
    void runsAtOnceBuildOnceQuietlyAndLeaveNothing() throws Exception {
        List<Process> runs = List.of(start("--version"), start("--version"));
        for (Process run : runs) {
            Result result = finish(run);
            assertThat(result.out()).startsWith("posterra ").hasLineCount(1);
            assertThat(result.err()).isEmpty();
            assertThat(result.status()).isZero();
        }
        assertThat(root.resolve("builds")).hasContent("built");
        assertThat(home.resolve("tmp")).isEmptyDirectory();
    }

    @Test
    void aNewerSourceIsBuiltAndAFailedBuildIsShown() throws Exception {
        assertThat(finish(start("--version")).status()).isZero();
        Files.createFile(root.resolve("broken"));
        Path source = Files.createFile(root.resolve("bundles/a/src/main/A.java"));
        Files.setLastModifiedTime(source, FileTime.fromMillis(System.currentTimeMillis() + 60_000));

        assertThat(finish(start("--version"))).isEqualTo(new Result(1, "", "chatter\nerror: The build failed.\n"));
    }

    @Test
    void aDeadLockAndAnAsciiLocaleDoNoHarm() throws Exception {
        Files.createSymbolicLink(
                Files.createDirectory(root.resolve("target")).resolve("build.lock"), Path.of("2000000000"));
        Result result = finish(start("\"$(printf 'caf\\303\\251')\""));

        assertThat(result.status()).isEqualTo(2);
        assertThat(result.err()).contains("'café'");
    }

    @Test
    @EnabledIfSystemProperty(named = "slow.tests", matches = "true")
    void theArchiveHoldsASurfaceRunAndIsReplacedOrIgnoredWhenStale() throws Exception {
        // Java 17 archives no class from a path that has to be escaped in a URL.
        root = Files.move(root, home.resolve("project"));
        Files.delete(home.resolve("bin/link"));
        Files.createSymbolicLink(home.resolve("bin/link"), root.resolve("posterra"));
        options = "";
        List<Process> runs = List.of(start("--version"), start("--version"));
        for (Process run : runs) {
            assertThat(finish(run).out()).startsWith("posterra ").hasLineCount(1);
        }
        Path first = archiveIn(root.resolve("target/cache"));

        options = "-Xlog:class+load:file=loaded";
        Files.copy(Path.of(System.getProperty("examples"), "crashes.geojson"), home.resolve("crashes.geojson"));
        Result surface = finish(start(
                "surface --data crashes.geojson --response injuries --trials crashes" + " --cell-size 500 --out out"));
        assertThat(surface.status()).as(surface.err()).isZero();
        assertThat(surface.err()).doesNotContain("SLF4J");
        assertThat(home.resolve("loaded"))
                .content()
                .contains(
                        "org.apache.felix.scr.impl.Activator source: shared objects file",
                        "org.posterra.process.maps.PredictedSurface source: shared objects file",
                        "org.posterra.formats.geotiff.GeoTiff source: shared objects file");

        options = "";
        Path jar = root.resolve("features/standalone/target/posterra/bundles/org.posterra.core.jar");
        Files.setLastModifiedTime(jar, FileTime.fromMillis(1_000_000_000_000L));
        Result version = finish(start("--version"));
        Path second = archiveIn(root.resolve("target/cache"));
        assertThat(second).isNotEqualTo(first);

        // The listing shows only the day of an old file, so this change is left for the JVM to notice.
        Files.setLastModifiedTime(jar, FileTime.fromMillis(1_000_000_005_000L));
        assertThat(finish(start("--version"))).isEqualTo(version);
        assertThat(archiveIn(root.resolve("target/cache"))).isEqualTo(second);
    }

    @Test
    @EnabledIfSystemProperty(named = "slow.tests", matches = "true")
    void theArchiveGoesToTheUsersCacheOrIsDoneWithout() throws Exception {
        options = "";
        // A file in a folder's place stops even root from writing there.
        Files.createFile(Files.createDirectory(root.resolve("target")).resolve("cache"));
        Path cache = Files.createFile(home.resolve("cache"));
        Result without = finish(start("--version"));
        assertThat(without.out()).startsWith("posterra ").hasLineCount(1);
        assertThat(without.err()).isEmpty();

        Files.delete(cache);
        assertThat(finish(start("--version"))).isEqualTo(without);
        assertThat(archiveIn(cache.resolve("posterra"))).isNotEmptyFile();
    }

    /** The one archive in a folder that holds nothing else. */
    private static Path archiveIn(Path folder) throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            List<Path> made = files.toList();
            assertThat(made).hasSize(1);
            assertThat(made.get(0).resolve(System.mapLibraryName("sqlitejdbc"))).isNotEmptyFile();
            return made.get(0).resolve("classes.jsa");
        }
    }

    private Process start(String shellWords) throws IOException {
        ProcessBuilder builder = new ProcessBuilder("sh", "-c", "bin/link " + shellWords).directory(home.toFile());
        Map<String, String> environment = builder.environment();
        Stream.of("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS").forEach(environment::remove);
        environment.put("PATH", home.resolve("bin") + ":" + environment.get("PATH"));
        environment.put("ASSEMBLY", System.getProperty("assembly"));
        environment.put("LC_ALL", "C");
        environment.put("JAVA_HOME", System.getProperty("java.home"));
        environment.put("JAVA_OPTS", "-XX:+UseSerialGC -Djava.io.tmpdir=tmp " + options);
        environment.put("XDG_CACHE_HOME", home.resolve("cache").toString());
        return builder.start();
    }

    private static Result finish(Process run) throws Exception {
        String out = new String(run.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        String err = new String(run.getErrorStream().readAllBytes(), StandardCharsets.UTF_8);
        return new Result(run.waitFor(), out, err);
    }
}
