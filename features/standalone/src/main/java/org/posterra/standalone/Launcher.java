package org.posterra.standalone;

import java.io.IOException;
import java.io.PrintWriter;
import java.net.URISyntaxException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import org.osgi.framework.BundleException;

/** Starts the bundles in the folder beside its jar, runs one command and exits with its status. */
public final class Launcher {
    private Launcher() {}

    public static void main(String[] args) throws URISyntaxException {
        System.exit(run(args));
    }

    private static int run(String[] args) throws URISyntaxException {
        Path jar = Path.of(Launcher.class
                .getProtectionDomain()
                .getCodeSource()
                .getLocation()
                .toURI());
        PrintWriter out = new PrintWriter(System.out, true, Charset.defaultCharset());
        PrintWriter err = new PrintWriter(System.err, true, Charset.defaultCharset());
        try {
            // The framework ends with the JVM. Stopping it sooner would pull the classes from under a cancelled call.
            Path scratch = Scratch.deletedOnExit();
            JvmSettings.apply(scratch);
            return Platform.start(jar.resolveSibling("bundles"), scratch).tool().run(out, err, args);
        } catch (IOException | BundleException e) {
            err.println("error: Posterra could not start: " + e);
            return 1;
        }
    }
}
