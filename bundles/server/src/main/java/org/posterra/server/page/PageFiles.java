package org.posterra.server.page;

import java.io.IOException;
import java.io.InputStream;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.posterra.server.catalogue.Refusal;
import org.posterra.server.http.Endpoint;
import org.posterra.server.http.Exchange;

/** The page's own files. It does all its work through the API. */
public final class PageEndpoint implements Endpoint {
    private static final Pattern ASSET = Pattern.compile("page/((?:ol/)?[a-z]+\\.(js|css|svg))");
    private static final Map<String, String> TYPES =
            Map.of("js", "text/javascript", "css", "text/css", "svg", "image/svg+xml");

    /** Asked for JSON, the same address is the API's landing page. */
    @Override
    public boolean owns(Exchange exchange) {
        String accept = exchange.header("Accept").orElse("");
        boolean wantsJson = Exchange.rawValues(exchange.rawQuery(), "f").contains("json")
                || (accept.contains("json") && !accept.contains("html"));
        return exchange.path().isEmpty()
                ? !wantsJson
                : ASSET.matcher(exchange.path()).matches();
    }

    @Override
    public boolean isPublic() {
        return true;
    }

    @Override
    public void handle(Exchange exchange) throws IOException {
        exchange.require("GET");
        Matcher asset = ASSET.matcher(exchange.path());
        boolean isAsset = asset.matches();
        try (InputStream content = PageEndpoint.class.getResourceAsStream(isAsset ? asset.group(1) : "index.html")) {
            if (content == null) {
                throw Refusal.of(404, "The page has no such file.");
            }
            exchange.setHeader(
                    "Content-Security-Policy",
                    "default-src 'self'; img-src 'self' data:; worker-src blob:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'");
            content.transferTo(exchange.answer(200, isAsset ? TYPES.getOrDefault(asset.group(2), "") : "text/html"));
        }
    }
}
