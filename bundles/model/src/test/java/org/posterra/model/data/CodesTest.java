package org.posterra.model.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.posterra.numeric.Vectors;
import org.posterra.space.Sites;

class CodesTest {
    private static List<Double> suspects(double least, double step, double... more) {
        return MissingCodes.in(Vectors.join(
                IntStream.range(0, 50).mapToDouble(k -> least + step * k).toArray(), more));
    }

    @Test
    void codesForMissingAreFoundAtBothEnds() {
        assertThat(suspects(9, 0.2, -9999, -8888, 2147483647, Double.NaN))
                .containsExactlyInAnyOrder(-9999.0, -8888.0, 2147483647.0);
        assertThat(suspects(0, 80, -999)).containsExactly(-999.0);
        assertThat(suspects(9, 0.2, -1234, -1234)).containsExactly(-1234.0);
        assertThat(suspects(9, 0.2, -99.9f)).containsExactly((double) -99.9f);
        assertThat(suspects(9, 0.2, 9.96921e36)).containsExactly(9.96921e36);
    }

    @Test
    void ordinaryExtremesAreNot() {
        assertThat(suspects(0, 2, 99, 99)).isEmpty();
        assertThat(suspects(0, 5, 255, 255)).isEmpty();
        assertThat(suspects(1, 1, 0, 0, 0, 5432)).isEmpty();
        assertThat(suspects(-98, 2, -99)).isEmpty();
        assertThat(suspects(100, 0, 99)).isEmpty();
        assertThat(MissingCodes.in(new double[] {0, 0, 0, 0, 0, 0, 1, 1})).isEmpty();
    }

    @Test
    void keysMatchAsTypedAndThenWithoutLeadingZeros() {
        List<String> typed = List.of("1.10", "1.1", "1.20", "7", "8.0", "9", "09");
        Column keys = Column.ofText(typed::get);

        assertThat(IntStream.range(0, typed.size())
                        .map(Areas.join(keys, List.of("1.1", "1.10", "1.2", "007", "08", "09", "009"))))
                .containsExactly(1, 0, Column.UNKNOWN, 3, 4, Column.UNKNOWN, 5);
    }

    @Test
    void aSpellingMakesACategoryOnlyIfItTellsTwoApart() {
        Column codes = Column.ofTyped(new double[] {1.1, 1.1, 2}, List.of("1.1", "1.10", "2.0")::get);
        Column doses = Column.ofTyped(new double[] {0.5, 0.25, 1}, List.of("0.50", "0.25", "1.00")::get);

        assertThat(codes.levels(3)).containsExactly("1.1", "1.10", "2");
        assertThat(codes.select(new int[] {1}).text(0)).isEqualTo("1.10");
        assertThat(doses.levels(3)).containsExactly("0.25", "0.5", "1");
    }

    @ParameterizedTest
    @ValueSource(strings = {"<5", "≥ 100", "1-4", "*", "Suppressed", "ND", "<LOD"})
    void aCensoredValueIsNeverToBeBlanked(String text) {
        Table table = Table.at(new Sites(new double[3], new double[3]))
                .with("n", Column.ofText(List.of("7", "13.0%", text)::get));

        assertThat(table.column("n").number(1)).isEqualTo(13);
        assertThatThrownBy(() -> table.numbers("n"))
                .hasMessageContainingAll("'n'", "feature 3", "censored", "biases")
                .hasMessageNotContaining("empty");
    }
}
