package org.posterra.standalone;

import java.io.File;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.osgi.framework.BundleActivator;
import org.osgi.framework.connect.ConnectModule;
import org.osgi.framework.connect.ModuleConnector;

/**
 * Lets a framework install the jars that are on the class path as bundles, by OSGi Connect (Core Release 8). It resolves
 * and starts them as any others, but their classes come from the application class loader. That is the only kind of
 * loader whose lambdas and old class files the JVM can keep in a class-data archive.
 */
final class ClassPathBundles implements ModuleConnector {
    private static final String SCHEME = "classpath:";
    private static final List<Path> JARS = Arrays.stream(
                    System.getProperty("java.class.path").split(File.pathSeparator, -1))
            .map(entry -> Path.of(entry).toAbsolutePath())
            .toList();

    /** The location by which to install a jar, if it is on the class path. */
    static Optional<String> location(Path jar) {
        return JARS.contains(jar) ? Optional.of(SCHEME + jar) : Optional.empty();
    }

    @Override
    public Optional<ConnectModule> connect(String location) {
        return location.startsWith(SCHEME)
                ? Optional.of(() -> new ClassPathJar(Path.of(location.substring(SCHEME.length()))))
                : Optional.empty();
    }

    @Override
    public void initialize(File storage, Map<String, String> configuration) {
        // The class path is all that this depends on.
    }

    @Override
    public Optional<BundleActivator> newBundleActivator() {
        return Optional.empty();
    }
}
