package org.posterra.server.wps;

import java.io.IOException;
import javax.xml.XMLConstants;
import org.posterra.formats.xml.XmlOutput;
import org.posterra.server.catalogue.Refusal;
import org.posterra.server.http.Exchange;

/** What the WPS documents have in common. */
final class Documents {
    static final String MEDIA_TYPE = "text/xml";

    private static final String WPS = "http://www.opengis.net/wps/1.0.0";
    private static final String OWS = "http://www.opengis.net/ows/1.1";

    private Documents() {}

    static XmlOutput start(Exchange exchange, String root) throws IOException {
        return new XmlOutput(exchange.answer(200, MEDIA_TYPE))
                .open("wps:" + root, "xmlns:wps", WPS, "xmlns:ows", OWS, "xmlns:xlink", "http://www.w3.org/1999/xlink")
                .attribute("xmlns:xsi", XMLConstants.W3C_XML_SCHEMA_INSTANCE_NS_URI)
                .attribute("xsi:schemaLocation", WPS + " http://schemas.opengis.net/wps/1.0.0/wpsAll.xsd")
                .attribute("service", "WPS")
                .attribute("version", WpsRequest.VERSION)
                .attribute("xml:lang", WpsRequest.LANGUAGE);
    }

    static XmlOutput identify(XmlOutput xml, String id, String title, String description) throws IOException {
        xml.leaf("ows:Identifier", id).leaf("ows:Title", title);
        return description.isEmpty() ? xml : xml.leaf("ows:Abstract", description);
    }

    static XmlOutput exceptionReport(XmlOutput xml, Refusal refusal) throws IOException {
        xml.open(
                        "ows:ExceptionReport",
                        "xmlns:ows",
                        OWS,
                        "version",
                        WpsRequest.VERSION,
                        "xml:lang",
                        WpsRequest.LANGUAGE)
                .open("ows:Exception", "exceptionCode", refusal.code());
        if (!refusal.locator().isEmpty()) {
            xml.attribute("locator", refusal.locator());
        }
        return xml.leaf("ows:ExceptionText", refusal.text()).close(2);
    }
}
