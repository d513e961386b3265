package org.posterra.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.MessageDigest;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.posterra.server.catalogue.Refusal;

/**
 * Who may use the server. With a token, whoever shows it. With none, only programs on this machine that call it by a
 * loopback name. Either way, no page of another origin.
 */
public record Guard(Optional<String> token) {
    private static final String LOOPBACK = "127(\\.[0-9]{1,3}){3}|\\[?(::1|0:0:0:0:0:0:0:1)\\]?";
    private static final Pattern LOOPBACK_HOST = Pattern.compile("(?i)(localhost|" + LOOPBACK + ")(:[0-9]+)?");
    private static final Pattern ORIGIN = Pattern.compile("(?i)^https?://[^/?#]*");
    private static final String BEARER = "Bearer ";

    /** Throws a {@link Refusal} unless the request may go on. {@code base} is the server's own address. */
    void check(Function<String, Optional<String>> headers, String clientAddress, String base) {
        if (token.isEmpty() && !clientAddress.matches(LOOPBACK)) {
            throw Refusal.of(403, "This server has no token, so it answers only on its own machine.");
        }
        // A page can have its own host name resolve to this machine, and is then of the same origin.
        if (token.isEmpty()
                && !headers.apply("Host")
                        .map(host -> LOOPBACK_HOST.matcher(host).matches())
                        .orElse(true)) {
            throw Refusal.of(403, "This server has no token, so it must be called localhost or 127.0.0.1.");
        }
        // An image or a link can start a job by GET, and sends no Origin.
        boolean foreign = headers.apply("Sec-Fetch-Site")
                        .filter(site -> !site.equals("same-origin") && !site.equals("none"))
                        .isPresent()
                || Stream.of("Origin", "Referer")
                        .flatMap(name -> headers.apply(name).stream())
                        .anyMatch(url -> !originOf(url).equalsIgnoreCase(originOf(base)));
        if (foreign) {
            throw Refusal.of(
                    403,
                    "Pages of other web origins cannot use this server. Open its own page, or call it from a program.");
        }
        if (token.isPresent() && !shows(headers.apply("Authorization").orElse(""), token.get())) {
            throw Refusal.of(401, "This server needs its token, in the header 'Authorization: Bearer TOKEN'.");
        }
    }

    private static boolean shows(String authorization, String token) {
        return authorization.regionMatches(true, 0, BEARER, 0, BEARER.length())
                && MessageDigest.isEqual(
                        authorization.substring(BEARER.length()).strip().getBytes(UTF_8), token.getBytes(UTF_8));
    }

    private static String originOf(String url) {
        Matcher origin = ORIGIN.matcher(url);
        return origin.find() ? origin.group().replaceFirst("(?i)^(http://.*):80$|^(https://.*):443$", "$1$2") : "";
    }

    /** The token stays out of logs. */
    @Override
    public String toString() {
        return "Guard";
    }
}
