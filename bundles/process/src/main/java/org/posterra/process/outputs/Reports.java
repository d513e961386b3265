package org.posterra.process.outputs;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.geotools.data.simple.SimpleFeatureCollection;
import org.geotools.geometry.jts.ReferencedEnvelope;
import org.posterra.core.Words;
import org.posterra.layers.frame.Crs;
import org.posterra.layers.frame.Frame;
import org.posterra.process.call.Call;
import org.posterra.process.call.Port;
import org.posterra.process.inputs.Covariates;
import org.posterra.process.inputs.Ports;
import org.posterra.report.Circumstances;

/** The output {@code report}, and the command that it shows. */
public final class Reports {
    public static final Port<String> REPORT = Port.required("report", String.class, "A page that explains the fit.")
            .file("html", "text/html");
    public static final Port<String> COMMAND = Port.optional(
                    "command",
                    String.class,
                    "The command to show in the report. The command line fills this in by itself.")
            .with("commandLine", "true");

    private Reports() {}

    /** With the call's warnings so far. */
    public static Circumstances circumstances(Call call, Frame frame) {
        return new Circumstances(
                Optional.of(frame.mapCrs()).filter(crs -> !Crs.isPlane(crs)).map(Crs::name),
                call.warnings(),
                command(call),
                frame.isGlobe());
    }

    /** The caller's own command; failing that, one rebuilt from the inputs, with the layers' names for their files. */
    public static String command(Call call) {
        return call.find(COMMAND).orElseGet(() -> {
            List<String> words = new ArrayList<>();
            for (Port<?> port : call.inputs()) {
                List<?> values = call.all(port);
                for (int k = 0; k < values.size() && !port.name().endsWith("Name"); k++) {
                    words.add(port.flag());
                    words.add(
                            port.name().equals(Ports.COVARIATE.name())
                                    ? new Covariates(call).names().get(k) + "=FILE"
                                    : spell(port, values.get(k)));
                }
            }
            return Words.shellCommand(Words.hyphenate(call.operation().name()).substring(1), words) + " --out out";
        });
    }

    private static String spell(Port<?> port, Object value) {
        if (value instanceof SimpleFeatureCollection layer) {
            return layer.getSchema().getTypeName() + ".gpkg";
        }
        if (value instanceof ReferencedEnvelope box) {
            String crs = box.getCoordinateReferenceSystem() == null
                    ? ""
                    : "," + Crs.name(box.getCoordinateReferenceSystem());
            return box.getMinX() + "," + box.getMinY() + "," + box.getMaxX() + "," + box.getMaxY() + crs;
        }
        return port.metadata().containsKey("extension") ? "FILE" : value.toString();
    }
}
