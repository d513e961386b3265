package org.posterra.formats;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.geotools.coverage.grid.GridCoverage2D;
import org.posterra.core.style.Ramp;

/** A raster with a band for each period, as a folder that GeoServer's ImageMosaic can publish with a time dimension. */
public final class RasterSeries {
    private static final String INDEXER = """
            TimeAttribute=time
            Schema=*the_geom:Polygon,location:String,time:java.util.Date
            PropertyCollectors=TimestampFileNameExtractorSPI[timeregex](time)
            """;

    private RasterSeries() {}

    /** Its bands as rasters of their own; none if it is no series. */
    public static List<GridCoverage2D> frames(GridCoverage2D coverage) {
        return coverage.getProperty(Ramp.FRAMES_KEY) instanceof List<?> frames
                ? frames.stream().map(GridCoverage2D.class::cast).toList()
                : List.of();
    }

    /** Makes the folder. Periods that are plain numbers are no times, and get no mosaic's settings. */
    public static void write(GridCoverage2D coverage, Path folder) throws IOException {
        Files.createDirectory(folder);
        List<GridCoverage2D> frames = frames(coverage);
        for (GridCoverage2D frame : frames) {
            Path file = folder.resolve(coverage.getName() + "_" + frame.getName() + "." + Formats.RASTER_EXTENSION);
            Formats.writeRaster(frame, file);
            Formats.writeStyles(frame, file);
        }
        String stamp = frames.get(0).getName().toString();
        if (stamp.matches("[12]\\d{7}(T\\d{6})?")) {
            Files.writeString(folder.resolve("indexer.properties"), INDEXER);
            Files.writeString(
                    folder.resolve("timeregex.properties"),
                    stamp.contains("T") ? "regex=[0-9]{8}T[0-9]{6},format=yyyyMMdd'T'HHmmss\n" : "regex=[0-9]{8}\n");
        }
    }
}
