package org.posterra.formats.shapefile;

import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.geotools.data.simple.SimpleFeatureCollection;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;
import org.posterra.core.Words;
import org.posterra.formats.support.Archive;
import org.posterra.formats.support.Column;
import org.posterra.formats.support.ColumnLayer;
import org.posterra.formats.support.CrsText;
import org.posterra.formats.support.LayerReader;
import org.posterra.formats.support.Source;

/** Reads a Shapefile from its files, or from a zip archive that holds them. */
public final class ShapefileReader implements LayerReader {
    /** The content of the file with the Shapefile's name and an extension, if there is one. */
    private interface Parts {
        Optional<byte[]> read(String extension) throws IOException;
    }

    @Override
    public List<String> extensions() {
        return List.of("shp", "zip");
    }

    @Override
    public SimpleFeatureCollection read(Source source) throws IOException {
        if (source.extension().equals("shp")) {
            return read(source, source.stem(), source::sidecar);
        }
        try (Archive archive = new Archive(source)) {
            List<String> stems = archive.names().stream()
                    .filter(name -> name.toLowerCase(Locale.ROOT).endsWith(".shp") && !name.startsWith("__MACOSX/"))
                    .map(name -> name.substring(0, name.length() - 4))
                    .toList();
            List<String> layers =
                    stems.stream().map(stem -> stem.replaceAll(".*[/\\\\]", "")).toList();
            List<String> names = Set.copyOf(layers).size() == layers.size() ? layers : stems;
            int chosen = names.indexOf(source.chooseLayer(names));
            return read(source, layers.get(chosen), extension -> {
                Optional<InputStream> member = archive.open(stems.get(chosen) + "." + extension);
                return member.isPresent() ? Optional.of(member.get().readAllBytes()) : Optional.empty();
            });
        }
    }

    private static SimpleFeatureCollection read(Source source, String name, Parts parts) throws IOException {
        byte[] dbf = parts.read("dbf")
                .orElseThrow(() -> source.error(
                        "there is no " + name + ".dbf with it. A Shapefile is several files: keep them together."));
        List<@Nullable Geometry> shapes =
                ShapeFile.read(source, parts.read("shp").orElseThrow(), parts.read("shx"));
        DbaseTable table = new DbaseTable(
                source, dbf, parts.read("cpg").map(Source::latinText).filter(text -> !text.isBlank()));
        if (table.rows() != shapes.size()) {
            throw source.error("it has " + Words.count(shapes.size(), "shape") + " but its .dbf has "
                    + Words.count(table.rows(), "row") + ", so they cannot be matched. Export the layer again.");
        }
        int[] kept = IntStream.range(0, table.rows())
                .filter(row -> !table.isDeleted(row))
                .toArray();
        if (kept.length < table.rows()) {
            source.warn("skipped " + Words.count(table.rows() - kept.length, "feature") + " marked as deleted.");
        }
        Optional<String> wkt = parts.read("prj").map(Source::latinText).filter(text -> !text.isBlank());
        Column geometry = new Column("geometry", Geometry.class, row -> shapes.get(kept[row]));
        return ColumnLayer.spatial(
                name,
                kept.length,
                table.columns(kept),
                geometry,
                wkt.isPresent() ? CrsText.known(source, wkt.get()) : null);
    }
}
