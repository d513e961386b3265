package org.posterra.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.net.http.HttpRequest;
import java.util.Base64;
import java.util.List;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.posterra.core.json.Json;
import org.posterra.core.json.JsonObject;

class ApiTest extends WithServer {
    private static final String ASK = "{'inputs': {" + DATA + "}, ";

    @Test
    void everyLinkOfTheLandingPageLeadsSomewhere() throws Exception {
        for (JsonObject link : get("/", "Accept", "*/*").json().objects("links")) {
            Reply reply = get(link.text("href"));
            assertThat(reply.status()).isEqualTo(200);
            assertThat(reply.header("Content-Type")).startsWith(link.text("type"));
        }
        assertThat(get("/", "Accept", "text/html,*/*;q=0.8").text()).startsWith("<!DOCTYPE html>");
        assertThat(get("/page/ol/ol.js").bytes()).hasSizeGreaterThan(100_000);
        assertThat(get("/page/PageFiles.class").status()).isEqualTo(404);
    }

    @Test
    void everyPathOfTheDefinitionAnswers() throws Exception {
        String job = execute(ASK + "'preview': true}").header("Link").replaceAll(".*/jobs/|>.*", "");
        Reply api = get("/api");

        assertThat(api.text()).contains("posterra:Echo", base);
        assertThat(api.json().object("paths").names())
                .hasSize(12)
                .allSatisfy(path -> assertThat(get(path.replace("{processID}", "posterra:Echo")
                                        .replace("{jobID}", job)
                                        .replace("{name}", "mean.sld"))
                                .status())
                        .as(path)
                        .isEqualTo(path.endsWith("execution") ? 405 : 200));
    }

    @Test
    void aDescriptionGivesTheSchemaOfEachInput() throws Exception {
        JsonObject inputs = get("/processes/posterra:Echo").json().object("inputs");

        assertThat(get("/processes").json().objects("processes"))
                .singleElement()
                .satisfies(only -> assertThat(only.text("id")).isEqualTo("posterra:Echo"));
        assertThat(inputs.object("data").integer("minOccurs")).isOne();
        assertThat(inputs.object("text").text("maxOccurs")).isEqualTo("unbounded");
        assertThat(inputs.object("action").object("schema").texts("enum")).contains("wait");
        assertThat(inputs.names().stream()
                        .filter(name -> inputs.object(name).texts("keywords").contains("common")))
                .containsExactly("data", "cellSize");
        assertThat(inputs.object("cellSize").objects("metadata").get(0).text("title"))
                .isEqualTo("The grid");
        get("/processes/posterra:Ech").assertRefused(404, "no-such-process", "Did you mean");
    }

    @Test
    void resultsComeInTheFormAskedFor() throws Exception {
        Reply tiff = execute(ASK + "'outputs': {'mean': {}}}");
        JsonObject document = execute(ASK + "'response': 'document'}").json();
        Reply links = execute(ASK + "'outputs': {'mean': {'transmissionMode': 'reference'}}}");
        Reply parts = execute(ASK + "'outputs': {'report': {}, 'mean': {'transmissionMode': 'reference'}}}");

        assertThat(Base64.getDecoder().decode(document.object("mean").text("value")))
                .isEqualTo(tiff.bytes());
        assertThat(document.object("fitted").object("value").objects("features"))
                .hasSize(2);
        assertThat(document.object("report").text("value")).isEqualTo("<p>a & b</p>\r\n");
        assertThat(links.status()).isEqualTo(204);
        assertThat(get(links.headers().allValues("Link").get(1).replaceAll("<|>.*", ""))
                        .bytes())
                .isEqualTo(tiff.bytes());
        assertThat(parts.header("Content-Type")).startsWith("multipart/related");
        assertThat(parts.text())
                .contains(
                        "Content-ID: <report>\r\nContent-Type: text/html\r\n\r\n<p>a & b", "Content-Location: " + base);
    }

    @Test
    void aFileMayBeAnObjectAQualifiedValueOrAnEarlierResult() throws Exception {
        String point =
                "{'type': 'Feature', 'properties': {'value': 1}, 'geometry': {'type': 'Point', 'coordinates': [1.5, 2]}}";
        JsonObject first = execute(
                        ASK
                                + "'response': 'document', 'outputs': {'mean': {}, 'summary': {'transmissionMode': 'reference'}}}")
                .json();

        for (String data : List.of(point, "{'value': " + point + ", 'mediaType': 'application/geo+json'}")) {
            assertThat(echo("'data': " + data).json().texts("shapes")).containsExactly("POINT (1.5 2)");
        }
        assertThat(echo("'data': 'a;b\\n3;4', 'x': 'a', 'y': {'value': 'b'}")
                        .json()
                        .texts("shapes"))
                .containsExactly("POINT (3 4)");
        assertThat(echo(DATA + ", 'model': {'href': '" + first.object("summary").text("href") + "'}")
                        .json()
                        .text("model"))
                .contains("POINT (11 51)");
        Reply raster = execute("{'inputs': {" + DATA + ", 'raster': " + Json.write(first.object("mean"))
                + "}, 'outputs': {'mean': {}}}");
        assertThat(lastCell(raster)).isEqualTo(4);
    }

