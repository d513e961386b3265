package org.posterra.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.util.zip.InflaterInputStream;
import java.util.zip.ZipInputStream;
import org.junit.jupiter.api.Test;
import org.posterra.core.json.JsonObject;

/** The server's side of the page. */
class PageTest extends WithServer {
    private String keep(String content) throws Exception {
        return post("/page/files", content).json().text("href");
    }

    private JsonObject look(String inputs) throws Exception {
        return post("/processes/page:Attributes/execution", ("{'inputs': {" + inputs + "}}").replace('\'', '"'))
                .json();
    }

    @Test
    void aFileIsDescribedWhileTheWorkersAreBusy() throws Exception {
        restart("--workers=1", "--queue=0");
        submit(DATA + ", 'action': 'wait'");
        factory.waiting.acquire();

        JsonObject layer =
                look("'data': {'href': '" + keep("x,y,n,k\n10,50,1,a\n11,51,,b\n11,52,7,b\n12,50,4,b\n") + "'}");
        JsonObject counts = layer.objects("columns").get(2);
        assertThat(layer.texts("attributes")).containsExactly("x", "y", "n", "k");
        assertThat(layer.flag("needsCrs")).isTrue();
        assertThat(layer.object("picture").texts("shapes")).startsWith("POINT (10 50)");
        assertThat(counts.flag("whole")).isTrue();
        assertThat(counts.integer("missing")).isOne();
        assertThat(counts.objects("bars").stream()
                        .mapToInt(bar -> bar.integer("count"))
                        .sum())
                .isEqualTo(3);
        assertThat(layer.objects("columns").get(3).objects("bars"))
                .extracting(bar -> bar.text("label") + bar.integer("count"))
                .containsExactly("b3", "a1");
    }

    @Test
    void placesAcrossTheDateLineAreDrawnSideBySide() throws Exception {
        JsonObject picture =
                look("'data': 'x,y\\n179,0\\n-179,0', 'crs': 'EPSG:4326'").object("picture");

        assertThat(picture.text("plane")).isEqualTo("mercator");
        assertThat(picture.texts("shapes"))
                .satisfiesExactly(
                        west -> assertThat(west).startsWith("POINT (19926188."),
                        east -> assertThat(east).startsWith("POINT (20148827."));
    }

    @Test
    void aPreviewHasTheValueUnderEachPixelAndARequestThatRunsAgain() throws Exception {
        String job = execute(
                        "{'preview': true, 'inputs': {'data': {'href': '" + keep(CSV) + "', 'title': 'my plots.csv'},"
                                + " 'text': '<a>', 'bbox': {'bbox': [50, 10, 52, 11], 'crs': 'urn:ogc:def:crs:EPSG::4326'}}}")
                .header("Link")
                .replaceAll("<|>.*", "");
        JsonObject preview = get(job + "/preview").json();
        JsonObject raster = preview.objects("layers").get(0);
        double[] starts = raster.numbers("rowStarts");
        Reply lastRow = get(job + "/values", "Range", "bytes=" + (long) starts[starts.length - 2] + "-");

        assertThat(raster.numbers("extent"))
                .containsExactly(new double[] {1113195, 6446276, 1224514, 6621294}, within(1.0));
        assertThat(new DataInputStream(new InflaterInputStream(new ByteArrayInputStream(lastRow.bytes()))).readFloat())
                .isEqualTo(3);
        assertThat(preview.text("command"))
                .isEqualTo(
                        "./posterra echo --data 'my plots.csv' --text '<a>' --bbox 10,50,11,52,urn:ogc:def:crs:EPSG::4326 --out out");
        assertThat(new Reply(200, lastRow.headers(), preview.text("wps").getBytes(UTF_8)).at("//LiteralData"))
                .isEqualTo("<a>");
        assertThat(get(post("/wps", preview.text("wps")).at("//Output[Identifier='summary']/Reference/@href"))
                        .json()
                        .numbers("bbox"))
                .containsExactly(10, 50, 11, 52);
    }

    @Test
    void aZipHoldsOnlyOwnResultsUnderPlainNames() throws Exception {
        String request = "{\"files\": {\"%s\": \"%s\"}, \"texts\": {\"b.txt\": \"b\"}}";
        String href = keep(CSV);

        try (ZipInputStream zip = new ZipInputStream(new ByteArrayInputStream(
                post("/page/zip", request.formatted("in/a.csv", href)).bytes()))) {
            assertThat(zip.getNextEntry().getName()).isEqualTo("in/a.csv");
            assertThat(zip.readAllBytes()).asString().isEqualTo(CSV);
            assertThat(zip.getNextEntry().getName()).isEqualTo("b.txt");
        }
        post("/page/zip", request.formatted("../a.csv", href)).assertRefused(400, "not a plain");
        post("/page/zip", request.formatted("a.csv", base + "/jobs")).assertRefused(400, "not a result");
        assertThat(echo("'data': {'href': '" + keep("") + "', 'title': '../../a.csv'}")
                        .text())
                .contains("data.csv: the file is empty");
    }

    @Test
    void onlyABaseMapOpensThePageToAnotherHost() throws Exception {
        assertThat(get("/?f=html").header("Content-Security-Policy")).doesNotContain("http");

        restart("--base-map=https://tiles.example.org/{z}/{x}/{y}.png?key=secret");
        assertThat(get("/?f=html").header("Content-Security-Policy"))
                .contains("img-src 'self' data: https://tiles.example.org;");
        assertThat(get("/page/settings").json().text("baseMap")).endsWith("key=secret");
        assertThatThrownBy(() -> restart("--base-map=https://tiles.example.org/"))
                .hasMessageContaining("{z}/{x}/{y}");
    }
}
