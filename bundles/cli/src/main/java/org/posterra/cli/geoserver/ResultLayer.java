package org.posterra.cli.geoserver;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.geotools.api.referencing.crs.CoordinateReferenceSystem;
import org.geotools.coverage.grid.GridCoverage2D;
import org.geotools.data.simple.SimpleFeatureCollection;
import org.jspecify.annotations.Nullable;
import org.posterra.core.InputException;
import org.posterra.core.Words;
import org.posterra.crs.EpsgCodes;
import org.posterra.formats.Formats;
import org.posterra.formats.common.LayerWriter;

/**
 * A raster or layer of a result folder.
 *
 * @param name what GeoServer will call it
 * @param features empty for a raster
 */
public record ResultLayer(String name, Path file, int epsg, Optional<SimpleFeatureCollection> features) {
    /** The results are the files that have a style. Of one that was written in several formats, the newest counts. */
    public static List<ResultLayer> allIn(Path folder, String prefix, Consumer<String> warnings) throws IOException {
        if (!Files.isDirectory(folder)) {
            throw new InputException(
                    "--from needs the --out folder of an earlier command, and " + folder + " is no folder.");
        }
        Map<String, Path> newest = new TreeMap<>();
        try (Stream<Path> files = Files.list(folder)) {
            files.filter(file ->
                            isRaster(file) || Formats.writableFormats().stream().anyMatch(format -> has(file, format)))
                    .filter(file -> Files.isRegularFile(styleOf(file)))
                    .sorted(Comparator.comparingLong(file -> file.toFile().lastModified()))
                    .forEach(file -> newest.put(prefix + LayerWriter.stem(file), file));
        }
        List<ResultLayer> layers = new ArrayList<>();
        newest.forEach((name, file) -> read(name, file, warnings).ifPresent(layers::add));
        if (layers.isEmpty()) {
            throw new InputException(folder + " holds no raster or layer that can be published. --from needs the"
                    + " --out folder of a command that makes maps, such as surface.");
        }
        return layers;
    }

    private static Optional<ResultLayer> read(String name, Path file, Consumer<String> warnings) {
        // The name goes into URLs, XML tags and GeoServer's file names, and a dot in it would be read as a format.
        if (!name.matches("[A-Za-z_][\\w-]*")) {
            throw new InputException(Words.quote(name) + " cannot name a layer. A name has only letters from a to z,"
                    + " digits, _ and -, and starts with a letter. Change --prefix, or the file's name.");
        }
        Optional<SimpleFeatureCollection> features = isRaster(file)
                ? Optional.empty()
                : Optional.of(
                        Formats.readLayers(List.of(file), Map.of(), warnings).get(0));
        OptionalInt epsg = features.isPresent()
                ? codeOf(features.get().getSchema().getCoordinateReferenceSystem())
                : codeOfRaster(file, warnings);
        if (epsg.isEmpty()) {
            // GeoServer would take a raster with no code to be in degrees.
            warnings.accept("left out " + file + ", since it has no CRS with an EPSG code, which GeoServer needs."
                    + " Give the data one, and write layers in another format than CSV.");
            return Optional.empty();
        }
        return Optional.of(new ResultLayer(name, file, epsg.getAsInt(), features));
    }

    private static OptionalInt codeOfRaster(Path file, Consumer<String> warnings) {
        GridCoverage2D raster = Formats.readRaster(file, warnings);
        return codeOf(raster.getCoordinateReferenceSystem());
    }

    private static OptionalInt codeOf(@Nullable CoordinateReferenceSystem crs) {
        return crs == null ? OptionalInt.empty() : EpsgCodes.of(crs);
    }

    private static boolean isRaster(Path file) {
        return has(file, Formats.RASTER_EXTENSION);
    }

    private static boolean has(Path file, String extension) {
        return file.toString().endsWith("." + extension);
    }

    private static Path styleOf(Path file) {
        return LayerWriter.beside(file, Formats.STYLE_EXTENSION);
    }

    Path style() {
        return styleOf(file);
    }
}
