package org.posterra.formats;

import static org.assertj.core.api.Assertions.assertThat;

import java.awt.geom.Point2D;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.geotools.coverage.grid.GridCoverage2D;
import org.geotools.data.simple.SimpleFeatureCollection;
import org.geotools.referencing.CRS;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.locationtech.jts.geom.Geometry;
import org.posterra.core.InputException;
import org.posterra.formats.common.LayerWriter;
import org.posterra.formats.common.ReadOption;

class BinaryFormatsTest extends InFolder {
    private static final String POINTS = """
            {'type':'FeatureCollection','crs':{'type':'name','properties':{'name':'EPSG:28992'}},'features':[
            {'type':'Feature','properties':{'fid':7,'geom':'=1+1','v':1.5e-300,'ok':true,'سن':'<script>'},'geometry':{'type':'Point','coordinates':[181072.25,333611]}},
            {'type':'Feature','properties':{'fid':null,'geom':null,'v':-123456789.123456789,'ok':null,'سن':'راننده'},'geometry':null}]}""";
    private static final String SHEET = """
            <worksheet><sheetData><row r="1"><c r="A1" t="inlineStr"><is><t>Survey</t></is></c></row>
            <row r="3"><c r="A3" t="s"><v>0</v></c><c r="B3" t="s"><v>1</v></c><c r="C3" t="s"><v>2</v></c><c r="D3" t="s"><v>3</v></c></row>
            <row r="4"><c r="A4"><v>1.5</v></c><c r="B4"><f>1+1</f><v>2</v></c><c r="C4"><v>1.5E-3</v></c><c r="D4" t="b"><v>1</v></c></row>
            <row r="6"><c r="A6" t="str"><v>۳</v></c><c r="B6"><v>4</v></c><c r="C6" t="e"><v>#N/A</v></c></row></sheetData></worksheet>""";

    private Path zip(String name, Map<String, byte[]> members) throws IOException {
        try (ZipOutputStream out = new ZipOutputStream(Files.newOutputStream(path.resolve(name)))) {
            for (Map.Entry<String, byte[]> member : new TreeMap<>(members).entrySet()) {
                out.putNextEntry(new ZipEntry(member.getKey()));
                out.write(member.getValue());
            }
        }
        return path.resolve(name);
    }

    private Path workbook(String sheet) throws IOException {
        Map<String, String> parts = Map.of(
                "xl/workbook.xml",
                        "<workbook xmlns:r='r'><sheets><sheet name='old' state='hidden' r:id='a'/><sheet name='data' r:id='a'/></sheets></workbook>",
                "xl/_rels/workbook.xml.rels",
                        "<a><b Id='a' Type='/worksheet' Target='s.xml'/><b Type='/sharedStrings' Target='/xl/t.xml'/></a>",
                "xl/t.xml",
                        "<sst><si><t>x</t></si><si><t> Y </t></si><si><r><t>ra</t></r><r><t>te</t></r><rPh><t>no</t></rPh></si><si><t>ok</t></si></sst>",
                "xl/s.xml", sheet);
        return zip(
                "sites.xlsx",
                parts.entrySet().stream()
                        .collect(Collectors.toMap(
                                Map.Entry::getKey, part -> part.getValue().getBytes(StandardCharsets.UTF_8))));
    }

