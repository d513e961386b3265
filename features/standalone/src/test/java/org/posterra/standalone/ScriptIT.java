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

    private Process start(String shellWords) throws IOException {
        ProcessBuilder builder = new ProcessBuilder("sh", "-c", "bin/link " + shellWords).directory(home.toFile());
        Map<String, String> environment = builder.environment();
        Stream.of("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS").forEach(environment::remove);
        environment.put("PATH", home.resolve("bin") + ":" + environment.get("PATH"));
        environment.put("ASSEMBLY", System.getProperty("assembly"));
        environment.put("LC_ALL", "C");
        environment.put("JAVA_HOME", System.getProperty("java.home"));
        environment.put("JAVA_OPTS", "-XX:+UseSerialGC -Djava.io.tmpdir=tmp");
        return builder.start();
    }

    private static Result finish(Process run) throws Exception {
        String out = new String(run.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        String err = new String(run.getErrorStream().readAllBytes(), StandardCharsets.UTF_8);
        return new Result(run.waitFor(), out, err);
    }
}
