package org.posterra.standalone;

import java.io.File;
import java.nio.file.Path;
import java.util.logging.LogManager;

/** Makes GeoTools and its imaging libraries fit for a command line. What the user set with -D stays. */
final class JvmSettings {
    private JvmSettings() {}

    static void apply(Path scratch) {
        setIfAbsent("java.awt.headless", "true");
        // Otherwise JAI reports on standard error that it has no native accelerator.
        setIfAbsent("com.sun.media.jai.disableMediaLib", "true");
        setIfAbsent("EPSG-HSQL.directory", epsgFolder(scratch).toString());
        // Unpacked here, SQLite's native library goes with the rest after a kill.
        setIfAbsent("org.sqlite.tmpdir", scratch.toString());
        if (!Platform.DEBUG) {
            LogManager.getLogManager().reset();
        }
    }

    /** GeoTools unpacks its EPSG database once, by default into a temporary folder that all users share. */
    private static File epsgFolder(Path scratch) {
        File stated = new File(System.getenv().getOrDefault("XDG_CACHE_HOME", ""));
        File home = new File(System.getProperty("user.home"));
        File folder = new File(stated.isAbsolute() ? stated : new File(home, ".cache"), "posterra");
        if (folder.isAbsolute()) {
            folder.mkdirs();
        }
        return folder.isDirectory() && folder.canWrite() ? folder : scratch.toFile();
    }

    private static void setIfAbsent(String name, String value) {
        System.getProperties().putIfAbsent(name, value);
    }
}
