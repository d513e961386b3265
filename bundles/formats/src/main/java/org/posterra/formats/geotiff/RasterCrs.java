package org.posterra.formats.geotiff;

import java.io.IOException;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.geotools.api.referencing.crs.CoordinateReferenceSystem;
import org.geotools.referencing.CRS;
import org.geotools.referencing.crs.DefaultEngineeringCRS;
import org.posterra.core.Words;
import org.posterra.crs.EpsgCodes;
import org.posterra.crs.GeoKeyReader;
import org.posterra.crs.Wkt;
import org.posterra.formats.support.CrsText;
import org.posterra.formats.support.Source;

/** The CRS of a GeoTIFF: its own, else that of a file beside it, else a plain plane. */
final class RasterCrs {
    private static final Pattern AUXILIARY_CRS = Pattern.compile("<SRS[^>]*+>([^<]++)</SRS>");

    private RasterCrs() {}

    static CoordinateReferenceSystem of(Source source, Map<Integer, Object> keys) throws IOException {
        Optional<CoordinateReferenceSystem> own = GeoKeyReader.read(keys);
        Optional<String> prj = source.sidecar("prj").map(Source::latinText);
        if (own.isPresent()) {
            // The .prj may belong to a Shapefile of the same name.
            prj.flatMap(Wkt::read)
                    .filter(other -> !(EpsgCodes.of(other).isPresent()
                                    && EpsgCodes.of(other).equals(EpsgCodes.of(own.get())))
                            && !CRS.equalsIgnoreMetadata(other, own.get()))
                    .ifPresent(other -> source.warn(
                            "its own CRS, " + Words.quote(own.get().getName().getCode()) + ", is used, and not the "
                                    + Words.quote(other.getName().getCode()) + " of " + source.stem() + ".prj."));
            return own.get();
        }
        return AUXILIARY_CRS
                .matcher(auxiliaryText(source))
                .results()
                .map(found -> found.group(1).replace("&quot;", "\""))
                .findFirst()
                .or(() -> prj)
                .map(text -> CrsText.parse(source, text))
                .orElse(DefaultEngineeringCRS.GENERIC_2D);
    }

    /** What GDAL keeps beside a raster, or nothing. */
    static String auxiliaryText(Source source) throws IOException {
        return source.sidecar(String.valueOf(source.file().getFileName())
                                .substring(source.stem().length() + 1) + ".aux.xml")
                .map(Source::latinText)
                .orElse("");
    }
}
