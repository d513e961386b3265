package org.posterra.standalone;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The product against GDAL's own reading and writing, on the public data in the folder that -Dreference.data names. */
@EnabledIfSystemProperty(named = "reference.data", matches = ".+")
class GdalIT {
    private static final String LOALOA = " --trials examined --family betabinomial --data $/loaloa/loaloa.csv";
    private static final String MEUSE = " --formula log_zinc~sqrt_dist+spde(nodes=300) --family gaussian";
    private static final String MEUSE_CSV = " --data $/meuse/meuse.csv --crs EPSG:28992";
    private static final String TYPED =
            " -oo AUTODETECT_TYPE=YES -oo X_POSSIBLE_NAMES=x -oo Y_POSSIBLE_NAMES=y -a_srs EPSG:28992";

    @TempDir
    Path folder;

    /** Runs in the test's folder, where $ stands for the reference data, and returns all that was printed. */
    private String run(String command) throws IOException, InterruptedException {
        List<String> words = Arrays.stream(command.strip().split(" +"))
                .map(word -> word.equals("posterra")
                        ? System.getProperty("script")
                        : word.replace("$", System.getProperty("reference.data")))
                .toList();
        Process process = new ProcessBuilder(words)
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .start();
        String printed = new String(process.getInputStream().readAllBytes());
        assertThat(process.waitFor()).as(command + "\n" + printed).isZero();
        return printed;
    }

    /** A parameter's mean and standard deviation. */
    private double[] estimate(String out, String name) throws IOException {
        Matcher found = Pattern.compile(
                        "\"name\": \"" + Pattern.quote(name) + "\",\\s*\"mean\": (\\S+),\\s*\"sd\": (\\S+),")
                .matcher(Files.readString(folder.resolve(out).resolve("summary.json")));
        assertThat(found.find()).as(name).isTrue();
        return new double[] {Double.parseDouble(found.group(1)), Double.parseDouble(found.group(2))};
    }

    private void assertSameFit(String first, String second, double sds, String... names) throws IOException {
        for (String name : names) {
            double[] expected = estimate(first, name);
            assertThat(estimate(second, name))
                    .as(second + " " + name)
                    .containsExactly(expected, within(sds * expected[1]));
        }
    }

    /** Each cell as x, y and value. */
    private List<double[]> cells(String raster) throws IOException, InterruptedException {
        return run("gdal_translate -q -of XYZ " + raster + " /vsistdout/")
                .lines()
                .map(line -> Arrays.stream(line.split(" "))
                        .mapToDouble(Double::parseDouble)
                        .toArray())
                .toList();
    }

    /** In this heap the rasters wait on disk, and the covariate, in strips and in tiles, is too large to be read whole. */
    @Test
    void aSurfaceBeyondTheHeapIsCloudOptimisedAndEqualsOneWithinIt() throws Exception {
        String small =
                "env JAVA_OPTS=-Xmx160m posterra predict-surface --model fit/model.posterra --only mean --covariate sqrt_dist=";
        run("posterra fit --out fit" + MEUSE + MEUSE_CSV);
        run("gdal_translate -q -a_srs EPSG:28992 $/meuse/sqrt_dist.tif coarse.tif");
        run(
                "posterra predict-surface --model fit/model.posterra --cell-size 2.5 --covariate sqrt_dist=coarse.tif --out heap");
        for (String layout : List.of("NO", "YES")) {
            run("gdal_translate -q -tr 0.5 0.5 -co COMPRESS=DEFLATE -co BIGTIFF=YES -co TILED=" + layout
                    + " coarse.tif fine.tif");
            run(small + "fine.tif --cell-size 2.5 --out disk");
            assertThat(Files.mismatch(folder.resolve("disk/mean.tif"), folder.resolve("heap/mean.tif")))
                    .isEqualTo(-1);
        }
        assertThat(folder.resolve("disk").toFile().list())
                .containsExactlyInAnyOrder("mean.tif", "mean.sld", "mean.qml");
        assertThat(run("gdalinfo disk/mean.tif")).contains("LAYOUT=COG", "Overviews:");
        assertThat(
                        run(
                                "/usr/bin/python3 -m osgeo_utils.samples.validate_cloud_optimized_geotiff --full-check=yes disk/mean.tif"))
                .contains("is a valid cloud optimized");
    }

    @Test
    void layersThatGdalWroteGiveTheSameFitAsTheCsv() throws Exception {
        run("posterra fit --out csv" + MEUSE + MEUSE_CSV);
        run("ogr2ogr m.gpkg $/meuse/meuse.csv -dim XYZ" + TYPED);
        run("ogr2ogr -update m.gpkg $/meuse/boundary.geojson");
        run("ogr2ogr m.shp.zip m.gpkg meuse -nlt MULTIPOINT");
        for (String file : List.of("m.shp", "m.geojson", "m.xlsx")) {
            run("ogr2ogr " + file + " $/meuse/meuse.csv" + TYPED);
        }
        for (String data :
                List.of("m.gpkg --layer meuse", "m.shp", "m.shp.zip", "m.geojson", "m.xlsx --crs EPSG:28992")) {
            run("posterra fit --out other --data " + data + MEUSE);
            assertSameFit("csv", "other", 1e-6, "sqrt_dist", "spde.range", "family.sigma");
            assertThat(folder.resolve("other/summary.json")).as(data).content().contains("\"working\": \"EPSG:28992\"");
        }
    }

