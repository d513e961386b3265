package org.posterra.server.page;

import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.posterra.server.catalogue.Refusal;
import org.posterra.server.http.Endpoint;
import org.posterra.server.http.Exchange;

/** The page's own files. */
public final class PageFiles implements Endpoint {
    private static final Pattern ASSET = Pattern.compile("page/((?:[a-z]+/)?[a-z-]+\\.(js|css|geojson))");
    private static final Map<String, String> TYPES =
            Map.of("js", "text/javascript", "css", "text/css", "geojson", "application/geo+json");

    private final BaseMap baseMap;
    /** Anyone may ask for them, so all clients share one copy. */
    private final Map<String, byte[]> loaded = new ConcurrentHashMap<>();

    public PageFiles(BaseMap baseMap) {
        this.baseMap = baseMap;
    }

    /** Unless HTML is asked for, the page's address is the API's landing page. */
    @Override
    public boolean owns(Exchange exchange) {
        if (!exchange.path().isEmpty()) {
            return ASSET.matcher(exchange.path()).matches();
        }
        List<String> format = Exchange.rawValues(exchange.rawQuery(), "f");
        return format.isEmpty() ? exchange.header("Accept").orElse("").contains("text/html") : format.contains("html");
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
        // The report, in its sandboxed frame, inherits this policy and has its styles inline.
        exchange.setHeader(
                "Content-Security-Policy",
                "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data: " + baseMap.origin()
                        + "; worker-src blob:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'");
        exchange.answer(
                200,
                isAsset ? TYPES.getOrDefault(asset.group(2), "") : "text/html",
                load(isAsset ? asset.group(1) : "index.html"));
    }

    private byte[] load(String name) throws IOException {
        byte[] bytes = loaded.get(name);
        if (bytes == null) {
            try (InputStream content = PageFiles.class.getResourceAsStream(name)) {
                if (content == null) {
                    throw Refusal.of(404, "The page has no such file.");
                }
                bytes = content.readAllBytes();
                loaded.put(name, bytes);
            }
        }
        return bytes;
    }
}
