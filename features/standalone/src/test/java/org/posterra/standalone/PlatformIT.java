package org.posterra.standalone;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.awt.image.Raster;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleException;
import org.osgi.framework.wiring.BundleRevision;
import org.osgi.framework.wiring.BundleWiring;

/** The assembled bundles in a real framework. */
class PlatformIT {
    private static Platform platform;

    private record Result(int status, String printed) {}

    @BeforeAll
    static void start(@TempDir Path scratch) throws Exception {
        JvmSettings.apply(scratch);
        platform = Platform.start(Path.of(System.getProperty("assembly"), "bundles"), scratch, () -> {});
    }

    @AfterAll
    static void stop() throws Exception {
        platform.framework().stop();
        platform.framework().waitForStop(0);
    }

    @Test
    void everyBundleIsActive() {
        assertThat(bundles()).allSatisfy(bundle -> {
            assertThat(bundle.getSymbolicName()).as(bundle.getLocation()).isNotNull();
            assertThat(bundle.getState()).as(bundle.getLocation()).isEqualTo(Bundle.ACTIVE);
        });
    }

    /** Bundles of one layer do not see each other, and nothing sees an estimator or a family. */
    @Test
    void importsRunOneWay() {
        List<String> layers = List.of(
                "core",
                "numeric",
                "space",
                "model",
                "predict fitting terms",
                "assess kriging crs operation api",
                "report layers",
                "process formats",
                "cli inla mcmc likelihood lattice families survival");
        Map<String, Integer> depths = new HashMap<>();
        layers.forEach(layer -> Arrays.stream(layer.split(" "))
                .forEach(name -> depths.put("org.posterra." + name, layers.indexOf(layer))));

        assertThat(Arrays.stream(platform.framework().getBundleContext().getBundles())
                        .map(Bundle::getSymbolicName)
                        .filter(name -> name.matches("org\\.posterra\\.[a-z]+")))
                .containsExactlyInAnyOrderElementsOf(depths.keySet());
        depths.forEach((name, depth) ->
                bundle(name).adapt(BundleWiring.class).getRequiredWires(BundleRevision.PACKAGE_NAMESPACE).stream()
                        .map(wire -> wire.getProvider().getSymbolicName())
                        .forEach(provider -> assertThat(depths.getOrDefault(provider, -1))
                                .as(name + " imports from " + provider)
                                .isLessThan(depth)));
    }

    @Test
    void geoToolsComesFromItsBundleAlone() throws Exception {
        String geoTools = "org.geotools.util.factory.GeoTools";

        assertThatThrownBy(() -> Class.forName(geoTools)).isInstanceOf(ClassNotFoundException.class);
        assertThat(bundle("org.posterra.cli").loadClass(geoTools))
                .isSameAs(bundle("org.posterra.wrap.geotools").loadClass(geoTools));
    }

    @Test
    void theClassesToWarmUpExist() throws Exception {
        Bundle geoTools = bundle("org.posterra.wrap.geotools");

        for (String name : Stream.concat(WarmUp.ENTANGLED.stream(), WarmUp.UNIT_NAMES.stream())
                .toList()) {
            assertThat(geoTools.loadClass(name)).isNotNull();
        }
    }

    @Test
    void theCommandLineIsAServiceOfItsBundle() throws Exception {
        bundle("org.posterra.cli").stop();
        assertThatThrownBy(platform::tool).isInstanceOf(BundleException.class);
        bundle("org.posterra.cli").start();

        assertThat(run("--help").printed()).contains("Commands:");
        assertThat(run("no-such-command").status()).isEqualTo(2);
    }

