package org.posterra.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.geotools.coverage.grid.GridCoverageFactory;
import org.geotools.geometry.jts.ReferencedEnvelope;
import org.geotools.referencing.crs.DefaultEngineeringCRS;
import org.junit.jupiter.api.Test;

class OutputsTest extends Calls {
    @Test
    void eachOutputIsWrittenUnderItsName() {
        ReferencedEnvelope extent = new ReferencedEnvelope(0, 2, 0, 1, DefaultEngineeringCRS.GENERIC_2D);
        results.put("exceedance", new GridCoverageFactory().create("p", new float[][] {{0.5f, 1}}, extent));
        Result result = copy("--format", "csv");

        assertThat(result.status()).isZero();
        assertThat(namesIn(out))
                .containsExactlyInAnyOrder(
                        "summary.json",
                        "copy.csv",
                        "copy.sld",
                        "copy.qml",
                        "exceedance.tif",
                        "exceedance.sld",
                        "exceedance.qml");
        assertThat(out.resolve("copy.csv")).hasContent(TABLE);
        assertThat(result.out()).contains("wrote " + out.resolve("exceedance.tif"));
        assertThat(result.err()).isEmpty();
    }

    @Test
    void anEarlierRunsOptionalOutputGoesAndOtherFilesStay() throws IOException {
        leave(
                "exceedance.tif",
                "exceedance.sld",
                "exceedance.qml",
                "exceedance.tif.ovr",
                "model.posterra",
                "copy.csv",
                "summary.json");
        Result result = copy();

        assertThat(namesIn(out))
                .containsExactlyInAnyOrder(
                        "summary.json", "copy.gpkg", "copy.sld", "copy.qml", "model.posterra", "copy.csv");
        assertThat(out.resolve("summary.json")).hasContent("{}");
        assertThat(result.err())
                .contains("removed " + out.resolve("exceedance.tif") + ",", "copy.csv was there before");
    }

    @Test
    void aShapefileWithNoCrsDoesNotInheritAnOldOnesProjectionOrIndex() throws IOException {
        leave("copy.shp", "copy.prj", "copy.qix");
        assertThat(copy("--format", "shp").status()).isZero();
        assertThat(namesIn(out))
                .containsExactlyInAnyOrder(
                        "summary.json", "copy.shp", "copy.shx", "copy.dbf", "copy.cpg", "copy.sld", "copy.qml");
    }

    @Test
    void aFailureWhileWritingLeavesNoNewFolder() {
        results.put("exceedance", "not a coverage");

        assertThat(copy().status()).isEqualTo(1);
        assertThat(namesIn(folder)).containsExactly("sites.csv");
    }

    @Test
    void aFailureWhileWritingLeavesEarlierOutputsAlone() throws IOException {
        leave("summary.json", "exceedance.tif");
        results.put("copy", "not a layer");

        assertThat(copy().status()).isEqualTo(1);
        assertThat(namesIn(out)).containsExactlyInAnyOrder("summary.json", "exceedance.tif");
        assertThat(out.resolve("summary.json")).hasContent("old");
    }

    @Test
    void aCommitThatFailsHalfWayIsUndone() throws IOException {
        leave("first", "obsolete");
        try (OutputFolder outputs = new OutputFolder(out, List.of())) {
            Files.writeString(outputs.stage("first"), "new");
            outputs.stage("never written");
            assertThatIOException().isThrownBy(() -> outputs.commit(List.of("obsolete")));
        }
        assertThat(namesIn(out)).containsExactlyInAnyOrder("first", "obsolete");
        assertThat(out.resolve("first")).hasContent("old");
    }

    @Test
    void anInputIsNeverOverwritten() throws IOException {
        data = Files.move(data, folder.resolve("copy.csv"));
        for (Path sameFolder : List.of(folder, folder.resolve("absent/.."))) {
            out = sameFolder;
            assertThat(copy("--format", "csv").err()).contains("would overwrite an input");
        }
        assertThat(received).isEmpty();
    }

    @Test
    void outMustBeAFolder() {
        out = data.resolve("below");
        Result result = copy();

        assertThat(result.status()).isEqualTo(2);
        assertThat(result.err()).contains("--out needs a folder");
        assertThat(received).isEmpty();
    }

    private void leave(String... names) throws IOException {
        Files.createDirectories(out);
        for (String name : names) {
            Files.writeString(out.resolve(name), "old");
        }
    }
}
