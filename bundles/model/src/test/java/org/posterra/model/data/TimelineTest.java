package org.posterra.model.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.posterra.core.InputException;
import org.posterra.space.Sites;

class TimelineTest {
    private static Table table(String values) {
        String[] texts = values.split(";", -1);
        return Table.at(new Sites(new double[texts.length], new double[texts.length]))
                .with("t", Column.ofText(row -> texts[row]));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "202011;202012;202102 | 1 month", "2020-11;2020-12;2021-02 | 1 month",
                        "Nov 2020;December 2020;Feb-2021 | 1 month",
                "11/2020;12/2020;2/2021 | 1 month", "2020-11-30;2020-12-31;2021-02-28 | 1 month",
                        "2020-Q3;2020-Q4;2021-Q2 | 3 months",
                "2018-07-01;2019-07-01;2021-07-01 | 12 months", "20200228;20200229;20200302 | 1 day",
                        "2020-W52;2020-W53;2021-W02 | 7 days",
                "28.12.2020;04.01.2021;18.01.2021 | 7 days", "12/28/2020;1/4/2021;1/18/2021 | 7 days",
                        "30 Dec 2020;Dec 31, 2020;2021/01/02 | 1 day",
                "2020-12-30 09:15;2020-12-31 16:40;2021-01-02 08:00 | 1 day",
                        "2020-12-31T22:00:00Z;2020-12-31T23:00:00Z;2021-01-01T01:00:00Z | 3600 seconds"
            })
    void stepsFollowTheCalendarAndKeepGaps(String values, String step) {
        Timeline timeline = Timeline.of("t", table(values)).orElseThrow();

        assertThat(Timeline.fromJson(timeline.toJson()).steps("t", table(values)))
                .containsExactly(0, 1, 3);
        assertThat(timeline.describe()).contains(step + " from");
    }

    @Test
    void aSpreadsheetsFirstsOfTheMonthAreMonths() {
        Table table = table("43831;43862;43891;43922;43952;44013");

        assertThat(Timeline.of("t", table).orElseThrow().steps("t", table)).containsExactly(0, 1, 2, 3, 4, 6);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "2019;2020;2021",
                "1;2;3",
                "202012;202013;202101",
                "43831;43832;43833;43834;43835;43836",
                "low;high"
            })
    void otherValuesAreNoDates(String values) {
        assertThat(Timeline.of("t", table(values))).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "01/01/2020;01/02/2020;01/03/2020 | ambiguous",
                "13/01/2020;01/14/2020 | another order",
                "13/01/20;14/01/20 | two digits",
                "2020-02-28;2020-02-30 | 2020-02-30"
            })
    void doubtfulDatesAreRefusedByName(String values, String reason) {
        assertThatThrownBy(() -> Timeline.of("t", table(values)))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("'t'", "feature", reason);
    }
}
