package org.posterra.standalone;

import java.util.List;
import java.util.concurrent.CompletableFuture;

/**
 * Initialises the slowest classes of GeoTools on a second thread while the framework starts. It does nothing unless they
 * are on the class path.
 */
final class WarmUp {
    /**
     * JAI's registry and the tables of units. Their initialisers refer to each other in cycles, so a second thread that
     * entered them could deadlock with this one.
     */
    static final List<String> ENTANGLED = List.of(
            "org.geotools.util.logging.Logging",
            "si.uom.NonSI",
            "si.uom.SI",
            "systems.uom.common.USCustomary",
            "org.geotools.measure.Units");

    /** What reading or writing any CRS needs. They build on the tables above, which do not refer to them. */
    static final List<String> UNIT_NAMES =
            List.of("org.geotools.measure.WktUnitFormat", "org.geotools.referencing.wkt.EpsgUnitFormat");

    private final CompletableFuture<Boolean> untangled = new CompletableFuture<>();

    private WarmUp() {}

    static WarmUp start(boolean expectsCrs) {
        WarmUp warmUp = new WarmUp();
        Thread thread = new Thread(() -> warmUp.run(expectsCrs), "posterra-warm-up");
        thread.setDaemon(true);
        thread.start();
        return warmUp;
    }

    /** Returns once other threads may use GeoTools. */
    void awaitSafety() {
        untangled.join();
    }

    private void run(boolean expectsCrs) {
        try {
            ENTANGLED.forEach(WarmUp::initialise);
        } finally {
            untangled.complete(true);
        }
        if (expectsCrs) {
            UNIT_NAMES.forEach(WarmUp::initialise);
        }
    }

    private static void initialise(String name) {
        try {
            Class.forName(name);
        } catch (ClassNotFoundException e) {
            // A bundle with a class loader of its own initialises the class when it first needs it.
        }
    }
}
