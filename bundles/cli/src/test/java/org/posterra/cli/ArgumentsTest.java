package org.posterra.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.awt.geom.Point2D;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.spi.ToolProvider;
import org.geotools.coverage.grid.GridCoverage2D;
import org.geotools.coverage.grid.GridCoverageFactory;
import org.geotools.geometry.jts.ReferencedEnvelope;
import org.geotools.referencing.crs.DefaultGeographicCRS;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.posterra.formats.Formats;

class ArgumentsTest extends Calls {
    @Test
    void valuesArriveWithTheirTypes() throws IOException {
        Path model = Files.writeString(folder.resolve("m.posterra"), "é");
        String literals = "--cell-size -2.5 --prior a=pc(1,2) --prior=b=c --exact --folds=3 --seed 9000000000"
                + " --bbox -10,-20,30,40,EPSG:4326 ";
        Result result = copy((literals.replace(' ', '\n') + "--model=" + model).split("\n"));

        assertThat(result.err()).isEmpty();
        assertThat(received)
                .containsEntry("cellSize", -2.5)
                .containsEntry("prior", List.of("a=pc(1,2)", "b=c"))
                .containsEntry("exact", true)
                .containsEntry("folds", 3)
                .containsEntry("seed", 9_000_000_000L)
                .containsEntry("model", "é")
                .containsEntry("bbox", new ReferencedEnvelope(-10, 30, -20, 40, DefaultGeographicCRS.WGS84))
                .doesNotContainKey("family");
    }

    @Test
    void aNamedRasterFillsTwoInputs() throws IOException {
        Path file = folder.resolve("a=b.tif");
        ReferencedEnvelope extent = new ReferencedEnvelope(0, 2, 0, 1, DefaultGeographicCRS.WGS84);
        Formats.writeRaster(new GridCoverageFactory().create("any", new float[][] {{3, 4}}, extent), file);

        assertThat(copy("--covariate", "slope=" + file).err()).isEmpty();
        assertThat(received).containsEntry("covariateName", List.of("slope"));
        GridCoverage2D raster = (GridCoverage2D) ((List<?>) received.get("covariate")).get(0);
        assertThat(raster.evaluate(new Point2D.Double(1.5, 0.5), new double[1])).containsExactly(4);
    }

    @Test
    void aBoxWithNoCodeHasNoCrs() {
        copy("--bbox=1,2,3,4");
        assertThat(received).containsEntry("bbox", new ReferencedEnvelope(1, 3, 2, 4, null));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            --cell-size NaN             | --cell-size takes a plain number
            --cell-size 1e999           | not '1e999'
            --cell-size 5f              | not '5f'
            --cell-size 0,5             | not '0,5'
            --folds 2.7                 | --folds takes a whole number
            --folds 2147483648          | 2147483647
            --exact maybe               | true or false
            --bbox 1,2,3                | minX,minY,maxX,maxY
            --bbox 1,9,2,8              | minimum below its maximum
            --bbox 1,2,3,4,UTM          | --bbox: the CRS 'UTM'
            --cel-size 1                | Did you mean '--cell-size'?
            --family a b                | 'b' follows no option
            --family --folds 2          | --family needs a value
            --family a --family b       | given 2 times
            --model absent.posterra     | no file absent.posterra
            --covariate slope.tif       | takes NAME=FILE
            --covariate-name slope      | has no option
            --format kml                | gpkg, geojson, shp, csv
            --x east --y north          | 'east' and 'north'
            """)
    void aWrongCallIsRefusedBeforeAnyWork(String words, String message) {
        Result result = copy(words.split(" "));

        assertThat(result.status()).isEqualTo(2);
        assertThat(result.err()).contains(message).hasLineCount(1);
        assertThat(result.out()).isEmpty();
        assertThat(received).isEmpty();
        assertThat(namesIn(folder)).containsExactly("sites.csv");
    }

    @Test
    void whatIsAbsentIsNamed() {
        assertThat(call("copy-layer").err()).contains("needs --data FILE and --out DIR");
        assertThat(call("copy-layr").err()).contains("Did you mean 'copy-layer'?");
        assertThat(List.of(call(), call("copy-layer"), call("foreign"))).allMatch(result -> result.status() == 2);
    }

    @Test
    void helpComesFromTheDescriptions() {
        assertThat(call("--help").out())
                .contains("copy-layer", "Copies a layer")
                .doesNotContain("foreign");
        Result help = call("copy-layer", "--nonsense", "--help");

        assertThat(help.status()).isZero();
        assertThat(help.out())
                .contains(
                        "--cell-size NUMBER",
                        "Unit: metres. Default: automatic.",
                        "One of: a, b. Default: a.",
                        "--encoding",
                        "exceedance.tif",
                        "posterra copy-layer --data 'my sites.csv' --folds 5 --out out");
        assertThat(help.out().lines()).allMatch(line -> line.length() <= 100);
        assertThat(call("--version").out()).matches("posterra \\d+\\.\\d+\\S*\\s+");
    }

    @Test
    void aPlainClassPathFindsTheTool() {
        assertThat(ToolProvider.findFirst("posterra")).containsInstanceOf(ClassPathTool.class);
    }
}