    private static float lastCell(Reply raster) throws Exception {
        return ImageIO.read(new ByteArrayInputStream(raster.bytes()))
                .getRaster()
                .getSampleFloat(1, 1, 0);
    }

    @Test
    void binaryContentMayBeBareBase64() throws Exception {
        byte[] tiff = execute(ASK + "'outputs': {'mean': {}}}").bytes();
        Base64.Encoder base64 = Base64.getEncoder();

        Reply raster = execute(
                "{'inputs': {" + DATA + ", 'raster': '" + base64.encodeToString(tiff) + "'}, 'outputs': {'mean': {}}}");
        assertThat(lastCell(raster)).isEqualTo(4);
        for (String type : List.of("application/zip", "application/geopackage+sqlite3")) {
            byte[] layer = execute(ASK + "'outputs': {'fitted': {'format': {'mediaType': '" + type + "'}}}}")
                    .bytes();
            assertThat(echo("'data': '" + base64.encodeToString(layer) + "'")
                            .json()
                            .texts("shapes"))
                    .contains("POINT (11 51)");
        }
    }

    @Test
    void aResultIsServedByRangeAndHead() throws Exception {
        String job = submit(DATA);
        awaitEnd(job);
        String file = job + "/results/summary.json";
        String whole = get(file).text();
        Reply head = send("HEAD", file, HttpRequest.BodyPublishers.noBody());
        Reply part = get(file, "Range", "bytes=2-9");

        assertThat(List.of(head.header("Content-Length"), head.header("Accept-Ranges"), head.text()))
                .containsExactly(Integer.toString(whole.length()), "bytes", "");
        assertThat(part.status()).isEqualTo(206);
        assertThat(part.text()).isEqualTo(whole.substring(2, 10));
        assertThat(part.header("Content-Range")).isEqualTo("bytes 2-9/" + whole.length());
        assertThat(get(file, "Range", "bytes=-5").text()).isEqualTo(whole.substring(whole.length() - 5));
        assertThat(get(file, "Range", "bytes=5-99999").text()).isEqualTo(whole.substring(5));
        assertThat(get(file, "Range", "bytes=0-1,4-5").text()).isEqualTo(whole);
        get(file, "Range", "bytes=99999-").assertRefused(416, "outside the file");
    }

    @Test
    void jobsAreListedFilteredAndPaged() throws Exception {
        awaitEnd(submit(DATA));
        awaitEnd(submit(DATA + ", 'action': 'refuse'"));
        String running = submit(DATA + ", 'action': 'wait'");
        factory.waiting.acquire();

        JsonObject page = get("/jobs?limit=2").json();
        assertThat(page.objects("jobs")).extracting(job -> job.text("status")).containsExactly("running", "failed");
        assertThat(get(page.objects("links").get(1).text("href")).json().objects("jobs"))
                .extracting(job -> job.text("status"))
                .containsExactly("successful");
        assertThat(get("/jobs?status=failed,running&processID=posterra:Echo&datetime=2020-01-01T00:00:00Z/..")
                        .json()
                        .objects("jobs"))
                .hasSize(2);
        for (String none :
                List.of("processID=" + escape("' OR 1=1 --"), "minDuration=3600", "datetime=../2020-01-01T00:00:00Z")) {
            assertThat(get("/jobs?" + none).json().objects("jobs")).isEmpty();
        }
        get(running + "/results").assertRefused(404, "result-not-ready");
        get("/jobs?limit=0").assertRefused(400, "limit");
    }

    @Test
    void aWrongBodyNamesItsFault() throws Exception {
        execute("{'inputs': ").assertRefused(400, "not valid JSON");
        execute("{'input': {}}").assertRefused(400, "cannot hold 'input'");
        echo(DATA + ", 'cellSize': null").assertRefused(400, "leave it out");
        echo(DATA + ", 'bbox': {'bbox': [1, 2, 3, 4, 5, 6]}").assertRefused(400, "four numbers");
        echo("'data': {'value': '!!', 'encoding': 'base64'}").assertRefused(400, "Base64");
        Reply empty = echo("'data': ''");
        empty.assertRefused(400, "data.csv: the file is empty");
        assertThat(empty.text()).doesNotContain(folder.toString());
    }
}
