package org.posterra.server.api;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.posterra.core.Words;
import org.posterra.core.json.JsonObject;
import org.posterra.server.catalogue.Refusal;
import org.posterra.server.http.Exchange;

/** The part of a list that a request asks for. */
record Paging(Exchange exchange, int offset, int limit) {
    static final int MOST = 10_000;
    static final int USUAL = 100;

    static Paging of(Exchange exchange) {
        return new Paging(
                exchange, number(exchange, "offset", 0, 0), Math.min(MOST, number(exchange, "limit", 1, USUAL)));
    }

    static int number(Exchange exchange, String name, int least, int otherwise) {
        String text = String.join(",", exchange.parameters(name));
        if (!text.isEmpty() && !(text.matches("[0-9]{1,9}") && Integer.parseInt(text) >= least)) {
            throw Refusal.invalid(
                    name, name + " takes a whole number from " + least + ", not " + Words.quote(text) + ".");
        }
        return text.isEmpty() ? otherwise : Integer.parseInt(text);
    }

    /** {@code items} start at the offset; any past the limit only show that there is a next page. */
    JsonObject document(String name, List<JsonObject> items) {
        String address = exchange.base() + "/" + exchange.path() + "?"
                + Arrays.stream(exchange.rawQuery().split("&"))
                        .filter(pair -> !pair.isEmpty() && !pair.matches("(?i)offset=.*"))
                        .map(pair -> pair + "&")
                        .collect(Collectors.joining())
                + "offset=";
        List<JsonObject> links = new ArrayList<>(List.of(Links.to(address + offset, "self")));
        if (items.size() > limit) {
            links.add(Links.to(address + (offset + limit), "next"));
        }
        return new JsonObject().put(name, items.stream().limit(limit).toList()).put("links", links);
    }
}
