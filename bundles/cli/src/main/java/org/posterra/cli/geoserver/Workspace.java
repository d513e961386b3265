package org.posterra.cli.geoserver;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.geotools.data.simple.SimpleFeatureCollection;
import org.posterra.core.InputException;
import org.posterra.core.Words;
import org.posterra.core.json.JsonObject;
import org.posterra.formats.Formats;
import org.posterra.formats.WireFormat;
import org.posterra.formats.common.LayerWriter;

/** A workspace, in which each published layer gets a store and a style of its own. */
public record Workspace(Rest rest, String name) {
    /** Starts the name of each store and style made here. No other is ever changed or deleted. */
    private static final String OURS = "posterra_";

    private static final String SLD = "application/vnd.ogc.sld+xml";

    public Workspace {
        if (!name.matches("\\w[\\w.-]*")) {
            throw new InputException("--workspace takes a name of letters from a to z, digits, _, - and dots, not "
                    + Words.quote(name) + ".");
        }
    }

    public void open(boolean create) throws PublishException {
        if (rest.exists(path())) {
            return;
        }
        if (!create) {
            throw new InputException("There is no workspace " + Words.quote(name) + " at " + rest.root()
                    + " (404). Check --url and --workspace, or add --create-workspace.");
        }
        rest.send("POST", "workspaces", new JsonObject().put("workspace", new JsonObject().put("name", name)));
    }

    /** Refuses before anything is sent, so that a clash does not leave half a set. */
    public void checkRoomFor(List<ResultLayer> layers, boolean replace) throws PublishException {
        List<String> earlier = new ArrayList<>();
        for (ResultLayer layer : layers) {
            boolean stored = rest.exists(store(layer));
            if (!stored && rest.exists(layer(layer))) {
                throw new InputException("The layer " + name + ":" + layer.name() + " was not made by publish, so it is"
                        + " never replaced. Choose other names with --prefix. Nothing was sent.");
            }
            if (!replace && (stored || rest.exists(style(layer)))) {
                earlier.add(layer.name());
            }
        }
        if (!earlier.isEmpty()) {
            throw new InputException("The workspace " + name + " already has " + Words.list(earlier)
                    + ". Add --replace, or choose other names with --prefix. Nothing was sent.");
        }
    }

    public void publish(ResultLayer layer, boolean replace) throws IOException {
        try {
            // The style goes first: if GeoServer refuses it, the old layer is still there.
            if (replace && rest.exists(style(layer))) {
                rest.send("PUT", style(layer) + "?raw=true", SLD, layer.style());
            } else {
                rest.send("POST", path() + "/styles?raw=true&name=" + OURS + layer.name(), SLD, layer.style());
            }
            // Writing over a store's file would leave its cached columns, extent and tiles.
            if (replace && rest.exists(store(layer))) {
                rest.delete(store(layer) + "?recurse=true");
            }
            if (layer.features().isPresent()) {
                sendFeatures(layer, layer.features().get());
            } else {
                rest.send(
                        "PUT", store(layer) + "/file.geotiff?coverageName=" + layer.name(), "image/tiff", layer.file());
            }
            JsonObject style = new JsonObject().put("name", OURS + layer.name()).put("workspace", name);
            rest.send("PUT", layer(layer), new JsonObject().put("layer", new JsonObject().put("defaultStyle", style)));
        } catch (PublishException e) {
            throw new PublishException(
                    e.getMessage() + " " + name + ":" + layer.name()
                            + " may be missing or incomplete. Run this again with --replace.",
                    e);
        }
    }

    /** Always as a GeoPackage: GeoServer has no store for GeoJSON, and would have to be told a Shapefile's charset. */
    private void sendFeatures(ResultLayer layer, SimpleFeatureCollection features) throws IOException {
        LayerWriter writer = Formats.layerWriter(WireFormat.GEOPACKAGE.extension());
        Path folder = Files.createTempDirectory("posterra-publish-");
        Path file = folder.resolve(layer.name() + "." + writer.extension());
        try {
            writer.write(features, file, loss -> {});
            rest.send("PUT", store(layer) + "/file.gpkg?configure=none", "application/x-sqlite3", file);
        } finally {
            Files.deleteIfExists(file);
            Files.delete(folder);
        }
        JsonObject type = new JsonObject()
                .put("name", layer.name())
                .put("nativeName", layer.name())
                .put("srs", "EPSG:" + layer.epsg());
        rest.send("POST", store(layer) + "/featuretypes", new JsonObject().put("featureType", type));
    }

    private String path() {
        return "workspaces/" + name;
    }

    private String store(ResultLayer layer) {
        return path() + (layer.features().isPresent() ? "/datastores/" : "/coveragestores/") + OURS + layer.name();
    }

    private String style(ResultLayer layer) {
        return path() + "/styles/" + OURS + layer.name();
    }

    private String layer(ResultLayer layer) {
        return path() + "/layers/" + layer.name();
    }
}