    @Test
    void surfaceRunsFromATableToGeoTiffs(@TempDir Path folder) throws Exception {
        Path out = folder.resolve("out");
        Result result = runOnSimulatedSites("surface", folder);

        assertThat(result.status()).as(result.printed()).isZero();
        assertThat(result.printed()).contains("spde.range");
        assertThat(out.toFile().list())
                .contains(
                        "mean.tif",
                        "sd.tif",
                        "q025.tif",
                        "q975.tif",
                        "mean.sld",
                        "fitted.gpkg",
                        "fitted.sld",
                        "model.posterra");
        assertThat(out.resolve("fitted.gpkg"))
                .content(StandardCharsets.ISO_8859_1)
                .contains("UTM zone 32N", "eta_mean");
        assertThat(out.resolve("report.html")).content().contains("./posterra surface --data=");
        // The simulated risk rises to the east.
        Raster mean = cells(out.resolve("mean.tif"));
        int row = mean.getHeight() / 2;
        assertThat(mean.getSampleFloat(mean.getWidth() / 4, row, 0)).isBetween(0.1f, 0.4f);
        assertThat(mean.getSampleFloat(3 * mean.getWidth() / 4, row, 0)).isBetween(0.6f, 0.9f);
    }

    /** ImageIO hands the file to GeoTools' reader, which looks for its decompressors once, in the context's loader. */
    private static Raster cells(Path file) throws Exception {
        Thread thread = Thread.currentThread();
        ClassLoader own = thread.getContextClassLoader();
        thread.setContextClassLoader(
                bundle("org.posterra.wrap.geotools").adapt(BundleWiring.class).getClassLoader());
        try {
            return ImageIO.read(file.toFile()).getRaster();
        } finally {
            thread.setContextClassLoader(own);
        }
    }

    @Test
    void aGeoTiffIsReadAsACovariate(@TempDir Path folder) throws Exception {
        assertThat(runOnSimulatedSites("surface", folder).status()).isZero();
        Result result = run(
                "fit",
                "--data=" + folder.resolve("sites.csv"),
                "--crs=EPSG:32632",
                "--formula=cases ~ risk",
                "--trials=n",
                "--covariate=risk=" + folder.resolve("out/mean.tif"),
                "--out=" + folder.resolve("second"));

        assertThat(result.status()).as(result.printed()).isZero();
        assertThat(result.printed()).containsPattern("(?m)^risk +[3-7]\\.");
    }

    @Test
    void anEstimatorComesAndGoesWithItsBundle(@TempDir Path folder) throws Exception {
        bundle("org.posterra.inla").stop();
        Result without = runOnSimulatedSites("fit", folder);
        bundle("org.posterra.inla").start();

        assertThat(without.status()).as(without.printed()).isEqualTo(2);
        assertThat(without.printed()).contains("method", "inla");
        assertThat(runOnSimulatedSites("fit", folder).status()).isZero();
    }

    private static Result runOnSimulatedSites(String command, Path folder) throws IOException, BundleException {
        Random random = new Random(1);
        StringBuilder table = new StringBuilder("x,y,cases,n\n");
        for (int site = 0; site < 60; site++) {
            int east = random.nextInt(10_000);
            long cases =
                    random.doubles(40).filter(draw -> draw < east / 10_000.0).count();
            table.append((500_000 + east) + "," + (600_000 + random.nextInt(10_000)) + "," + cases + ",40\n");
        }
        return run(
                command,
                "--data=" + Files.writeString(folder.resolve("sites.csv"), table),
                "--crs=EPSG:32632",
                "--response=cases",
                "--method=inla",
                "--trials=n",
                "--out=" + folder.resolve("out"));
    }

    private static Result run(String... args) throws BundleException {
        StringWriter printed = new StringWriter();
        int status = platform.tool().run(new PrintWriter(printed), new PrintWriter(printed), args);
        return new Result(status, printed.toString());
    }

    private static Bundle[] bundles() {
        return platform.framework().getBundleContext().getBundles();
    }

    private static Bundle bundle(String name) {
        return Arrays.stream(bundles())
                .filter(bundle -> name.equals(bundle.getSymbolicName()))
                .findFirst()
                .orElseThrow();
    }
}
