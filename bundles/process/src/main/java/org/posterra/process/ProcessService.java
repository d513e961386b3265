package org.posterra.process;

import java.util.List;
import org.geotools.process.ProcessFactory;
import org.geotools.process.Processors;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.posterra.model.Catalogue;
import org.posterra.model.Estimator;
import org.posterra.model.family.Family;
import org.posterra.model.term.TermType;
import org.posterra.process.call.Operation;

/** The processes as an OSGi service. Estimators, families, terms and processes come and go with their own bundles. */
@Component(service = ProcessFactory.class, immediate = true)
public final class ProcessService extends PosterraProcessFactory {
    @Reference
    private volatile List<Estimator> estimators = List.of();

    @Reference
    private volatile List<Family> families = List.of();

    @Reference
    private volatile List<TermType> termTypes = List.of();

    @Reference
    private volatile List<Operation> operations = List.of();

    @Activate
    void activate() {
        // This is often GeoTools' first use, which fixes for good where its imaging library looks for plug-ins.
        underGeoTools(() -> {
            Processors.addProcessFactory(this);
            return this;
        });
    }

    @Deactivate
    void deactivate() {
        Processors.removeProcessFactory(this);
    }

    @Override
    Installed installed() {
        return new Installed(new Catalogue(estimators, families, termTypes), operations);
    }
}
