package org.posterra.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;

class CheckingSectionTest {
    @Test
    void calibratedYesNoValuesGiveALevelHistogram() {
        // Three of four are "no", each predicted with probability 0.75.
        assertThat(CheckingSection.histogram(new double[] {0, 0, 0, .75}, new double[] {.75, .75, .75, 1}))
                .containsOnly(new double[] {1}, within(1e-9));
    }

    @Test
    void continuousValuesAtTheVeryEndsAreCounted() {
        double[] pit = {0, 1};
        assertThat(CheckingSection.histogram(pit, pit))
                .containsExactly(new double[] {5, 0, 0, 0, 0, 0, 0, 0, 0, 5}, within(1e-5));
    }
}
