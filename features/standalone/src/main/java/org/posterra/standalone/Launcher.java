package org.posterra.standalone;

import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.net.URISyntaxException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.osgi.framework.BundleException;

/** Starts the bundles in the folder beside its jar, runs one command and exits with its status. */
public final class Launcher {
    private Launcher() {}

    public static void main(String[] args) throws URISyntaxException {
        System.exit(run(args));
    }

    private static int run(String[] args) throws URISyntaxException {
        PrintWriter out = writer(System.out);
        PrintWriter err = writer(System.err);
        try {
            // The framework ends with the JVM. Stopping it sooner would pull the classes from under a cancelled call.
            List<String> words = List.of(args);
            PluginJars plugIns = PluginJars.find(jar(), System.getenv());
            Platform platform = start(Scratch.deletedOnExit(), words);
            plugIns.start(platform.framework().getBundleContext());
            boolean help = words.size() == 2 && List.of("help", "--help", "-h").contains(words.get(0));
            if (words.indexOf("serve") != (help ? 1 : 0)) {
                return platform.tool().run(out, err, args);
            }
            // A name that two plug-ins have must stop the server now, and not each request later.
            int status = plugIns.jars().isEmpty()
                    ? 0
                    : platform.tool().run(writer(OutputStream.nullOutputStream()), err, "--help");
            if (status != 0) {
                return status;
            }
            // The server starts its workers from this jar.
            System.setProperty("posterra.launcher", jar().toString());
            return platform.server(jar().resolveSibling("server"))
                    .run(out, err, help ? new String[] {"--help"} : Arrays.copyOfRange(args, 1, args.length));
        } catch (PluginJars.Unusable e) {
            err.println("error: " + e.getMessage());
            return 2;
        } catch (IOException | BundleException e) {
            err.println("error: Posterra could not start: " + e);
            return 1;
        }
    }

    /** Starts the bundles for the command of these words. */
    static Platform start(Path scratch, List<String> words) throws IOException, BundleException, URISyntaxException {
        JvmSettings.apply(scratch);
        WarmUp warmUp = WarmUp.start(words.size() > 2 && !words.contains("none") && !words.contains("--crs=none"));
        return Platform.start(jar().resolveSibling("bundles"), scratch, warmUp::awaitSafety);
    }

    static PrintWriter writer(OutputStream stream) {
        return new PrintWriter(stream, true, Charset.defaultCharset());
    }

    private static Path jar() throws URISyntaxException {
        return Path.of(Launcher.class
                .getProtectionDomain()
                .getCodeSource()
                .getLocation()
                .toURI());
    }
}
