package org.posterra.core.json;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.posterra.core.InputException;

class JsonTest {
    @Property(seed = "1", tries = 100)
    void valuesSurviveARoundTrip(@ForAll double[] doubles, @ForAll int[] ints, @ForAll String text) {
        JsonObject written = new JsonObject()
                .pack("d", doubles)
                .pack("i", ints)
                .put("list", List.of(new JsonObject().put("t", text)));
        JsonObject read = Json.parse(Json.write(written));
        assertThat(read.packedDoubles("d")).isEqualTo(doubles);
        assertThat(read.packedInts("i")).isEqualTo(ints);
        assertThat(read.objects("list").get(0).text("t")).isEqualTo(text);
    }

    @Test
    void numbersThatJsonLacksBecomeNull() {
        String text = Json.write(new JsonObject().put("a", Double.POSITIVE_INFINITY));
        assertThat(text).contains("\"a\": null");
        assertThat(Json.parse(text).number("a")).isNaN();
    }

    @Test
    void aChangedDigitIsCaught() {
        String packed = new JsonObject().pack("a", new double[] {1, 2, 3}).text("a");
        JsonObject damaged = new JsonObject().put("a", "B" + packed.substring(1));
        assertThatThrownBy(() -> damaged.packedDoubles("a")).hasMessageContaining("checksum");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "[]", "{\"a\":", "{\"a\":[1,", "{} x", "{\"a\":99999999999999999999}"})
    void brokenTextIsAnInputError(String text) {
        assertThatThrownBy(() -> Json.parse(text)).isInstanceOf(InputException.class);
    }

    @Test
    void manyRoughValuesTakeHalfTheRoom() {
        double[] values = new Random(1).doubles(6000).toArray();
        values[3] = Double.NaN;
        JsonObject json =
                Json.parse(Json.write(new JsonObject().pack("exact", values).packRoughly("rough", values)));

        assertThat(json.packedDoubles("rough"))
                .containsExactly(
                        Arrays.stream(values).map(value -> (float) value).toArray());
        assertThat(json.text("rough").length()).isLessThan(json.text("exact").length() * 51 / 100);
    }
}
