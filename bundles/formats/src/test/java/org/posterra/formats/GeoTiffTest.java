package org.posterra.formats;

import static org.assertj.core.api.Assertions.assertThat;

import java.awt.Transparency;
import java.awt.color.ColorSpace;
import java.awt.image.BandedSampleModel;
import java.awt.image.BufferedImage;
import java.awt.image.ComponentColorModel;
import java.awt.image.DataBuffer;
import java.awt.image.Raster;
import java.awt.image.WritableRaster;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.geotools.api.referencing.crs.CoordinateReferenceSystem;
import org.geotools.coverage.grid.GridCoverage2D;
import org.geotools.coverage.grid.GridCoverageFactory;
import org.geotools.coverage.util.CoverageUtilities;
import org.geotools.geometry.jts.ReferencedEnvelope;
import org.geotools.referencing.CRS;
import org.geotools.referencing.crs.DefaultEngineeringCRS;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.locationtech.jts.geom.Envelope;
import org.posterra.crs.EpsgCodes;
import org.posterra.crs.Wkt;

class GeoTiffTest extends InFolder {
    static final String EQUAL_AREA = """
            PROJCS["Local equal area", GEOGCS["WGS 84", DATUM["WGS_1984", SPHEROID["WGS 84", 6378137, 298.257223563]],
            PRIMEM["Greenwich", 0], UNIT["degree", 0.017453292519943295]], PROJECTION["Lambert_Azimuthal_Equal_Area"],
            PARAMETER["latitude_of_center", 5.25], PARAMETER["longitude_of_center", 11.5],
            PARAMETER["false_easting", 0], PARAMETER["false_northing", 0], UNIT["metre", 1]]""";
    private static final int WIDTH = 300;
    private static final int HEIGHT = 2;
    private static final Envelope EXTENT = new Envelope(1000, 4000, 500, 520);

