package org.posterra.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.posterra.model.Pointwise;

class CheckingSectionTest {
    @Test
    void calibratedYesNoValuesGiveALevelHistogram() {
        // Three of four are "no", each predicted with probability 0.75.
        double[] none = new double[4];
        Pointwise pointwise =
                new Pointwise(none, new double[] {.75, .75, .75, 1}, new double[] {0, 0, 0, .75}, none, none);
        assertThat(CheckingSection.histogram(pointwise)).containsOnly(new double[] {1}, within(1e-9));
    }

    @Test
    void continuousValuesAtTheVeryEndsAreCounted() {
        double[] pit = {0, 1};
        assertThat(CheckingSection.histogram(new Pointwise(pit, pit, pit, pit, pit)))
                .containsExactly(new double[] {5, 0, 0, 0, 0, 0, 0, 0, 0, 5}, within(1e-5));
    }
}
