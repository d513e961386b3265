package org.posterra.geoserver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.spi.ToolProvider;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.xpath.XPath;
import javax.xml.xpath.XPathFactory;
import javax.xml.xpath.XPathNodes;
import org.geotools.api.feature.type.Name;
import org.geotools.coverage.grid.GridCoverage2D;
import org.geotools.data.simple.SimpleFeatureCollection;
import org.geotools.feature.NameImpl;
import org.geotools.geometry.jts.ReferencedEnvelope;
import org.geotools.process.ProcessFactory;
import org.geotools.process.Processors;
import org.junit.jupiter.api.Test;
import org.w3c.dom.Document;

/** The zip's jar on a plain class path beside GeoTools. */
class DropInIT {
    private static final Path LIB = Path.of(System.getProperty("lib"));

    private static Path jar() throws IOException {
        try (Stream<Path> files = Files.list(LIB)) {
            return files.filter(file -> file.toString().endsWith(".jar"))
                    .findFirst()
                    .orElseThrow();
        }
    }

    private static ProcessFactory factory() {
        return Processors.createProcessFactory(new NameImpl("posterra", "Surface"));
    }

    @Test
    void theProcessesComeFromTheZipAlone() throws Exception {
        assertThat(LIB.toFile().list()).hasSize(2).contains("posterra-THIRD-PARTY-NOTICES.txt");
        assertThat(Path.of(factory()
                        .getClass()
                        .getProtectionDomain()
                        .getCodeSource()
                        .getLocation()
                        .toURI()))
                .isEqualTo(jar());
        for (String absent : List.of(
                "org.osgi.framework.Bundle",
                "org.apache.commons.math3.util.FastMath",
                "com.fasterxml.jackson.core.JsonFactory")) {
            assertThatThrownBy(() -> Class.forName(absent)).isInstanceOf(ClassNotFoundException.class);
        }
        try (ZipFile zip = new ZipFile(jar().toFile())) {
            assertThat(zip.stream().filter(entry -> !entry.isDirectory()).map(ZipEntry::getName))
                    .contains("META-INF/LICENSE.txt", "META-INF/NOTICE.txt")
                    .allMatch(
                            name -> name.matches(
                                    "org/posterra/.*|META-INF/(MANIFEST.MF|[\\w-]*(LICENSE|NOTICE)(\\.txt)?|services/org\\.(posterra|geotools)\\..*)"));
        }
    }

    /** In particular no imaging package, which GeoTools 34 renamed, and nothing of Java EE, which GeoServer 3 left. */
    @Test
    void theJarNeedsOnlyWhatEveryGeoServerHas() throws Exception {
        StringWriter report = new StringWriter();
        int status = ToolProvider.findFirst("jdeps")
                .orElseThrow()
                .run(new PrintWriter(report), new PrintWriter(report), "-verbose:class", jar().toString());

        assertThat(status).isZero();
        assertThat(report.toString()
                        .lines()
                        .filter(line -> line.startsWith(" ") && line.endsWith("not found"))
                        .map(line -> line.strip().split("\\s+")[2])
                        .distinct())
                .isNotEmpty()
                .allMatch(
                        name -> name.matches(
                                "(org\\.(geotools|locationtech\\.jts|ejml|jspecify)|javax\\.measure|si\\.uom|tech\\.units)\\..*"));
    }

    /** One parameter of any other type would hide its whole process. */
    @Test
    void everyParameterHasATypeThatGeoServerPasses() {
        ProcessFactory factory = factory();
        assertThat(factory.getNames())
                .isNotEmpty()
                .allSatisfy(name -> assertThat(Stream.concat(
                                factory.getParameterInfo(name).values().stream(),
                                factory.getResultInfo(name, null).values().stream()))
                        .as(name.toString())
                        .allMatch(parameter -> Set.of(
                                        String.class,
                                        Double.class,
                                        Integer.class,
                                        Long.class,
                                        Boolean.class,
                                        SimpleFeatureCollection.class,
                                        GridCoverage2D.class,
                                        ReferencedEnvelope.class)
                                .contains(parameter.type)));
    }

    @Test
    void theServiceFilesOfAllEstimatorsAreMerged() {
        assertThatThrownBy(() ->
                        Calls.execute("Fit", Map.of("data", Calls.crashes(10), "response", "age", "method", "none")))
                .hasMessageContainingAll("inla", "mcmc", "laplace", "pseudo-likelihood");
    }

    @Test
    void fitChainsIntoPredictSurface() throws Exception {
        Map<String, Object> inputs =
                new HashMap<>(Map.of("data", Calls.crashes(10), "response", "injuries", "trials", "crashes"));
        // GeoServer may pass an absent input as null.
        inputs.put("formula", null);
        String model = (String) Calls.execute("Fit", inputs).get("model");
        Object chained = Calls.execute("PredictSurface", Map.of("model", model.strip(), "cellSize", 250.0))
                .get("mean");
        inputs.put("cellSize", 250.0);

        assertThat(Calls.cells(chained))
                .hasSizeGreaterThan(1000)
                .containsExactly(Calls.cells(Calls.execute("Surface", inputs).get("mean")));
    }

    @Test
    void moranRunsAndItsJsonIsWrittenWithoutJackson() throws Exception {
        assertThat(Calls.execute("Moran", Map.of("data", Calls.crashes(10), "attribute", "injuries", "nearest", 5)))
                .extractingByKey("summary")
                .asString()
                .containsPattern("\"moran.I\",\\s+\"mean\": 0\\.[6-9]");
    }

    @Test
    void theNoticesNameWhatTheJarHoldsAndNoMore() {
        assertThat(LIB.resolve("posterra-THIRD-PARTY-NOTICES.txt"))
                .content(StandardCharsets.UTF_8)
                .contains("commons-math3", "jackson-core", "Cynthia Brewer", "TERMS AND CONDITIONS FOR USE")
                .doesNotContain("geotools-wrapper", "Advanced Imaging");
    }

    /** In a nested request GeoServer ignores RawDataOutput, and would hand on the first output of all. */
    @Test
    void theNestedRequestNamesItsOutputInAResponseDocument() throws Exception {
        assertThat(XPathFactory.newDefaultInstance()
                        .newXPath()
                        .evaluate(
                                "//Body/Execute/ResponseForm/ResponseDocument/Output/Identifier",
                                request("fit-then-predict.xml")))
                .isEqualTo("model");
    }

    private static Document request(String file) throws Exception {
        return DocumentBuilderFactory.newDefaultInstance()
                .newDocumentBuilder()
                .parse(Path.of(System.getProperty("examples"), "geoserver", file)
                        .toFile());
    }

    @Test
    void theShippedRequestsNameOnlyInputsAndOutputsThatExist() throws Exception {
        XPath path = XPathFactory.newDefaultInstance().newXPath();
        for (String file : List.of("surface.xml", "fit-then-predict.xml")) {
            XPathNodes names = path.evaluateExpression(
                    "//*[name() != 'wps:Execute']/*[name() = 'ows:Identifier']", request(file), XPathNodes.class);
            assertThat(names).hasSizeGreaterThan(4).allSatisfy(name -> {
                Name process = new NameImpl(
                        "posterra",
                        path.evaluate("substring-after(ancestor::*[name() = 'wps:Execute'][1]/*[1], ':')", name));
                boolean input = name.getParentNode().getNodeName().equals("wps:Input");
                assertThat(input ? Processors.getParameterInfo(process) : Processors.getResultInfo(process, null))
                        .containsKey(name.getTextContent());
            });
        }
    }
}
