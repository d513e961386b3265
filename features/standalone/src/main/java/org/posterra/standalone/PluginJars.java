package org.posterra.standalone;

import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleException;
import org.osgi.framework.ServiceReference;

/** The jars that a user has added. One that does not work stops the command, since without it a map could differ unseen. */
record PluginJars(List<Path> jars) {
    private static final String FOLDERS = "POSTERRA_PLUGINS";

    /** A plug-in cannot be used; the message says which, and what to do. */
    static final class Unusable extends IOException {
        private static final long serialVersionUID = 1L;

        Unusable(String message) {
            super(message);
        }
    }

    /** Those in the folders of {@code POSTERRA_PLUGINS}, and in {@code plugins} beside the launch script. */
    static PluginJars find(Path launcher, Map<String, String> environment) throws IOException {
        List<Path> folders = new ArrayList<>();
        for (String name : environment.getOrDefault(FOLDERS, "").split(File.pathSeparator, -1)) {
            if (!name.isEmpty()) {
                if (!Files.isDirectory(Path.of(name))) {
                    throw new Unusable(FOLDERS + " names " + name
                            + ", which is not a folder. Name the folder that holds the jars.");
                }
                folders.add(Path.of(name));
            }
        }
        String home = environment.get("POSTERRA_HOME");
        Stream.of(home == null ? launcher.resolveSibling("../plugins") : Path.of(home, "plugins"))
                .filter(Files::isDirectory)
                .forEach(folders::add);
        List<Path> jars = new ArrayList<>();
        for (Path folder : folders) {
            jars.addAll(Platform.jarsIn(folder.toRealPath()));
        }
        return new PluginJars(jars.stream().distinct().toList());
    }

    /** All are installed before any starts, since one may need another. */
    void start(BundleContext framework) throws Unusable {
        List<Bundle> bundles = new ArrayList<>();
        for (Path jar : jars) {
            bundles.add(install(jar, framework));
        }
        // The component runtime prints a stack trace for each failure, which would bury the message.
        PrintStream errors = System.err;
        if (!Platform.DEBUG && !jars.isEmpty()) {
            System.setErr(new PrintStream(OutputStream.nullOutputStream(), false, StandardCharsets.UTF_8));
        }
        try {
            for (int k = 0; k < jars.size(); k++) {
                start(jars.get(k), bundles.get(k), framework);
            }
        } finally {
            System.setErr(errors);
        }
    }

    private static Bundle install(Path jar, BundleContext framework) throws Unusable {
        Bundle bundle;
        try {
            bundle = framework.installBundle(Platform.location(jar));
        } catch (BundleException e) {
            throw e.getType() == BundleException.DUPLICATE_BUNDLE_ERROR
                    ? unusable(jar, "another jar is the same bundle", "Keep one")
                    : unusable(jar, "it is not a whole jar with a sound manifest", "Download or build it again");
        }
        if (bundle.getSymbolicName() == null) {
            throw unusable(
                    jar,
                    "its manifest has no Bundle-SymbolicName",
                    "Build it as an OSGi bundle, as examples/plugin is built");
        }
        return bundle;
    }

    private static void start(Path jar, Bundle bundle, BundleContext framework) throws Unusable {
        try {
            bundle.start(Bundle.START_TRANSIENT);
        } catch (BundleException e) {
            throw unusable(
                    jar,
                    "it needs something that is not installed (" + missing(e) + ")",
                    "Add that, or rebuild it against this version of Posterra");
        }
        ServiceReference<?>[] services =
                Objects.requireNonNullElse(bundle.getRegisteredServices(), new ServiceReference<?>[0]);
        boolean declares = bundle.getHeaders().get("Service-Component") != null;
        if ((declares && services.length == 0)
                || Arrays.stream(services).map(framework::getService).anyMatch(Objects::isNull)) {
            throw unusable(
                    jar,
                    "one of its components failed to start; JAVA_OPTS=-Dposterra.debug=true shows why",
                    "Rebuild it against this version of Posterra");
        }
    }

    /** The resolver's message repeats itself, and names the first unmet requirement in between. */
    private static String missing(BundleException e) {
        return String.valueOf(e.getMessage())
                .replaceFirst("(?s).*?missing requirement \\[.*?\\] (.*?) Unresolved requirements.*", "$1");
    }

    private static Unusable unusable(Path jar, String fault, String remedy) {
        return new Unusable("The plug-in " + jar + " cannot be loaded: " + fault + ". " + remedy
                + ", or take it out of the folder.");
    }
}
