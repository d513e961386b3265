package org.posterra.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.transform.dom.DOMSource;
import javax.xml.validation.Schema;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.posterra.formats.WireFormat;
import org.posterra.server.io.Folders;
import org.w3c.dom.Document;
import org.w3c.dom.Node;

class WpsTest extends WithServer {
    private static final String KVP = "/wps?service=WPS&version=1.0.0&request=";
    private static final String EXECUTE = KVP + "Execute&identifier=posterra:Echo&DataInputs=data=" + escape(CSV);
    private static final String TABLE = input("data", "<wps:ComplexData>" + CSV + "</wps:ComplexData>");
    private static final String ROOT =
            " service='WPS' xmlns='http://www.opengis.net/wps/1.0.0' xmlns:ows='http://www.opengis.net/ows/1.1'";

    @Test
    void capabilitiesAndDescriptionsAreTheSameByGetAndPost() throws Exception {
        Reply capabilities = get("/wps?SERVICE=wps&Request=getcapabilities");
        Reply description = get(KVP + "DescribeProcess&identifier=all");

        assertThat(capabilities.at("//Process/Title")).isEqualTo("Echo & wait");
        assertThat(post("/wps", "<GetCapabilities" + ROOT + "/>").text()).isEqualTo(capabilities.text());
        assertThat(description.at("count(//Input[Identifier='data']//Supported/Format)"))
                .isEqualTo("6");
        assertThat(description.at("//Input[Identifier='cellSize']/Abstract"))
                .isEqualTo("The <cellSize>. Unit: metres.");
        assertThat(description.text()).contains("headerLine").doesNotContain("outputWidth");
        assertThat(post(
                                "/wps",
                                "<DescribeProcess version='1.0.0'" + ROOT
                                        + "><ows:Identifier>posterra:Echo</ows:Identifier></DescribeProcess>")
                        .text())
                .isEqualTo(description.text());
    }

    @Test
    void aDocumentHoldsEveryOutputThatWasMade() throws Exception {
        Reply reply = post("/wps", wps(TABLE, ""));

        assertThat(reply.at("count(//ProcessOutputs/Output)")).isEqualTo("4");
        assertThat(reply.at("//ProcessSucceeded")).contains("Warning: Take care.");
        assertThat(reply.at("//Output[Identifier='report']//ComplexData")).isEqualTo("<p>a & b</p>\r\n");
        assertThat(Base64.getDecoder().decode(reply.at("//Output[Identifier='mean']//ComplexData")))
                .isEqualTo(get(EXECUTE + "&RawDataOutput=mean").bytes());
    }

    @Test
    void anAsynchronousJobShowsItsProgressAndGivesTheSameBytes() throws Exception {
        Reply accepted = get(
                EXECUTE + ";action=wait&ResponseDocument=mean@asReference=true&storeExecuteResponse=true&status=true");
        String status = accepted.at("/*/@statusLocation");
        assertThat(accepted.at("count(//ProcessAccepted)")).isEqualTo("1");
        factory.waiting.acquire();
        assertThat(get(status).at("//ProcessStarted/@percentCompleted")).isEqualTo("40");
        factory.release.release();
        awaitEnd(status.replace("/wps", ""));

        Reply stored = get(get(status).at("//Output/Reference/@href"));
        Reply direct = post("/wps", wps(TABLE, raw("mean", "mimeType='image/tiff; application=geotiff'")));
        assertThat(stored.bytes()).hasSizeGreaterThan(200).isEqualTo(direct.bytes());
        assertThat(stored.header("Content-Type")).isEqualTo("image/tiff").isEqualTo(direct.header("Content-Type"));
    }