    @Test
    void meuseWithItsRasterAndBoundaryGivesAClippedMapWhateverTheRastersFormat() throws Exception {
        String map = " --cell-size 40 --boundary $/meuse/boundary.geojson --covariate sqrt_dist=";
        run("posterra surface --out tif" + MEUSE + MEUSE_CSV + map + "$/meuse/sqrt_dist.tif");
        List<double[]> expected = cells("tif/mean.tif");
        // The published grid of the study area has 3103 cells.
        assertThat(expected)
                .filteredOn(cell -> cell[2] != -9999)
                .hasSizeBetween(3090, 3103)
                .allMatch(cell -> cell[2] > 4 && cell[2] < 8);

        run("gdal_translate -q -of AAIGrid $/meuse/sqrt_dist.tif r.asc");
        run(
                "gdal_translate -q -co TILED=YES -co COMPRESS=LZW -co PREDICTOR=2 -ot Int16 -scale 0 1 0 20000 -a_scale 0.00005 $/meuse/sqrt_dist.tif scaled.tif");
        run(
                "gdalwarp -q -t_srs EPSG:4326 -tr 0.00004 0.00003 -co COMPRESS=DEFLATE -co PREDICTOR=3 -dstnodata nan $/meuse/sqrt_dist.tif degrees.tif");
        for (String raster : List.of("r.asc", "scaled.tif", "degrees.tif")) {
            run("posterra predict-surface --model tif/model.posterra --out other" + map + raster);
            List<double[]> got = cells("other/mean.tif");
            for (int k = 0; k < expected.size(); k++) {
                assertThat(got.get(k)).as(raster).containsExactly(expected.get(k), within(1e-3));
            }
        }
    }

    @Test
    void loaloaInDegreesAgreesAndCellsEqualPredictionsAtTheirCentres() throws Exception {
        run("posterra surface --out metres --response positives --threshold 0.2 --crs EPSG:32632" + LOALOA);
        run("posterra fit --out degrees --response positives --crs EPSG:4326 --x lon --y lat" + LOALOA);
        assertSameFit("metres", "degrees", 0.1, "(Intercept)", "spde.range", "spde.sigma", "family.gamma");

        List<String> centres = new ArrayList<>(List.of("x,y"));
        cells("metres/mean.tif").forEach(cell -> centres.add(cell[0] + "," + cell[1]));
        Files.write(folder.resolve("centres.csv"), centres);
        run(
                "posterra predict-features --model metres/model.posterra --targets centres.csv --threshold 0.2 --format csv --out at");
        List<String[]> rows = Files.readAllLines(folder.resolve("at/predictions.csv")).stream()
                .map(line -> line.split(",", -1))
                .toList();
        for (String name : List.of("mean", "sd", "q025", "q975", "exceedance", "obs_q975", "obs_exc")) {
            int column = List.of(rows.get(0)).indexOf(name);
            List<double[]> cells = cells("metres/" + name + ".tif");
            double[] gaps = IntStream.range(0, cells.size())
                    .filter(k -> cells.get(k)[2] != -9999)
                    .mapToDouble(k -> Math.abs(cells.get(k)[2] - Double.parseDouble(rows.get(k + 1)[column])))
                    .toArray();
            assertThat(gaps.length).isBetween(cells.size() / 2, cells.size() - 1);
            assertThat(Arrays.stream(gaps).max().orElseThrow()).as(name).isLessThan(1e-6);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"gpkg", "shp", "geojson", "csv"})
    void gdalReadsEveryOutputWithoutAWarning(String format) throws Exception {
        String out = " --out out --format " + format;
        run("posterra surface --data $/scotland/scotland.shp --response cases --exposure expected --cell-size 5000"
                + out);
        run("posterra neighbours --data $/scotland/scotland_wgs84.geojson --out out/degrees --format " + format);
        run("posterra hotspots --model out/model.posterra --threshold 1.2 --cell-size 5000" + out);
        run("posterra hotspots --model out/model.posterra --threshold 99 --cell-size 5000 --out out/none --format "
                + format);
        run("posterra predict-features --model out/model.posterra --targets $/scotland/scotland_wgs84.geojson" + out);
        run("posterra mesh --data $/rongelap/rongelap.csv --crs none --nodes 200 --out out/plane --format " + format);
        List<Path> files;
        try (Stream<Path> all = Files.walk(folder.resolve("out"))) {
            files = all.filter(file -> file.toString().endsWith("." + format)
                            || file.toString().endsWith(".tif"))
                    .toList();
        }
        assertThat(files).hasSize(20);
        for (Path file : files) {
            boolean raster = file.toString().endsWith(".tif");
            String info =
                    run((raster ? "gdalinfo -checksum " : "ogrinfo -al -geom=SUMMARY ") + folder.relativize(file));
            assertThat(info).as(file.toString()).doesNotContain("Warning", "ERROR");
            assertThat(Path.of(file.toString().replaceAll("[a-z]+$", "sld"))).isRegularFile();
            if (raster) {
                assertThat(info).contains("ID[\"EPSG\",27700]", "NoData Value=-9999", "Pixel Size = (5000.0");
            } else if (!format.equals("csv") && file.getFileName().toString().matches("(fitted|contours|areas)\\..*")) {
                assertThat(info).contains("ID[\"EPSG\",27700]");
            }
            if (file.toString().endsWith(".gpkg")) {
                assertThat(run("/usr/bin/python3 -m osgeo_utils.samples.validate_gpkg " + folder.relativize(file)))
                        .isEmpty();
            }
        }
    }
}
