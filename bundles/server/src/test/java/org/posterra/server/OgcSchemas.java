package org.posterra.server;

import javax.xml.XMLConstants;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import javax.xml.validation.Schema;
import javax.xml.validation.SchemaFactory;
import org.w3c.dom.ls.DOMImplementationLS;
import org.w3c.dom.ls.LSInput;
import org.xml.sax.SAXException;

/** The OGC's schemas, from the class path. */
final class OgcSchemas {
    private OgcSchemas() {}

    static Schema load(String resource) {
        try {
            DOMImplementationLS inputs = (DOMImplementationLS) DocumentBuilderFactory.newDefaultInstance()
                    .newDocumentBuilder()
                    .getDOMImplementation();
            SchemaFactory factory = SchemaFactory.newDefaultInstance();
            factory.setProperty(XMLConstants.ACCESS_EXTERNAL_SCHEMA, "jar,file");
            factory.setResourceResolver((type, namespace, publicId, systemId, base) -> {
                String local = String.valueOf(systemId)
                        .replace("http://schemas.opengis.net/", "/ogc/")
                        .replace("http://www.w3.org/", "/w3c/");
                LSInput input = inputs.createLSInput();
                input.setSystemId(String.valueOf(OgcSchemas.class.getResource(local)));
                return local.startsWith("/") ? input : null;
            });
            return factory.newSchema(OgcSchemas.class.getResource(resource));
        } catch (SAXException | ParserConfigurationException e) {
            throw new IllegalStateException(e);
        }
    }
}
