package org.posterra.server;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleException;
import org.osgi.framework.ServiceReference;
import org.posterra.core.InputException;

/** Starts Felix's Jetty bundle, which the launcher installs but leaves stopped until its address is known. */
final class Jetty {
    private static final String BUNDLE = "org.apache.felix.http.jetty12";
    private static final String PORT = "org.osgi.service.http.port";
    private static final int SPARE_THREADS = 80;

    private Jetty() {}

    /** The bundle would only log that it could not listen. */
    static void checkFree(InetSocketAddress address) {
        try (ServerSocket trial = new ServerSocket()) {
            trial.bind(address);
        } catch (IOException e) {
            throw new InputException(
                    "Cannot listen on " + address.getHostString() + " port " + address.getPort() + ": " + e.getMessage()
                            + ". Choose another --port or --host.",
                    e);
        }
    }

    /** Returns the port. Each of {@code mostJobs} may hold a thread while its client waits. */
    static int start(BundleContext context, InetSocketAddress address, int mostJobs) throws BundleException {
        Map.of(
                        PORT,
                        Integer.toString(address.getPort()),
                        "org.apache.felix.http.host",
                        address.getAddress().getHostAddress(),
                        "org.apache.felix.http.jetty.threadpool.max",
                        Integer.toString(mostJobs + SPARE_THREADS),
                        "org.apache.felix.http.jetty.sendServerHeader",
                        "false")
                .forEach(System::setProperty);
        Bundle bundle = Arrays.stream(context.getBundles())
                .filter(each -> BUNDLE.equals(each.getSymbolicName()))
                .findFirst()
                .orElseThrow(() -> new BundleException("the bundle " + BUNDLE + " is not installed"));
        bundle.start(Bundle.START_TRANSIENT);
        for (ServiceReference<?> service :
                Objects.requireNonNullElse(bundle.getRegisteredServices(), new ServiceReference<?>[0])) {
            if (service.getProperty("osgi.http.endpoint") instanceof String[] urls && urls.length > 0) {
                return URI.create(urls[0]).getPort();
            }
        }
        throw new BundleException("Jetty is not listening");
    }
}
