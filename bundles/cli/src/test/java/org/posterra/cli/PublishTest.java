package org.posterra.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.geotools.coverage.grid.GridCoverageFactory;
import org.geotools.data.DataUtilities;
import org.geotools.geometry.jts.ReferencedEnvelope;
import org.geotools.referencing.crs.DefaultGeographicCRS;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.posterra.cli.geoserver.Rest;
import org.posterra.core.json.Json;
import org.posterra.core.json.JsonObject;
import org.posterra.formats.Formats;

class PublishTest extends Calls {
    private static final String MAPS = "workspaces/maps/";

    private MockGeoServer geoServer;
    private String url;
    private String workspace = "maps";

    @BeforeEach
    void makeResults() throws IOException {
        geoServer = new MockGeoServer();
        url = geoServer.url();
        environment.put("GEOSERVER_PASSWORD", MockGeoServer.PASSWORD);
        data = Files.writeString(folder.resolve("sites.geojson"), """
                {"type": "FeatureCollection", "features": [{"type": "Feature", "properties": {"town": "Köln"},
                 "geometry": {"type": "Point", "coordinates": [7, 51]}}]}""");
        ReferencedEnvelope extent = new ReferencedEnvelope(6, 8, 50, 51, DefaultGeographicCRS.WGS84);
        results.put("exceedance", new GridCoverageFactory().create("p", new float[][] {{0.5f, 1}}, extent));
        assertThat(copy().status()).isZero();
    }

    @AfterEach
    void stop() {
        geoServer.close();
    }

    private Result publish(String... words) {
        Result result = call(Stream.concat(
                        Stream.of("publish", "--from=" + out, "--url=" + url, "--workspace=" + workspace),
                        Stream.of(words))
                .toArray(String[]::new));
        assertThat(result.out() + result.err()).doesNotContain("s3cret", "YWRtaW46", "    at ");
        return result;
    }

    private void assertRefused(Result result, String... words) {
        assertThat(result.status()).isEqualTo(2);
        assertThat(result.err()).contains(words);
        assertThat(geoServer.changes).isEmpty();
    }

    private JsonObject sent(String path) {
        return Json.parse(new String(geoServer.bodies.get(MAPS + path), UTF_8));
    }

    @Test
    void eachResultBecomesALayerWithItsStyle() throws IOException {
        Files.copy(data, out.resolve("not-a-result.geojson"));

        assertThat(publish("--prefix", "a_").out().lines())
                .containsExactly("published maps:a_copy", "published maps:a_exceedance");
        assertThat(geoServer.changes.stream().map(line -> line.replace(MAPS, "")))
                .containsExactly(
                        "POST styles?raw=true&name=posterra_a_copy application/vnd.ogc.sld+xml",
                        "PUT datastores/posterra_a_copy/file.gpkg?configure=none application/x-sqlite3",
                        "POST datastores/posterra_a_copy/featuretypes application/json",
                        "PUT layers/a_copy application/json",
                        "POST styles?raw=true&name=posterra_a_exceedance application/vnd.ogc.sld+xml",
                        "PUT coveragestores/posterra_a_exceedance/file.geotiff?coverageName=a_exceedance image/tiff",
                        "PUT layers/a_exceedance application/json");
        assertThat(out.resolve("exceedance.sld")).hasBinaryContent(geoServer.bodies.get(MAPS + "styles"));
        assertThat(out.resolve("exceedance.tif"))
                .hasBinaryContent(geoServer.bodies.get(MAPS + "coveragestores/posterra_a_exceedance/file.geotiff"));
        JsonObject style = sent("layers/a_copy").object("layer").object("defaultStyle");
        assertThat(List.of(style.text("workspace"), style.text("name"))).containsExactly("maps", "posterra_a_copy");
        JsonObject type = sent("datastores/posterra_a_copy/featuretypes").object("featureType");
        assertThat(List.of(type.text("nativeName"), type.text("srs"))).containsExactly("a_copy", "EPSG:4326");
    }

    @ParameterizedTest
    @ValueSource(strings = {"gpkg", "shp", "geojson"})
    void aLayerOfAnyFormatGoesAsAGeoPackage(String format) throws IOException {
        out = folder.resolve(format);
        copy("--format", format);
        assertThat(publish().status()).isZero();

        Path sent = Files.write(
                folder.resolve("sent.gpkg"), geoServer.bodies.get(MAPS + "datastores/posterra_copy/file.gpkg"));
        assertThat(DataUtilities.first(Formats.readLayers(List.of(Path.of(sent + "#copy")), Map.of(), text -> {})
                                .get(0))
                        .getAttribute("town"))
                .isEqualTo("Köln");
    }

