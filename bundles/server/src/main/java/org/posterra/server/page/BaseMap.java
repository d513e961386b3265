package org.posterra.server.page;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.posterra.core.InputException;
import org.posterra.core.Words;

/** The template of the tiles behind the page's map, or "", and their owner's credit. */
public record BaseMap(String url, String credit) {
    private static final Pattern TEMPLATE =
            Pattern.compile("(https?://[A-Za-z0-9.-]+(?::[0-9]+)?)/(?=.*\\{z})(?=.*\\{x})(?=.*\\{-?y})[!-~]+");

    public BaseMap {
        if (!url.isEmpty() && !TEMPLATE.matcher(url).matches()) {
            throw new InputException(
                    "--base-map takes the URL of Web Mercator tiles on one host, such as https://tiles.example.org/{z}/{x}/{y}.png, not "
                            + Words.quote(url) + ".");
        }
    }

    /** The only other place that the page may load from, or "". */
    String origin() {
        Matcher template = TEMPLATE.matcher(url);
        return template.matches() ? template.group(1) : "";
    }
}