    @Test
    void aFailureIsAnExceptionReportInEitherMode() throws Exception {
        Reply direct = get(EXECUTE + ";action=refuse");
        String status =
                get(EXECUTE + ";action=refuse&storeExecuteResponse=true").at("/*/@statusLocation");
        awaitEnd(status.replace("/wps", ""));

        assertThat(direct.status()).isEqualTo(400);
        assertThat(direct.at("//ExceptionText"))
                .isEqualTo("The 'cellSize' is <wrong>.")
                .isEqualTo(get(status).at("//ProcessFailed//ExceptionText"));
        assertThat(get(EXECUTE + ";action=crash").at("//ExceptionText"))
                .contains("unexpected")
                .doesNotContain("secret");
    }

    @Test
    void theProcessLearnsWhichOutputsAreWanted() throws Exception {
        assertThat(get(EXECUTE + "&RawDataOutput=report").text()).contains("a & b");
        assertThat(factory.made).containsExactly("report");

        assertThat(get(EXECUTE + "&RawDataOutput=never").text()).contains("Ask for one of", "fitted", "summary");
    }

    @Test
    void lineageAndInlineGmlAreValid() throws Exception {
        Reply reply = get(EXECUTE + ";text=a%3Cb&lineage=true&ResponseDocument=fitted@mimeType="
                + escape(WireFormat.GML3.mediaType()) + ";never");

        assertThat(reply.at("//DataInputs/Input[Identifier='text']//LiteralData"))
                .isEqualTo("a<b");
        assertThat(Base64.getDecoder().decode(reply.at("//DataInputs//ComplexData")))
                .asString()
                .isEqualTo(CSV);
        assertThat(reply.at("//ProcessOutputs//featureMember[2]//pos")).isEqualTo("11.0 51.0");
        assertThat(reply.at("//ProcessSucceeded")).contains("makes no never");
    }

    @ParameterizedTest
    @EnumSource
    void everyFormatOfALayerCanBeSentBackWithNoMediaType(WireFormat format) throws Exception {
        Reply layer = get(EXECUTE + "&RawDataOutput=fitted@mimeType=" + escape(format.mediaType()));
        String data = "<wps:ComplexData encoding='base64'>"
                + Base64.getMimeEncoder().encodeToString(layer.bytes()) + "</wps:ComplexData>";

        assertThat(layer.header("Content-Type")).startsWith(format.mediaType());
        assertThat(post("/wps", wps(input("data", data), raw("summary", "")))
                        .json()
                        .texts("shapes"))
                .containsExactly("POINT (10 50)", "POINT (11 51)");
    }

    @Test
    void gmlIsReadInPlaceOrAsText() throws Exception {
        String gml =
                "<FeatureCollection><gml:featureMember><a><g><gml:Point srsName='urn:ogc:def:crs:EPSG::4326'><gml:pos>50 10</gml:pos></gml:Point></g></a></gml:featureMember></FeatureCollection>";
        String quoted = "\n<![CDATA[<?xml version='1.0' encoding='UTF-16'?>"
                + gml.replaceFirst(">", " xmlns:gml='http://www.opengis.net/gml'>") + "]]>";
        for (String content : List.of(gml, quoted)) {
            assertThat(post(
                                    "/wps",
                                    wps(
                                            input("data", "<wps:ComplexData>" + content + "</wps:ComplexData>"),
                                            raw("summary", "")))
                            .json()
                            .texts("shapes"))
                    .containsExactly("POINT (10 50)");
        }
    }

    @ParameterizedTest
    @CsvSource({
        "EPSG:4326, 10 50, 11 52",
        "urn:ogc:def:crs:OGC:1.3:CRS84, 10 50, 11 52",
        "urn:ogc:def:crs:EPSG::4326, 50 10, 52 11",
        "http://www.opengis.net/def/crs/EPSG/0/4258, 50 10, 52 11"
    })
    void aBoxHasTheAxisOrderOfItsSpelling(String crs, String lower, String upper) throws Exception {
        String box = "<wps:BoundingBoxData crs='" + crs + "'><ows:LowerCorner>" + lower
                + "</ows:LowerCorner><ows:UpperCorner>" + upper + "</ows:UpperCorner></wps:BoundingBoxData>";
        String numbers = (lower + " " + upper).replace(' ', ',');

        assertThat(List.of(
                        post("/wps", wps(TABLE + input("bbox", box), raw("summary", ""))),
                        get(EXECUTE + ";bbox=" + numbers + "," + crs + ",2&RawDataOutput=summary"),
                        echo(DATA + ", 'bbox': {'bbox': [" + numbers + "], 'crs': '" + crs + "'}")))
                .allSatisfy(reply -> assertThat(reply.json().numbers("bbox")).containsExactly(10, 50, 11, 52));
    }

