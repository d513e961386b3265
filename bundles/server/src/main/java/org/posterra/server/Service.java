package org.posterra.server;

import jakarta.servlet.Servlet;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Clock;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.osgi.framework.BundleContext;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.ServiceRegistration;
import org.posterra.server.api.ApiEndpoint;
import org.posterra.server.api.Health;
import org.posterra.server.catalogue.Offerings;
import org.posterra.server.http.Endpoint;
import org.posterra.server.http.FrontServlet;
import org.posterra.server.http.Guard;
import org.posterra.server.http.Intake;
import org.posterra.server.job.AllowList;
import org.posterra.server.job.JobStore;
import org.posterra.server.job.Jobs;
import org.posterra.server.job.Limits;
import org.posterra.server.page.BaseMap;
import org.posterra.server.page.PageFiles;
import org.posterra.server.page.PageServices;
import org.posterra.server.run.Engine;
import org.posterra.server.wps.WpsEndpoint;

/** The open job store and the servlet in front of it. */
record Service(Jobs jobs, Servlet servlet) implements AutoCloseable {
    /** {@code engines} makes one for each worker, given the folder for temporary files. */
    static Service open(Settings settings, Offerings offerings, Function<Path, Engine> engines, Clock clock)
            throws IOException {
        // Every setting is checked before the store is touched.
        Guard guard = new Guard(settings.token());
        Optional<String> publicUrl = settings.publicUrl();
        Limits limits = settings.limits();
        AllowList allowed = settings.allowList();
        BaseMap baseMap = settings.baseMap();
        JobStore store = JobStore.open(settings.dataFolder(), clock.instant());
        Jobs jobs = new Jobs(store, limits, allowed, () -> engines.apply(store.scratch()), clock);
        Intake intake = new Intake();
        List<Endpoint> endpoints = List.of(
                new PageFiles(baseMap),
                new PageServices(baseMap, jobs, intake),
                new Health(jobs),
                new WpsEndpoint(offerings, jobs, intake),
                new ApiEndpoint(offerings, jobs, intake));
        return new Service(jobs, new FrontServlet(endpoints, guard, publicUrl, limits.bytes(), store.scratch(), clock));
    }

    /** Offers the servlet to the framework's HTTP whiteboard. */
    ServiceRegistration<Servlet> register(BundleContext context) {
        return context.registerService(
                Servlet.class,
                servlet,
                FrameworkUtil.asDictionary(Map.<String, Object>of(
                        "osgi.http.whiteboard.servlet.pattern",
                        "/*",
                        "osgi.http.whiteboard.servlet.name",
                        "posterra",
                        "osgi.http.whiteboard.servlet.asyncSupported",
                        true)));
    }

    @Override
    public void close() throws IOException {
        jobs.close();
    }
}
