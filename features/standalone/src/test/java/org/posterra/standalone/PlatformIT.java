package org.posterra.standalone;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleException;

/** The assembled bundles in a real framework. */
class PlatformIT {
    private static Platform platform;

    private record Result(int status, String printed) {}

    @BeforeAll
    static void start(@TempDir Path scratch) throws Exception {
        JvmSettings.apply(scratch);
        platform = Platform.start(Path.of(System.getProperty("assembly"), "bundles"), scratch);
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

    @Test
    void geoToolsComesFromItsBundleAlone() throws Exception {
        String geoTools = "org.geotools.util.factory.GeoTools";

        assertThatThrownBy(() -> Class.forName(geoTools)).isInstanceOf(ClassNotFoundException.class);
        assertThat(bundle("org.posterra.cli").loadClass(geoTools))
                .isSameAs(bundle("org.posterra.wrap.geotools").loadClass(geoTools));
    }

    @Test
    void theCommandLineIsAServiceOfItsBundle() throws Exception {
        bundle("org.posterra.cli").stop();
        assertThatThrownBy(platform::tool).isInstanceOf(BundleException.class);
        bundle("org.posterra.cli").start();

        assertThat(run("--help").printed()).contains("Commands:");
        assertThat(run("no-such-command").status()).isEqualTo(2);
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