    @ParameterizedTest
    @ValueSource(strings = {"EPSG:32632", "EPSG:28992", "EPSG:2263", "equal area", "plane"})
    void valuesPlaceAndNoDataSurvive(String name) throws Exception {
        CoordinateReferenceSystem crs =
                switch (name) {
                    case "plane" -> DefaultEngineeringCRS.GENERIC_2D;
                    case "equal area" -> CRS.parseWKT(EQUAL_AREA);
                    default -> CRS.decode(name, true);
                };
        Path file = path.resolve("mean.tif");
        Formats.writeRaster(coverage(crs), file);

        GridCoverage2D back = Formats.readRaster(file, warning -> {});
        Raster cells = back.getRenderedImage().getData();
        assertThat(cells.getSampleFloat(0, 0, 0)).isEqualTo(-9999f);
        assertThat(cells.getSampleFloat(WIDTH - 1, 1, 0)).isEqualTo(0.25f);
        assertThat(back.getSampleDimension(0).getNoDataValues()).containsExactly(-9999);
        assertThat(new Envelope(new ReferencedEnvelope(back.getEnvelope()))).isEqualTo(EXTENT);
        assertThat(CRS.findMathTransform(crs, back.getCoordinateReferenceSystem(), true)
                        .isIdentity())
                .isTrue();
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 3, 4, 12})
    void furtherBandsAreDeclaredAsData(int bands) throws Exception {
        WritableRaster cells =
                Raster.createWritableRaster(new BandedSampleModel(DataBuffer.TYPE_FLOAT, WIDTH, HEIGHT, bands), null);
        cells.setSample(WIDTH - 1, 1, bands - 1, 7.5f);
        Path file = path.resolve("series.tif");
        Formats.writeRaster(
                new GridCoverageFactory()
                        .create("series", cells, new ReferencedEnvelope(EXTENT, EpsgCodes.decode(32632))),
                file);

        ByteBuffer bytes = ByteBuffer.wrap(Files.readAllBytes(file)).order(ByteOrder.LITTLE_ENDIAN);
        int directory = bytes.getInt(4);
        Map<Integer, Integer> counts = IntStream.range(0, bytes.getShort(directory))
                .mapToObj(entry -> directory + 2 + 12 * entry)
                .collect(Collectors.toMap(at -> (int) bytes.getChar(at), at -> bytes.getInt(at + 4)));
        assertThat(counts).containsEntry(338, bands - 1);
        assertThat(Formats.readRaster(file, warning -> {})
                        .getRenderedImage()
                        .getData()
                        .getSampleFloat(WIDTH - 1, 1, bands - 1))
                .isEqualTo(7.5f);
    }

    @Test
    void noCellIsMadeUp() throws Exception {
        Path file = path.resolve("whole.tif");
        Formats.writeRaster(coverage(CRS.parseWKT(EQUAL_AREA)), file);
        byte[] whole = Files.readAllBytes(file);

        for (int length = 1; length < whole.length; length += 37) {
            Path cut = folder.save("cut.tif", Arrays.copyOf(whole, length));
            assertRefused(() -> Formats.readRaster(cut, warning -> {}), "cut.tif");
        }
        folder.save("whole.tif.msk", "mask");
        assertRefused(() -> Formats.readRaster(file, warning -> {}), "mask");
    }

    @Test
    void aNoDataValueInASidecarIsNotReadAsData() throws Exception {
        Path file = path.resolve("bare.tif");
        ReferencedEnvelope extent = new ReferencedEnvelope(EXTENT, DefaultEngineeringCRS.GENERIC_2D);
        Formats.writeRaster(new GridCoverageFactory().create("bare", new float[][] {{-1, 2}}, extent), file);
        folder.save(
                "bare.tif.aux.xml",
                "<PAMDataset><PAMRasterBand band='1'><NoDataValue>-1</NoDataValue></PAMRasterBand></PAMDataset>");

        assertRefused(() -> Formats.readRaster(file, warning -> {}), ".aux.xml");
    }

    @Test
    void aSidecarGivesTheCrsOnlyIfTheFileHasNone() throws Exception {
        Formats.writeRaster(coverage(EpsgCodes.decode(32737)), path.resolve("own.tif"));
        Formats.writeRaster(coverage(DefaultEngineeringCRS.GENERIC_2D), path.resolve("bare.tif"));
        folder.save("own.prj", Wkt.write(EpsgCodes.decode(32736)));
        folder.save("bare.prj", Wkt.write(EpsgCodes.decode(32736)));

        assertThat(EpsgCodes.of(Formats.readRaster(path.resolve("own.tif"), folder.warnings::add)
                        .getCoordinateReferenceSystem()))
                .hasValue(32737);
        assertThat(EpsgCodes.of(Formats.readRaster(path.resolve("bare.tif"), folder.warnings::add)
                        .getCoordinateReferenceSystem()))
                .hasValue(32736);
        assertThat(folder.warnings).singleElement().asString().contains("own.prj", "36S");
    }

    private static GridCoverage2D coverage(CoordinateReferenceSystem crs) {
        WritableRaster cells =
                Raster.createWritableRaster(new BandedSampleModel(DataBuffer.TYPE_FLOAT, WIDTH, HEIGHT, 1), null);
        cells.setSample(0, 0, 0, -9999f);
        cells.setSample(WIDTH - 1, 1, 0, 0.25f);
        ComponentColorModel grey = new ComponentColorModel(
                ColorSpace.getInstance(ColorSpace.CS_GRAY), false, false, Transparency.OPAQUE, DataBuffer.TYPE_FLOAT);
        Map<String, Object> properties = new HashMap<>();
        CoverageUtilities.setNoDataProperty(properties, -9999.0);
        BufferedImage image = new BufferedImage(grey, cells, false, null);
        return new GridCoverageFactory()
                .create("mean", image, new ReferencedEnvelope(EXTENT, crs), null, null, properties);
    }
}
