package org.posterra.server;

import jakarta.servlet.Servlet;
import java.io.IOException;
import java.time.Clock;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.geotools.process.ProcessFactory;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.BundleContext;
import org.osgi.framework.ServiceRegistration;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ConfigurationPolicy;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Modified;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferencePolicy;
import org.posterra.server.catalogue.Offerings;
import org.posterra.server.run.Engine;

/** The server in a framework that has a whiteboard of its own, such as Karaf. It runs while it has a configuration. */
@Component(configurationPid = "org.posterra.server", configurationPolicy = ConfigurationPolicy.REQUIRE)
public final class ConfiguredServer {
    @Reference(policy = ReferencePolicy.DYNAMIC)
    private final List<ProcessFactory> factories = new CopyOnWriteArrayList<>();

    private @Nullable Running running;

    private record Running(Settings settings, Service service, ServiceRegistration<Servlet> registration) {}

    /** Karaf delivers a configuration again when it saves it to a file, which must not cut jobs off. */
    @Activate
    @Modified
    void configure(BundleContext context, Map<String, Object> properties) throws IOException {
        Settings settings = Settings.ofConfiguration(properties);
        if (running == null || !running.settings.equals(settings)) {
            deactivate();
            Offerings offerings = new Offerings(factories);
            Service service = Service.open(settings, offerings, scratch -> Engine.local(offerings), Clock.systemUTC());
            running = new Running(settings, service, service.register(context));
        }
    }

    @Deactivate
    void deactivate() throws IOException {
        Running last = running;
        running = null;
        if (last != null) {
            last.registration.unregister();
            last.service.close();
        }
    }
}
