package org.posterra.process;

import static org.assertj.core.api.Assertions.assertThat;

import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

class ReportTest {
    private static final String HOSTILE = "<script>alert(\"&\")</script>";
    private static String html;

    @BeforeAll
    static void fit() {
        List<Map<String, Object>> rows = Layers.rows(90);
        for (Map<String, Object> row : rows) {
            row.put(HOSTILE, row.remove("y"));
            row.put("\"><img src=x>", row.remove("age"));
            row.put("road", row.get("road").equals("a") ? "=1+1" : "</td><script>");
        }
        rows.get(3).put("elev", null);
        String formula = "`" + HOSTILE + "` ~ elev + road + rw1(`\"><img src=x>`) + spde(nodes=200)";
        html = (String) Layers.run("Fit", "data", Layers.layer(Layers.UTM, rows), "formula", formula, "trials", "n")
                .get("report");
    }

    @Test
    void usersTextStaysText() {
        assertThat(html)
                .doesNotContain("<script", "<img")
                .contains("&lt;script&gt;alert(&quot;&amp;&quot;)&lt;/script&gt;", "road[=1+1]");
    }

    @Test
    void itHasEverySectionWithTheWarningsFirstAndNeedsNoOtherFile() {
        assertThat(html.replaceAll("base64,[^\"]+", ""))
                .containsSubsequence(
                        "Read this first",
                        "'elev' is missing",
                        "In brief",
                        "Maps",
                        "is held at",
                        "Odds ratio",
                        "Nonlinear effects",
                        "Hyperparameters",
                        "PIT",
                        "./posterra fit --data site.gpkg --trials n --formula '`&lt;script")
                .doesNotContain("NaN", "Infinity", "http:", "https:");
    }

    @Test
    void itsFourMapsAreRealImages() throws IOException {
        List<String> images = Pattern.compile("base64,([^\"]+)")
                .matcher(html)
                .results()
                .map(found -> found.group(1))
                .toList();
        assertThat(images).hasSize(4).doesNotHaveDuplicates();
        for (String encoded : images) {
            BufferedImage image =
                    ImageIO.read(new ByteArrayInputStream(Base64.getDecoder().decode(encoded)));
            assertThat(image.getRGB(0, 0) >>> 24)
                    .as("the corner is outside the study area")
                    .isZero();
            assertThat(image.getRGB(image.getWidth() / 2, image.getHeight() / 2) >>> 24)
                    .isEqualTo(255);
        }
    }
}