    @Test
    void aLayerIsReplacedOnlyWhenAsked() {
        publish();
        geoServer.changes.clear();
        assertRefused(publish(), "already has copy, exceedance", "--replace");

        assertThat(publish("--replace").status()).isZero();
        assertThat(geoServer.changes)
                .contains(
                        "PUT " + MAPS + "styles/posterra_copy?raw=true application/vnd.ogc.sld+xml",
                        "DELETE " + MAPS + "coveragestores/posterra_exceedance?recurse=true application/json");
        assertThat(geoServer.catalogue).contains(MAPS + "layers/copy", MAPS + "layers/exceedance");
    }

    @Test
    void someoneElsesLayerIsNeverReplaced() {
        geoServer.catalogue.add(MAPS + "layers/exceedance");
        assertRefused(publish("--replace"), "maps:exceedance", "--prefix");
    }

    @Test
    void aMissingWorkspaceIsMadeOnlyWhenAsked() {
        workspace = "new";
        assertRefused(publish(), "no workspace 'new'", "404", "--create-workspace");
        assertThat(publish("--create-workspace").out()).contains("published new:copy");
    }

    @Test
    void thePasswordComesFromAFileOrTheEnvironmentAlone() throws IOException {
        environment.clear();
        assertRefused(publish(), "--password-file", "GEOSERVER_PASSWORD");
        assertRefused(publish("--password=s3cret"), "no option '--password'");
        environment.put("GEOSERVER_PASSWORD", "s3cret but wrong");
        assertRefused(publish(), "401", "--user");

        Path file = Files.writeString(folder.resolve("login"), "\uFEFF" + MockGeoServer.PASSWORD + "\r\n");
        url += "/web/";
        assertThat(publish("--password-file", file.toString()).status()).isZero();
        geoServer.changes.clear();
        url = url.replace("//", "//admin:s3cret@");
        assertRefused(publish(), "--url takes");
    }

    @ParameterizedTest
    @CsvSource({
        "GET workspaces/maps.json, 200, 2, does not answer as GeoServer",
        "GET workspaces/maps.json, 302, 2, /rest/elsewhere",
        "POST workspaces/maps/styles, 403, 2, may administer",
        "file.geotiff, 404, 2, Check --url",
        "featuretypes, 409, 2, Trouble for Basic *** ***",
        "file.geotiff, 500, 1, maps:exceedance may be missing",
    })
    void aRefusalIsExplained(String request, int answer, int status, String message) {
        geoServer.faults.put(request, answer);
        Result result = publish();

        assertThat(result.status()).isEqualTo(status);
        assertThat(result.err()).contains(message).hasLineCount(1);
    }

    @Test
    void afterADroppedConnectionReplaceFinishesTheWork() {
        geoServer.faults.put("file.geotiff", MockGeoServer.DROP);
        Result result = publish();

        assertThat(result.status()).isEqualTo(1);
        assertThat(result.out().lines()).containsExactly("published maps:copy");
        assertThat(result.err()).contains("The connection failed", "maps:exceedance", "--replace");
        geoServer.faults.clear();
        assertThat(publish("--replace").out()).contains("published maps:exceedance");
    }

    @Test
    void namesThatWouldChangeTheUrlAreRefused() {
        assertRefused(publish("--prefix", "../"), "'../copy' cannot name a layer");
        workspace = "maps?recurse=true";
        assertRefused(publish(), "--workspace takes");
    }

    @Test
    void aLayerWithNoCrsIsLeftOut() {
        data = folder.resolve("sites.csv");
        out = folder.resolve("plane");
        results.keySet().retainAll(List.of("summary"));
        copy();

        assertRefused(publish(), "left out " + out.resolve("copy.gpkg"), "EPSG code", "holds no raster or layer");
    }

    /** No request is made. */
    @ParameterizedTest
    @CsvSource({"http://maps.invalid/geoserver, true", "https://maps.invalid, false", "http://localhost:1/, false"})
    void plainHttpToAnotherMachineExposesThePassword(String address, boolean exposed) {
        assertThat(new Rest(address, "admin", "p").exposesPassword()).isEqualTo(exposed);
    }

    @Test
    void helpListsTheOptions() {
        assertThat(call("publish", "--help").out()).contains("--from DIR", "--replace", "GEOSERVER_PASSWORD");
        assertThat(call("help", "publish")).isEqualTo(call("publish", "--help"));
    }
}
