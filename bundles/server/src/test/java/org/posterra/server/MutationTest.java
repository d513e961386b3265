package org.posterra.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/** Damaged requests are carried out or refused as the client's fault, and always in a well-formed answer. */
class MutationTest extends WithServer {
    private static final int TRIALS = 400;

    private interface Sender {
        Reply send(String request) throws Exception;
    }

    private static void mutate(String request, Sender sender) throws Exception {
        assertThat(sender.send(request).status()).isEqualTo(200);
        Random random = new Random(1);
        List<String> pieces = List.of(request.split("(?=[<'\"{}\\[\\],;@&=:])|(?<=[>'\"=])"));
        int refused = 0;
        for (int trial = 0; trial < TRIALS; trial++) {
            List<String> damaged = new ArrayList<>(pieces);
            int at = random.nextInt(pieces.size());
            switch (trial % 4) {
                case 0 -> damaged.remove(at);
                case 1 -> damaged.set(at, pieces.get(random.nextInt(pieces.size())));
                case 2 ->
                    damaged.subList(at, Math.min(pieces.size(), at + random.nextInt(12)))
                            .clear();
                default -> damaged.add(at, Character.toString(random.nextInt(256)));
            }
            Reply reply = sender.send(String.join("", damaged));
            assertThat(reply.status()).as(String.join("", damaged)).isIn(200, 400);
            if (reply.status() == 400) {
                refused++;
                assertThat(
                                reply.text().startsWith("<")
                                        ? reply.at("//ExceptionText")
                                        : reply.json().text("detail"))
                        .isNotBlank();
            }
        }
        assertThat(refused).isBetween(TRIALS / 4, TRIALS - 1);
    }

    @Test
    void xml() throws Exception {
        String inputs = input(
                        "data",
                        "<wps:ComplexData mimeType='text/xml'><c><gml:featureMember><a><v>1</v></a></gml:featureMember></c></wps:ComplexData>")
                + input("cellSize", "<wps:LiteralData>2</wps:LiteralData>")
                + input(
                        "bbox",
                        "<wps:BoundingBoxData crs='EPSG:4326'><ows:LowerCorner>1 2</ows:LowerCorner><ows:UpperCorner>3 4</ows:UpperCorner></wps:BoundingBoxData>");
        mutate(
                wps(
                        inputs,
                        "<wps:ResponseDocument lineage='true'><wps:Output asReference='true'><ows:Identifier>summary</ows:Identifier></wps:Output></wps:ResponseDocument>"),
                request -> post("/wps", request));
    }

    @Test
    void keysAndValues() throws Exception {
        mutate(
                "service=WPS&version=1.0.0&request=Execute&identifier=echo&DataInputs=data=x,y%0A1,2@mimeType=text/csv;bbox=1,2,3,4,EPSG:4326,2;text=a=b&ResponseDocument=summary@asReference=true&lineage=true",
                query -> get("/wps?"
                        + Pattern.compile("[^\\w&=;@,.:/%]").matcher(query).replaceAll(odd -> escape(odd.group()))));
    }

    @Test
    void json() throws Exception {
        mutate(
                "{'inputs': {'data': {'value': {'type': 'Point', 'coordinates': [1, 2]}, 'mediaType': 'application/json'}, 'text': ['a', {'value': 1}],"
                        + " 'bbox': {'bbox': [1, 2, 3, 4]}}, 'outputs': {'summary': {'format': {'mediaType': 'application/json'}}}, 'response': 'document'}",
                this::execute);
    }
}
