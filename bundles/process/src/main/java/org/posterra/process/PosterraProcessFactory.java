package org.posterra.process;

import java.awt.RenderingHints;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.geotools.api.data.Parameter;
import org.geotools.api.feature.type.Name;
import org.geotools.api.util.InternationalString;
import org.geotools.api.util.ProgressListener;
import org.geotools.data.util.NullProgressListener;
import org.geotools.feature.NameImpl;
import org.geotools.process.Process;
import org.geotools.process.ProcessException;
import org.geotools.process.ProcessFactory;
import org.geotools.util.SimpleInternationalString;
import org.geotools.util.factory.GeoTools;
import org.jspecify.annotations.Nullable;
import org.posterra.core.Lazy;
import org.posterra.layers.SharedScales;
import org.posterra.process.call.Call;
import org.posterra.process.call.ListenerProgress;
import org.posterra.process.call.Operation;
import org.posterra.process.call.Port;
import org.posterra.process.tiles.Transformation;

/**
 * The catalogue of processes. On a plain class path GeoTools finds it through {@code META-INF/services}; in OSGi it is
 * {@link ProcessService}.
 */
public class PosterraProcessFactory implements ProcessFactory {
    private static final String NAMESPACE = "posterra";
    private final Lazy<Installed> onClassPath = new Lazy<>(Installed::fromClassPath);

    /** For {@code ServiceLoader}. */
    public PosterraProcessFactory() {}

    /** The plug-ins installed at this moment. */
    Installed installed() {
        return onClassPath.get();
    }

    @Override
    public Process create(Name name) {
        Operation operation = operation(name);
        Process process = (inputs, listener) -> underGeoTools(
                () -> execute(operation, inputs, listener == null ? new NullProgressListener() : listener));
        return Transformation.forRenderer(operation, process);
    }

    /** GeoTools finds its factories and image codecs through the context class loader. */
    static <T> T underGeoTools(Supplier<T> work) {
        Thread thread = Thread.currentThread();
        ClassLoader callers = thread.getContextClassLoader();
        thread.setContextClassLoader(GeoTools.class.getClassLoader());
        try {
            return work.get();
        } finally {
            thread.setContextClassLoader(callers);
        }
    }

    private Map<String, Object> execute(Operation operation, Map<String, Object> inputs, ProgressListener listener) {
        try {
            listener.started();
            Call call = new Call(operation, inputs, installed().catalogue(), new ListenerProgress(listener));
            operation.run(call);
            Map<String, Object> outputs = call.outputs();
            SharedScales.apply(outputs);
            listener.progress(100);
            listener.complete();
            return outputs;
        } catch (RuntimeException e) {
            throw new ProcessException(e.getMessage(), e);
        }
    }

    private Operation operation(Name name) {
        return installed().operations().stream()
                .filter(operation -> nameOf(operation).equals(name))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("There is no process " + name));
    }

    private static Name nameOf(Operation operation) {
        return new NameImpl(NAMESPACE, operation.name());
    }

    private static Map<String, Parameter<?>> describe(List<Port<?>> ports) {
        Map<String, Parameter<?>> parameters = new LinkedHashMap<>();
        ports.forEach(port -> parameters.put(port.name(), port.toParameter()));
        return parameters;
    }

    @Override
    public InternationalString getTitle() {
        return new SimpleInternationalString("Posterra: Bayesian spatial models");
    }

    @Override
    public Set<Name> getNames() {
        return installed().operations().stream()
                .map(PosterraProcessFactory::nameOf)
                .collect(Collectors.toCollection(LinkedHashSet::new));
    }

    @Override
    public InternationalString getTitle(Name name) {
        return new SimpleInternationalString(operation(name).title());
    }

    @Override
    public InternationalString getDescription(Name name) {
        return new SimpleInternationalString(operation(name).description());
    }

    @Override
    public Map<String, Parameter<?>> getParameterInfo(Name name) {
        return describe(installed().inputsOf(operation(name)));
    }

    @Override
    public Map<String, Parameter<?>> getResultInfo(Name name, @Nullable Map<String, Object> inputs) {
        return describe(operation(name).outputs());
    }

    @Override
    public boolean supportsProgress(Name name) {
        return true;
    }

    @Override
    public String getVersion(Name name) {
        return "1.0.0";
    }

    @Override
    public boolean isAvailable() {
        return true;
    }

    @Override
    public Map<RenderingHints.Key, ?> getImplementationHints() {
        return Map.of();
    }
}