    @ParameterizedTest
    @ValueSource(strings = {"gpkg", "shp"})
    void valuesNullsAndTheCrsSurviveARoundTrip(String format) throws IOException {
        SimpleFeatureCollection layer = folder.geoJson(POINTS);
        SimpleFeatureCollection back = folder.read(folder.write(layer, format));
        for (String name : List.of("fid", "geom", "v", "ok", "سن")) {
            assertThat(Folder.column(back, name)).as(name).isEqualTo(Folder.column(layer, name));
        }
        assertThat(Folder.geometries(back)).isEqualTo(Folder.geometries(layer));
        assertThat(CRS.toSRS(back.getSchema().getCoordinateReferenceSystem())).isEqualTo("EPSG:28992");
        assertThat(folder.warnings).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"gpkg", "shp"})
    void holesAndIslandsInHolesSurviveInEitherWinding(String format) throws IOException {
        SimpleFeatureCollection layer = folder.geoJson(
                "{'type':'MultiPolygon','coordinates':[[[[0,0],[9,0],[9,9],[0,9],[0,0]],[[1,1],[8,1],[8,8],[1,8],[1,1]]],"
                        + "[[[2,2],[2,7],[7,7],[7,2],[2,2]],[[2,2],[4,3],[3,4],[2,2]]]]}");
        Geometry back = (Geometry)
                folder.read(folder.write(layer, format)).features().next().getDefaultGeometry();
        assertThat(back.norm()).isEqualTo(((Geometry) layer.features().next().getDefaultGeometry()).norm());
    }

    @Test
    void hostileNamesStayTextInAGeoPackage() throws IOException {
        String name = "a\"); DROP TABLE gpkg_contents; --";
        SimpleFeatureCollection back = folder.read(
                folder.write(folder.csv("x,y,\"" + name.replace("\"", "\"\"") + "\",N,n\n1,2,');--,3,4\n"), "gpkg"));
        assertThat(Folder.column(back, name)).containsExactly("');--");
        assertThat(Folder.column(back, "n_1")).containsExactly(4L);
        assertThat(back.getSchema().getCoordinateReferenceSystem()).isNull();
        assertThat(folder.warnings).singleElement().asString().contains("'n' as 'n_1'");
    }

    @Test
    void aShapefileReportsWhatItCutsAndKeepsShortNames() throws IOException {
        SimpleFeatureCollection back = folder.read(folder.write(
                folder.csv("x,y,exceedance_in,exceedance,note\n1,2,3,4," + "é".repeat(200) + "\n"), "shp"));
        assertThat(Folder.column(back, "exceedance")).containsExactly(4L);
        assertThat(Folder.column(back, "note")).containsExactly("é".repeat(127));
        assertThat(String.join("\n", folder.warnings)).contains("'exceedance_in' as 'exceedan_1'", "cut 1 text value");
    }

    @Test
    void aShapefilesCodePageDeletedRowsAndMissingPartsAreHeeded() throws IOException {
        Path shp = folder.write(folder.csv("x,y,name\n1,2,ab\n3,4,cd\n"), "shp");
        byte[] dbf = Files.readAllBytes(path.resolve("written.dbf"));
        dbf[dbf.length - 2] = (byte) 0xe9;
        dbf[dbf.length - 3] = (byte) 0xe9;
        dbf[dbf.length - 11] = '*';
        folder.save("written.dbf", dbf);
        assertRefused(() -> folder.read(shp), "'name' is not UTF-8", "--encoding");
        folder.save("written.cpg", "ANSI 1252\r\n");
        assertThat(Folder.column(folder.read(shp), "name")).containsExactly("éé");
        assertThat(folder.warnings).singleElement().asString().contains("1 feature marked as deleted");
        Files.delete(path.resolve("written.dbf"));
        assertRefused(() -> folder.read(shp), "no written.dbf");
    }

    @Test
    void oneOfSeveralZippedLayersMustBeChosen() throws IOException {
        folder.write(folder.csv("x,y\n1,2\n"), "shp");
        byte[] shp = Files.readAllBytes(path.resolve("written.shp"));
        byte[] dbf = Files.readAllBytes(path.resolve("written.dbf"));
        Path zip = zip(
                "two.zip",
                Map.of("in/a.SHP", shp, "in/a.dbf", dbf, "b.shp", shp, "b.dbf", dbf, "__MACOSX/._a.shp", dbf));
        assertRefused(() -> folder.read(zip), "--layer", "b, a.");
        assertThat(folder.read(path.resolve("two.zip#a")).getSchema().getTypeName())
                .isEqualTo("a");
        assertThat(Folder.geometries(folder.with(ReadOption.LAYER, "B").read(zip)))
                .containsExactly("POINT (1 2)");
    }

    @Test
    void aSheetIsReadLikeATable() throws IOException {
        SimpleFeatureCollection layer = folder.read(workbook(SHEET));
        assertThat(Folder.geometries(layer)).containsExactly("POINT (1.5 2)", "POINT (3 4)");
        assertThat(Folder.column(layer, "rate")).containsExactly(0.0015, null);
        assertThat(Folder.column(layer, "ok")).containsExactly(true, null);
        assertRefused(() -> folder.read(workbook(SHEET.replace("<v>4</v>", "<v>4m</v>"))), "sites.xlsx, line 6");
        assertRefused(() -> folder.read(workbook(SHEET.replace("</f><v>2</v>", "</f>"))), "no saved value");
    }

    @Test
    void aWorkbookCannotPullInAnotherFileOrClaimAHugeTable() throws IOException {
        Path secret = folder.save("secret.txt", "rate");
        assertRefused(
                () -> folder.read(workbook(
                        "<!DOCTYPE w [<!ENTITY e SYSTEM '" + secret.toUri() + "'>]>" + SHEET.replace("Survey", "&e;"))),
                "damaged");
        assertRefused(
                () -> folder.read(
                        workbook(SHEET.replace("r=\"6\"", "r=\"1000000\"").replace("C6", "NAA1000000"))),
                "limit");
    }

    @Test
    void anAsciiGridHasItsCellsInPlace() {
        String grid =
                "NCOLS 2\r\nnrows 2\r\nxllcenter 5\r\nyllcenter 5\r\ncellsize 10\r\nNODATA_value -1\r\n1 2,5\r\n-1 4\r\n";
        GridCoverage2D coverage = Formats.readRaster(folder.save("g.asc", grid), folder.warnings::add);
        assertThat(coverage.evaluate(new Point2D.Double(19, 11), new float[1])).containsExactly(2.5f);
        assertThat(coverage.evaluate(new Point2D.Double(1, 9), new float[1])[0]).isNaN();
        assertRefused(
                () -> Formats.readRaster(folder.save("g.asc", grid.replace(" 4", "")), folder.warnings::add),
                "fewer values");
    }

    @Test
    void aRasterAsALayerIsAPointForEachCell() {
        SimpleFeatureCollection layer = folder.read(folder.save(
                "g.asc", "ncols 2\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 10\nNODATA_value -1\n1 0\n-1 1\n"));
        assertThat(Folder.geometries(layer))
                .containsExactly("POINT (5 15)", "POINT (15 15)", "POINT (5 5)", "POINT (15 5)");
        assertThat(Folder.column(layer, "value")).containsExactly(1.0, 0.0, null, 1.0);
    }

    @ParameterizedTest
    @ValueSource(strings = {"gpkg", "shp", "shx", "dbf", "xlsx"})
    void aDamagedFileIsReadOrRefusedAndNeverACrash(String extension) throws IOException {
        SimpleFeatureCollection layer = folder.geoJson(
                "{'type':'Feature','properties':{'a':1.5,'b':'c'},'geometry':{'type':'Polygon','coordinates':[[[0,0],[9,0],[9,9],[0,0]]]}}");
        Path file = extension.equals("xlsx")
                ? workbook(SHEET)
                : folder.write(layer, extension.equals("gpkg") ? "gpkg" : "shp");
        Path part = LayerWriter.beside(file, extension);
        byte[] whole = Files.readAllBytes(part);
        Random random = new Random(1);
        int refused = 0;
        for (int trial = 0; trial < 400; trial++) {
            byte[] damaged = Arrays.copyOf(whole, trial % 8 == 0 ? 1 + random.nextInt(whole.length) : whole.length);
            random.ints(1 + whole.length / 500, 0, damaged.length).forEach(at -> damaged[at] = (byte) random.nextInt());
            Files.write(part, damaged);
            try {
                assertThat(Folder.rows(folder.read(file))).hasSizeLessThan(100);
            } catch (InputException e) {
                refused++;
            }
        }
        assertThat(refused).isGreaterThan(40);
    }
}
