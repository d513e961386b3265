package org.posterra.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.net.http.HttpHeaders;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.transform.stream.StreamSource;
import javax.xml.validation.Schema;
import javax.xml.xpath.XPathFactory;
import org.posterra.core.json.Json;
import org.posterra.core.json.JsonObject;

/** A response. Any that is read as XML must be valid WPS. */
record Reply(int status, HttpHeaders headers, byte[] bytes) {
    static final Schema WPS = OgcSchemas.load("/ogc/wps/1.0.0/wpsAll.xsd");

    String text() {
        return new String(bytes, UTF_8);
    }

    JsonObject json() {
        return Json.parse(text());
    }

    String header(String name) {
        return headers.firstValue(name).orElse("");
    }

    /** The text at an XPath, whose names have no prefixes. */
    String at(String path) throws Exception {
        WPS.newValidator().validate(new StreamSource(new ByteArrayInputStream(bytes)));
        return XPathFactory.newDefaultInstance()
                .newXPath()
                .evaluate(
                        path,
                        DocumentBuilderFactory.newDefaultInstance()
                                .newDocumentBuilder()
                                .parse(new ByteArrayInputStream(
                                        text().replaceAll("(</?)\\w+:", "$1").getBytes(UTF_8))));
    }

    void assertRefused(int expected, String... words) {
        assertThat(text()).contains(words);
        assertThat(status).as(text()).isEqualTo(expected);
    }
}
