package org.posterra.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.posterra.formats.Folder.column;
import static org.posterra.formats.Folder.rows;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import net.jqwik.api.constraints.StringLength;
import net.jqwik.api.lifecycle.AfterProperty;
import org.geotools.data.simple.SimpleFeatureCollection;
import org.posterra.core.InputException;

class FormatPropertiesTest {
    private static final String TABLE = "Title\nname;x;y;n\n\"a;b\";1,5;-2;1.200\nCafé;3;4e2;NA\n";
    private static final String GEOJSON = """
            {"type":"FeatureCollection","crs":{"type":"name","properties":{"name":"CRS84"}},"features":[
            {"type":"Feature","id":1,"properties":{"a":[1.5],"b":"é"},"geometry":{"type":"GeometryCollection",
            "geometries":[{"type":"Polygon","coordinates":[[[0,0],[1,0],[0,1],[0,0]]]},
            {"type":"LineString","coordinates":[[0,0,1],[1,0]]},{"type":"Point","coordinates":[1,2]}]}}]}""";
    private static final byte[] TELLING_BYTES = "\",;.\n\r\t []{}:0-e\0ÿ".getBytes(StandardCharsets.ISO_8859_1);

    private final Path path = Files.createTempDirectory("formats");
    private final Folder folder = new Folder(path);

    FormatPropertiesTest() throws IOException {}

    @AfterProperty
    void removeFolder() throws IOException {
        try (Stream<Path> files = Files.list(path)) {
            files.forEach(file -> file.toFile().delete());
        }
        Files.delete(path);
    }

    @Property(seed = "1", tries = 150)
    void numbersSurviveToTheLastBit(@ForAll @Size(min = 1, max = 20) List<Long> bits) throws IOException {
        List<Double> values = bits.stream()
                .flatMap(pattern -> Stream.of(Double.longBitsToDouble(pattern), pattern / 1000.0))
                .filter(Double::isFinite)
                // SQLite has no negative zero.
                .map(value -> value + 0.0)
                .toList();
        SimpleFeatureCollection layer =
                folder.csv(values.stream().map(value -> value + ",1\n").collect(Collectors.joining("", "x,y\n", "")));

        for (String format : Formats.writableFormats()) {
            SimpleFeatureCollection back = folder.read(folder.write(layer, format));
            assertThat(column(back, "x")).isEqualTo(values);
            assertThat(rows(back)).isEqualTo(rows(layer));
        }
    }

    @Property(seed = "2", tries = 200)
    void textSurvives(
            @ForAll @StringLength(max = 12) @Chars({'"', ',', ';', '\t', '|', '\n', ' ', '\\', '<', 'é', 'ش'})
                    String middle)
            throws IOException {
        String text = "a" + middle + "z";
        SimpleFeatureCollection layer = folder.csv("x,y,note\n1,2,\"" + text.replace("\"", "\"\"") + "\"\n");

        for (String format : Formats.writableFormats()) {
            assertThat(column(folder.read(folder.write(layer, format)), "note")).containsExactly(text);
        }
    }

    @Property(seed = "3", tries = 1500)
    void aMutatedFileIsReadOrRefusedByName(
            @ForAll boolean table, @ForAll @Size(min = 1, max = 4) List<@IntRange(max = 1 << 20) Integer> edits) {
        byte[] content = (table ? TABLE : GEOJSON).getBytes(StandardCharsets.UTF_8);
        edits.forEach(edit -> content[edit % content.length] = TELLING_BYTES[(edit >> 9) % TELLING_BYTES.length]);
        Path file = folder.save(table ? "mutant.csv" : "mutant.geojson", content);
        try {
            SimpleFeatureCollection layer = folder.read(file);
            assertThat(rows(layer)).hasSize(layer.size());
        } catch (InputException e) {
            assertThat(e).hasMessageContaining("mutant.");
        }
    }
}
