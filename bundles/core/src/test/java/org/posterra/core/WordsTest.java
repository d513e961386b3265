package org.posterra.core;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WordsTest {
    @ParameterizedTest
    @CsvSource({"0.123456,0.1235", "54385.62,54386", "-2.50,-2.5", "0,0", "1e-9,1E-9"})
    void numbersAreShort(double value, String expected) {
        assertThat(Words.number(value)).isEqualTo(expected);
    }

    @Test
    void onlyNearNamesAreSuggested() {
        assertThat(Words.suggestion("positves", List.of("examined", "positives")))
                .contains("'positives'");
        assertThat(Words.suggestion("q", List.of("x", "y"))).isEmpty();
    }
}
