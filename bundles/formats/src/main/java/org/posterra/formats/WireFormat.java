package org.posterra.formats;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;
import org.geotools.data.simple.SimpleFeatureCollection;
import org.posterra.formats.common.LayerWriter;
import org.posterra.formats.gml.GmlWriter;

/** The formats in which a layer travels as one stream of bytes, the default first. */
public enum WireFormat {
    GEOJSON("geojson", "application/geo+json", "application/json|application/vnd.geo\\+json"),
    GML3(
            "gml",
            "text/xml; subtype=gml/3.1.1",
            "(text|application)/xml(;subtype=wfs-collection/1.1)?|application/gml\\+xml(;version=3.1(.1)?)?"),
    GML2(
            "gml",
            "text/xml; subtype=gml/2.1.2",
            "text/xml;subtype=wfs-collection/1.0|application/gml\\+xml;version=2.1(.2)?"),
    GEOPACKAGE("gpkg", "application/geopackage+sqlite3", "application/x-(gpkg|geopackage)"),
    SHAPEFILE("zip", "application/zip", "application/x-zipped-shp"),
    CSV("csv", "text/csv", "application/csv");

    private static final int SIGNATURE_BYTES = 4096;

    private final String extension;
    private final String mediaType;
    private final String synonyms;

    WireFormat(String extension, String mediaType, String synonyms) {
        this.extension = extension;
        this.mediaType = mediaType;
        this.synonyms = synonyms;
    }

    public static Optional<WireFormat> of(String mediaType) {
        String wanted = squeezed(mediaType);
        return Arrays.stream(values())
                .filter(format -> squeezed(format.mediaType).equals(wanted) || wanted.matches(format.synonyms))
                .findFirst();
    }

    /**
     * The extension under which {@link Formats} reads these bytes. It goes by the content, since clients omit or
     * misstate media types.
     */
    public static String extensionOf(Path file, boolean raster) throws IOException {
        String start;
        try (InputStream in = Files.newInputStream(file)) {
            start = new String(in.readNBytes(SIGNATURE_BYTES), ISO_8859_1);
        }
        // Byte-order marks and the zeros of UTF-16 are no part of the text.
        String text = start.replaceAll("[\\x00\\xEF\\xBB\\xBF\\xFE\\xFF]", "").stripLeading();
        if (Pattern.compile("(?i)ncols\\s+[0-9]").matcher(text).lookingAt()) {
            return "asc";
        }
        if (raster || Stream.of("II*\0", "MM\0*", "II+\0", "MM\0+").anyMatch(start::startsWith)) {
            return Formats.RASTER_EXTENSION;
        }
        if (start.startsWith("PK\3\4")) {
            return isWorkbook(file) ? "xlsx" : SHAPEFILE.extension;
        }
        return (start.startsWith("SQLite format 3")
                        ? GEOPACKAGE
                        : text.startsWith("{") ? GEOJSON : text.startsWith("<") ? GML3 : CSV)
                .extension;
    }

    private static boolean isWorkbook(Path file) throws IOException {
        try (ZipFile zip = new ZipFile(file.toFile(), ISO_8859_1)) {
            return zip.getEntry("xl/workbook.xml") != null;
        } catch (ZipException damaged) {
            return false;
        }
    }

    private static String squeezed(String mediaType) {
        return mediaType.toLowerCase(Locale.ROOT).replaceAll("[\\s\"]", "").replaceAll(";charset=[^;]*", "");
    }

    public String extension() {
        return extension;
    }

    public String mediaType() {
        return mediaType;
    }

    public void write(SimpleFeatureCollection layer, Path file, Consumer<String> warnings) throws IOException {
        switch (this) {
            case GML3, GML2 -> GmlWriter.write(layer, this == GML3, file, warnings);
            case SHAPEFILE -> zip(layer, file, warnings);
            default -> Formats.layerWriter(extension).write(layer, file, warnings);
        }
    }

    private static void zip(SimpleFeatureCollection layer, Path file, Consumer<String> warnings) throws IOException {
        LayerWriter writer = Formats.layerWriter("shp");
        writer.write(layer, LayerWriter.beside(file, writer.extension()), warnings);
        Formats.writeStyles(layer, writer, file);
        List<String> extensions =
                new ArrayList<>(List.of(writer.extension(), Formats.STYLE_EXTENSION, Formats.QGIS_STYLE_EXTENSION));
        extensions.addAll(writer.companions());
        try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(file))) {
            for (String extension : extensions) {
                Path part = LayerWriter.beside(file, extension);
                if (Files.exists(part)) {
                    ZipEntry entry = new ZipEntry(String.valueOf(part.getFileName()));
                    // The same job gives the same bytes.
                    entry.setTimeLocal(LocalDateTime.of(2000, 1, 1, 0, 0));
                    zip.putNextEntry(entry);
                    Files.copy(part, zip);
                    Files.delete(part);
                }
            }
        }
    }
}
