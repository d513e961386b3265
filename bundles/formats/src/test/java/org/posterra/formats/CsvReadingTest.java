package org.posterra.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.posterra.formats.Folder.column;
import static org.posterra.formats.Folder.geometries;
import static org.posterra.formats.Folder.rows;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.List;
import org.geotools.api.feature.simple.SimpleFeature;
import org.geotools.data.DataUtilities;
import org.geotools.data.simple.SimpleFeatureCollection;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.posterra.formats.common.ReadOption;

class CsvReadingTest extends InFolder {
    private static final String CLEAN = "name,x,y,n\nCafé,1500.5,-2.25,12\n\"a, b\",3,4,\n";

    @Test
    void keepsEveryColumnAndAddsPoints() {
        SimpleFeatureCollection layer = folder.csv(CLEAN);

        assertThat(column(layer, "name")).containsExactly("Café", "a, b");
        assertThat(column(layer, "x")).containsExactly(1500.5, 3.0);
        assertThat(column(layer, "n")).containsExactly(12L, null);
        assertThat(geometries(layer)).containsExactly("POINT (1500.5 -2.25)", "POINT (3 4)");
        assertThat(DataUtilities.list(layer)).extracting(SimpleFeature::getID).containsExactly("sites.1", "sites.2");
        assertThat(layer.getSchema().getCoordinateReferenceSystem()).isNull();
        assertThat(layer.getSchema().getUserData()).doesNotContainKey("posterra.lonLatColumns");
        assertThat(folder.warnings).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "\uFEFFname,x,y,n\r\nCafé,1500.5,-2.25,12\r\n\"a, b\",3,4,NA",
                "name,x,y,n\rCafe\u0301,1500.5,-2.25,12\r\"a, b\",3,4,#N/A\r",
                "name;x;y;n\nCafé;1500,5;-2,25;12\na, b;3;4;-\n",
                "sep=;\nname;x;y;n\nCafé;1.500,5;-2,25;12\na, b;3;4;\n",
                "name;x;y;n\nCafé;1\u00A0500,5;\u22122,25;12\na, b;3;4;\n",
                "name\tx\ty\tn\nCafé\t1,500.5\t-2.25\t12\n\"a, b\"\t3\t4\t\n",
                "name|x|y|n\nCafé|1.5005e3|-2.25|+12\na, b|3|4|\n",
                " name , X , Y , n \n Café , 1500.5 , -2.25 , 12 \n \"a, b\" , 3 , 4 , \n",
                "Survey, 2020\n\nname,x,y,n\nCafé,1500.5,-2.25,12\n,,,\n \n\"a, b\",3,4,\n,,,\n",
                "Survey,,,\nname,x,y,n,\nCafé,1500.5,-2.25,12,\n\"a, b\",3,4,,\n",
                "name,x,y,n\nCafé,۱۵۰۰٫۵,\u200E-٢٫٢٥,１２\n\"a, b\",３．０,۴,\n"
            })
    void aTableAsPeopleSaveItEqualsTheCleanOne(String text) {
        assertThat(rows(folder.csv(text))).isEqualTo(rows(folder.csv(CLEAN)));
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-16", "x-UTF-16LE-BOM", "UTF-16LE", "UTF-16BE", "X-UTF-32LE-BOM"})
    void wideEncodingsNeedNoOption(String charset) {
        Path file = folder.save("wide.csv", CLEAN.getBytes(Charset.forName(charset)));
        assertThat(rows(folder.read(file))).isEqualTo(rows(folder.csv(CLEAN)));
    }

    @Test
    void aCodePageIsNeverGuessed() {
        Path file = folder.save("old.csv", "x,y,town\n1,2,Qom\n3,4,تهران\n".getBytes(Charset.forName("windows-1256")));

        assertRefused(() -> folder.read(file), "line 3", "--encoding");
        assertRefused(() -> folder.with(ReadOption.ENCODING, "windoze").read(file), "'windoze'");
        assertThat(column(folder.with(ReadOption.ENCODING, "windows-1256").read(file), "town"))
                .containsExactly("Qom", "تهران");
    }

    @Test
    void typesFollowEveryValueOfAColumn() {
        SimpleFeatureCollection layer = folder.csv("""
                code,card,flag,dirty,huge,cover
                007,12345678901234567890,TRUE,1,1,None
                12,1,false,about 2,1e999,-
                """);

        assertThat(rows(layer))
                .containsExactly(
                        List.of("007", "12345678901234567890", true, "1", "1", "None"),
                        List.of("12", "1", false, "about 2", "1e999", "-"));
        assertThat(layer.getSchema().getGeometryDescriptor()).isNull();
    }

    @Test
    void anAmbiguousDecimalMarkIsRefusedUntilStated() {
        String text = "site;count\na;1.234\nb;12\n";

        assertRefused(() -> folder.csv(text), "line 2", "'1.234'", "'count'", "--decimal");
        assertThat(column(folder.with(ReadOption.DECIMAL, "comma").csv(text), "count"))
                .containsExactly(1234L, 12L);
        assertThat(column(folder.with(ReadOption.DECIMAL, "point").csv(text), "count"))
                .containsExactly(1.234, 12.0);
    }

    @Test
    void limitsAreReadUnderTheDecimalMarkOfTheirColumn() {
        assertThat(column(folder.csv("a;b\n< 0,01;1\n2,5;2\n>=1.200,5;3\nNA;4\n"), "a"))
                .containsExactly("<0.01", "2.5", ">=1200.5", null);
        assertThat(column(folder.csv("a,b\n<,1\n<low,2\n"), "a")).containsExactly("<", "<low");
    }

    @Test
    void otherColumnsSettleTheDecimalMark() {
        assertThat(column(folder.csv("a,b\n1.234,5\n"), "a")).containsExactly(1.234);
        assertThat(column(folder.csv("a;b\n1,234;0,5\n"), "a")).containsExactly(1.234);
        assertThat(folder.warnings).isEmpty();
        assertThat(column(folder.csv("a;b\n1.234;0,5\n"), "a")).containsExactly(1234L);
        assertThat(folder.warnings).singleElement().asString().contains("'1.234'", "1234");
    }

    @Test
    void everyRepairIsReported() {
        SimpleFeatureCollection layer = folder.csv("Title\n,x,y,land\n1,1,2,NA\n\n2,3,4\n3,5,6,ZA\n4,7,8,ZA\n\n");

        assertThat(column(layer, "land")).containsExactly(null, null, "ZA", "ZA");
        assertThat(String.join("\n", folder.warnings))
                .contains(
                        "1 line above", "1 empty row (line 4)", "1 row (line 5)", "column_1", "1 text value (line 3)");
    }

    @Test
    void statedMissingValuesReplaceTheUsualOnes() {
        SimpleFeatureCollection layer =
                folder.with(ReadOption.NA_VALUES, "-999").csv("land,n\nNA,-999\nZA,3\n");

        assertThat(column(layer, "land")).containsExactly("NA", "ZA");
        assertThat(column(layer, "n")).containsExactly(null, 3L);
    }

    @Test
    void aDamagedTableIsNeverReadInPart() {
        assertRefused(() -> folder.csv("x,y,note\n1,2,ok\n3,4,\"open\n5,6,lost\n"), "line 3", "never closed");
        assertRefused(() -> folder.csv("x,y,note\n1,2,\"open\n3,4,\"next\"\n"), "line 2", "quote");
        assertRefused(() -> folder.csv("x,y\n1,2\n3,4\n5,5,6\n"), "line 4", "3 values");
        assertRefused(() -> folder.csv("x,y,x\n1,2,3\n"), "two columns are named 'x'");
        assertRefused(() -> folder.csv("1,2\n3,4\n"), "line 1", "--header-line");
        assertRefused(() -> folder.csv("x,y\na,1,2\nb,3,4\n"), "--header-line");
        assertRefused(() -> folder.csv("\n \n"), "no table");
    }

    @Test
    void aRowOfTotalsIsNotTakenForASite() {
        String sites = "name,x,y,n\na,1,1,5\nb,2,1,5\nc,1,2,5\nd,2,2,5\n";

        assertRefused(() -> folder.csv(sites + "Total:,,,7\n"), "line 6", "totals");
        assertRefused(() -> folder.csv(sites + ",6,6,20\n"), "line 6", "totals");
        assertThat(folder.csv(sites + "e,6,6,5\n").size()).isEqualTo(5);
    }

    @Test
    void theLayoutCanBeStated() {
        folder.with(ReadOption.HEADER_LINE, "2").with(ReadOption.DELIMITER, ":");
        assertThat(column(folder.csv("a:b\n2019:2020\n5:6\n"), "2020")).containsExactly(6L);
    }

    @Test
    void anEmptyCoordinateGivesNoGeometryAndAnUnreadableOneIsNamed() {
        assertThat(geometries(folder.csv("x,y\n1,\n007,4\n"))).containsExactly("null", "POINT (7 4)");
        assertRefused(() -> folder.csv("x,y\n1,2\n\n3,4 N\n"), "line 4", "'y'", "'4 N'");
    }

    @ParameterizedTest
    @ValueSource(strings = {"LAT,Lon", "Latitude (deg),Longitude (deg)", "عرض جغرافيايي,طول جغرافیایی"})
    void longitudeAndLatitudeAreFoundAndMarked(String header) {
        SimpleFeatureCollection layer = folder.csv(header + "\n35.7,51.4\n");

        assertThat(geometries(layer)).containsExactly("POINT (51.4 35.7)");
        assertThat(layer.getSchema().getUserData()).containsEntry("posterra.lonLatColumns", true);
    }

    @Test
    void statedCoordinatesApplyToTheTablesThatHaveThem() {
        Path data = folder.save("data.csv", "x,y,E,N\n1,2,30,40\n");
        Path targets = folder.save("targets.csv", "x,y\n5,6\n");
        folder.with(ReadOption.X, "e").with(ReadOption.Y, "n");

        assertThat(Formats.readLayers(List.of(data, targets), folder.options, folder.warnings::add))
                .flatMap(Folder::geometries)
                .containsExactly("POINT (30 40)", "POINT (5 6)");
        assertThat(folder.warnings).singleElement().asString().contains("targets.csv", "'x' and 'y'");
        assertRefused(() -> folder.read(targets), "'e' and 'n'", "x, y");
    }

    @Test
    void doubtfulCoordinatesAreRefused() {
        assertRefused(() -> folder.csv("lon,long,lat\n1,2,3\n"), "lon, long", "--x");
        assertRefused(() -> folder.with(ReadOption.X, "lat").csv("lon,lat\n1,2\n"), "go together");
        assertRefused(() -> folder.with(ReadOption.Y, "lon").csv("lon,lat\n1,2\n"), "--x is the longitude");
        assertRefused(() -> folder.with(ReadOption.Y, "lot").csv("lon,lat\n1,2\n"), "no column 'lot'");
    }

    @Test
    void filesThatAreNoTablesAreRefused() throws IOException {
        Path huge = folder.save("huge.csv", "x,y\n");
        try (RandomAccessFile sparse = new RandomAccessFile(huge.toFile(), "rw")) {
            sparse.setLength((1L << 30) + 1);
        }
        assertRefused(() -> folder.read(huge), "1 GiB");
        assertRefused(() -> folder.csv("a,".repeat(10_001) + "a\n"), "10000");
        assertRefused(() -> folder.csv("PK\3\4"), "workbook");
        assertRefused(() -> folder.csv(""), "empty");
        assertRefused(() -> folder.read(path.resolve("absent.csv")), "no file");
        assertRefused(() -> folder.read(folder.save("roads.kml", "?")), "csv", "geojson");
    }
}