    @Test
    void inputsMayBeEscapedOneByOneOrAllTogether() throws Exception {
        assertThat(get(EXECUTE + ";text=" + escape("a;b@href=c + é") + ";text=p=q&RawDataOutput=summary")
                        .json()
                        .texts("text"))
                .containsExactly("a;b@href=c + é", "p=q");
        assertThat(get(KVP + "Execute&identifier=echo&RawDataOutput=summary&DataInputs="
                                + escape("data=" + CSV + "@mimeType=text/csv;text=y ~ a + b"))
                        .json()
                        .texts("text"))
                .containsExactly("y ~ a + b");
    }

    @Test
    void aWrongRequestNamesItsFault() throws Exception {
        Map<String, String> faults = Map.ofEntries(
                Map.entry("/wps", "MissingParameterValue service"),
                Map.entry(KVP + "GetMap", "OperationNotSupported GetMap"),
                Map.entry(KVP + "GetCapabilities&AcceptVersions=2.0.0", "VersionNegotiationFailed "),
                Map.entry(KVP.replace("1.0.0", "2.0.0") + "Execute", "InvalidParameterValue version"),
                Map.entry(KVP + "DescribeProcess&identifier=%00%3C", "InvalidParameterValue Identifier"),
                Map.entry(KVP + "Execute&identifier=echo", "MissingParameterValue data"),
                Map.entry(EXECUTE + ";cellsize=1", "InvalidParameterValue cellsize"),
                Map.entry(EXECUTE + ";cellSize=NaN", "InvalidParameterValue cellSize"),
                Map.entry(EXECUTE + ";cellSize=1;cellSize=2", "InvalidParameterValue cellSize"),
                Map.entry(EXECUTE + "&RawDataOutput=mean@mimeType=image/png", "InvalidParameterValue mean"),
                Map.entry(EXECUTE + "&RawDataOutput=never", "InvalidParameterValue "),
                Map.entry(EXECUTE + "&status=true", "InvalidParameterValue status"));
        for (Map.Entry<String, String> fault : faults.entrySet()) {
            Reply reply = get(fault.getKey());
            assertThat(reply.at("concat(//Exception/@exceptionCode, ' ', //Exception/@locator)"))
                    .isEqualTo(fault.getValue());
            assertThat(reply.status()).isEqualTo(400);
        }
        assertThat(post("/wps", wps(TABLE.replace("wps:Input", "wps:input"), ""))
                        .at("//ExceptionText"))
                .contains("cannot hold 'input'");
        assertThat(get("/wps/jobs/0").at("//ExceptionText")).contains("expired");
    }

    @Test
    void theShippedExamplesAreValid() throws Exception {
        Schema sld = OgcSchemas.load("/ogc/sld/1.0.0/StyledLayerDescriptor.xsd");
        List<Path> files = new ArrayList<>(Folders.list(Path.of("../../examples/wps")));
        files.addAll(Folders.list(Path.of("../../examples/geoserver")));

        files.removeIf(file -> file.toString().endsWith(".py"));
        assertThat(files).isNotEmpty().allSatisfy(file -> {
            Document example = DocumentBuilderFactory.newDefaultNSInstance()
                    .newDocumentBuilder()
                    .parse(file.toFile());
            // The schema lacks this element of GeoServer's.
            Node vendors = example.getElementsByTagName("Transformation").item(0);
            if (vendors != null) {
                vendors.getParentNode().removeChild(vendors);
            }
            (file.toString().endsWith(".sld") ? sld : Reply.WPS).newValidator().validate(new DOMSource(example));
        });
    }
}
