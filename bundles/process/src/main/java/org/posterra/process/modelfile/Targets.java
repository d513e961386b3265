package org.posterra.process.modelfile;

import java.util.Optional;
import org.geotools.data.simple.SimpleFeatureCollection;
import org.posterra.layers.Layer;
import org.posterra.layers.Rows;
import org.posterra.model.term.Basis;
import org.posterra.process.call.Call;
import org.posterra.process.inputs.Ports;

/** The layer at which a stored model is applied. */
public final class Targets {
    private Targets() {}

    /** It needs no coordinates if nothing would read them. With no CRS of its own it is in the data's. */
    public static Layer read(Call call, SimpleFeatureCollection features, String role, FittedModel model) {
        Rows rows = Rows.of(features, role);
        for (String key : model.fit().design().bases().stream()
                .flatMap(basis -> basis.key().stream())
                .toList()) {
            rows = rows.keepingCode(key);
        }
        boolean needsPlaces = call.has(Ports.COVARIATE)
                || model.fit().design().bases().stream().anyMatch(Basis::isSpatial);
        return model.frame().placed() && (needsPlaces || rows.hasGeometry())
                ? Layer.of(
                        rows,
                        call.find(Ports.CRS_NAME),
                        Optional.of(model.frame().dataCrs()),
                        call::warn)
                : Layer.unplaced(rows, call::warn);
    }
}
