package org.posterra.notices;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class NoticesTest {
    private static final String PARENT =
            "<parent><groupId>g</groupId><artifactId>parent</artifactId><version>1</version></parent>";

    @TempDir
    Path folder;

    private final List<String> known = new ArrayList<>();

    @BeforeEach
    void fillRepository() throws IOException {
        library("parent", "<licenses><license><name>Lesser General Public License</name></license></licenses>");
        library(
                "used",
                PARENT,
                "u/U.class",
                "1",
                "META-INF/LICENSE",
                "Terms of use.",
                "META-INF/maven/h/inner/pom.xml",
                "<project><groupId>h</groupId><artifactId>inner</artifactId><version>7</version></project>");
        library("unused", PARENT, "n/N.class", "2");
        library("page", PARENT, "dist/page.js", "3", "dist/page.js.map", "[\"../node_modules/tree/index.js\"]");
        Files.writeString(Files.createDirectory(folder.resolve("statements")).resolve("u.txt"), "u/.*\nAbout U.\n");
    }

    private void library(String name, String pom, String... files) throws IOException {
        Path stem = Files.createDirectories(folder.resolve("g/" + name + "/1")).resolve(name + "-1");
        Files.writeString(
                Path.of(stem + ".pom"),
                "<project><groupId>g</groupId><artifactId>" + name + "</artifactId><version>1</version>" + pom
                        + "</project>");
        known.add(jar(Path.of(stem + ".jar"), files));
    }

    /** Takes names and contents in turn. */
    private static String jar(Path file, String... files) throws IOException {
        try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(file))) {
            for (int k = 0; k < files.length; k += 2) {
                zip.putNextEntry(new ZipEntry(files[k]));
                zip.write(files[k + 1].getBytes(StandardCharsets.UTF_8));
            }
        }
        return file.toString();
    }

    private String noticesOf(String... files) throws IOException {
        Path notices = folder.resolve("notices.txt");
        Notices.main(new String[] {
            notices.toString(),
            folder.resolve("statements").toString(),
            folder.toString(),
            jar(folder.resolve("bundle.jar"), files),
            String.join(File.pathSeparator, known),
            jar(folder.resolve("texts.jar"), "META-INF/licenses/lgpl_v2_1/license.txt", "The lesser terms.")
        });
        return Files.readString(notices);
    }

    @Test
    void anEmbeddedLibraryGetsItsInheritedLicenceItsFilesAndItsParts() throws IOException {
        assertThat(noticesOf("org/posterra/Ours.class", "0", "u/U.class", "1"))
                .contains(
                        "g:used:1\n  In: bundle.jar\n  Licence: Lesser General Public License [1]",
                        "The lesser terms.",
                        "Terms of use.",
                        "About U.")
                .containsSubsequence("Not established", "h:inner:7", "Libraries")
                .doesNotContain("unused");
    }

    @Test
    void aRelocatedLibraryIsFoundByName() throws IOException {
        assertThat(noticesOf("org/posterra/shaded/n/N.class", "changed"))
                .contains("g:unused:1")
                .doesNotContain("About U.");
    }

    @Test
    void codeOfAnUnknownLibraryOrVersionStopsTheBuild() {
        assertThatIllegalStateException()
                .isThrownBy(() -> noticesOf("u/U.class", "newer"))
                .withMessageContainingAll("u in bundle.jar", "features/notices/pom.xml");
    }

    @Test
    void aScriptBringsThePackagesInItsSourceMap() throws IOException {
        assertThatIllegalStateException()
                .isThrownBy(() -> noticesOf("org/posterra/page.js", "3"))
                .withMessageContaining("tree in page.js");
        library("tree", PARENT);
        assertThat(noticesOf("org/posterra/page.js", "3")).contains("g:page:1", "g:tree:1");
    }
}
