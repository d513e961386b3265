package org.posterra.standalone;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.spi.ToolProvider;
import java.util.stream.Stream;
import org.apache.felix.framework.FrameworkFactory;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleException;
import org.osgi.framework.Constants;
import org.osgi.framework.InvalidSyntaxException;
import org.osgi.framework.launch.Framework;
import org.osgi.framework.wiring.BundleWiring;
import org.osgi.framework.wiring.FrameworkWiring;

/** A running framework in which every bundle of a folder has been started. */
record Platform(Framework framework) {
    /** {@code -Dposterra.debug=true} lets the framework and GeoTools log. */
    static final boolean DEBUG = Boolean.getBoolean("posterra.debug");

    private static final String GEOTOOLS_BUNDLE = "org.posterra.wrap.geotools";
    private static final String SERVER_BUNDLE = "org.posterra.server";

    /** Runs {@code beforeStarting} when the bundles are resolved, and before any of their code has run. */
    static Platform start(Path bundleFolder, Path scratch, Runnable beforeStarting)
            throws IOException, BundleException {
        Framework framework = new FrameworkFactory()
                .newFramework(
                        Map.of(
                                Constants.FRAMEWORK_STORAGE,
                                scratch.resolve("framework").toString(),
                                "felix.cache.locking",
                                "false",
                                // A pool of threads costs more to start than it saves on so few bundles.
                                "felix.resolver.parallelism",
                                "1",
                                "felix.log.level",
                                DEBUG ? "3" : "0",
                                // Errors stay on: a plug-in that failed to start must not just be absent.
                                "ds.loglevel",
                                DEBUG ? "info" : "error"),
                        new ClassPathBundles());
        framework.start();
        List<Bundle> bundles = install(framework, bundleFolder);
        framework.adapt(FrameworkWiring.class).resolveBundles(bundles);
        beforeStarting.run();
        startAll(bundles);
        return new Platform(framework);
    }

    private static List<Bundle> install(Framework framework, Path folder) throws IOException, BundleException {
        List<Bundle> bundles = new ArrayList<>();
        for (Path jar : jarsIn(folder)) {
            bundles.add(framework.getBundleContext().installBundle(location(jar.toAbsolutePath())));
        }
        return bundles;
    }

    /** A reference is used in place, where a plain location would be copied. Felix decodes only %XX in it. */
    static String location(Path jar) {
        return ClassPathBundles.location(jar)
                .orElse("reference:file:" + jar.toString().replace("%", "%25"));
    }

    /** The command line, which a bundle offers as a service. */
    ToolProvider tool() throws BundleException {
        return tool("(!(posterra.command=*))");
    }

    /** Adds the server's bundles. Of those only ours is started: it starts Jetty once it knows where to listen. */
    ToolProvider server(Path folder) throws IOException, BundleException {
        for (Bundle bundle : install(framework, folder)) {
            if (SERVER_BUNDLE.equals(bundle.getSymbolicName())) {
                bundle.start(Bundle.START_TRANSIENT);
            }
        }
        return tool("(posterra.command=serve)");
    }

    private ToolProvider tool(String filter) throws BundleException {
        BundleContext context = framework.getBundleContext();
        try {
            return context.getServiceReferences(ToolProvider.class, filter).stream()
                    .map(context::getService)
                    .filter(Objects::nonNull)
                    .findFirst()
                    .orElseThrow(() -> new BundleException("no bundle offers the command line"));
        } catch (InvalidSyntaxException e) {
            throw new IllegalArgumentException(e);
        }
    }

    /** Declarative Services activates components as each bundle starts, so all are bound when this returns. */
    private static void startAll(List<Bundle> bundles) throws BundleException {
        Thread thread = Thread.currentThread();
        ClassLoader callersLoader = thread.getContextClassLoader();
        try {
            // JAI lists its operations once, through the context class loader of the first component to wake it.
            for (Bundle bundle : bundles) {
                if (GEOTOOLS_BUNDLE.equals(bundle.getSymbolicName())) {
                    bundle.start(Bundle.START_TRANSIENT);
                    thread.setContextClassLoader(
                            bundle.adapt(BundleWiring.class).getClassLoader());
                }
            }
            for (Bundle bundle : bundles) {
                if (bundle.getHeaders().get(Constants.FRAGMENT_HOST) == null) {
                    bundle.start(Bundle.START_TRANSIENT);
                }
            }
        } finally {
            thread.setContextClassLoader(callersLoader);
        }
    }

    static List<Path> jarsIn(Path folder) throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            return files.filter(file -> file.toString().endsWith(".jar"))
                    .sorted()
                    .toList();
        }
    }
}
