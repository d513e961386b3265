package org.posterra.server.job;

import java.net.URI;
import java.net.URISyntaxException;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.posterra.core.InputException;
import org.posterra.core.Words;

/** The URLs that inputs may be fetched from: those with the scheme, host and port of an entry, at or below its path. */
public record AllowList(List<URI> entries) {
    /** Servers differ in how they read these, so that one could lead out of an allowed path. */
    private static final Pattern AMBIGUOUS = Pattern.compile("(?i)%2e|%2f|%5c|%25|%00|%3b|;|(^|/)\\.\\.?(/|$)");

    public static AllowList of(List<String> texts) {
        return new AllowList(texts.stream()
                .map(text -> parse(text)
                        .filter(entry -> entry.getRawQuery() == null)
                        .orElseThrow(() -> new InputException(
                                "--allow takes the start of a URL with no query or password, such as https://maps.example.org/geoserver/, not "
                                        + Words.quote(text) + ".")))
                .toList());
    }

    /** The URL, if it is allowed. */
    Optional<URI> admit(String text) {
        return parse(text).filter(url -> entries.stream().anyMatch(entry -> covers(entry, url)));
    }

    private static boolean covers(URI entry, URI url) {
        return entry.getScheme().equalsIgnoreCase(url.getScheme())
                && entry.getHost().equalsIgnoreCase(url.getHost())
                && port(entry) == port(url)
                && (url.getRawPath() + "/").startsWith(entry.getRawPath().replaceFirst("/?$", "/"));
    }

    private static int port(URI url) {
        return url.getPort() >= 0 ? url.getPort() : url.getScheme().equalsIgnoreCase("https") ? 443 : 80;
    }

    private static Optional<URI> parse(String text) {
        try {
            return Optional.of(new URI(text))
                    .filter(url -> String.valueOf(url.getScheme()).matches("(?i)https?"))
                    .filter(url -> url.getHost() != null && url.getRawUserInfo() == null)
                    .filter(url -> !AMBIGUOUS.matcher(url.getRawPath()).find());
        } catch (URISyntaxException e) {
            return Optional.empty();
        }
    }
}
