package org.posterra.core;

import static org.assertj.core.api.Assertions.assertThat;

import java.awt.image.DataBuffer;
import org.junit.jupiter.api.Test;

class NoDataTest {
    private static NoData of(double code, int dataType) {
        return new NoData(new double[] {code}, dataType);
    }

    @Test
    void aRoundedTagCoversTheFloatsNearIt() {
        assertThat(of(-3.4e38, DataBuffer.TYPE_FLOAT).covers(-Float.MAX_VALUE)).isTrue();
        assertThat(of(-9999.9, DataBuffer.TYPE_FLOAT).covers(-9999.9f)).isTrue();
        assertThat(of(-9999.9, DataBuffer.TYPE_DOUBLE).covers(-9999.9f)).isTrue();
        assertThat(of(-9999, DataBuffer.TYPE_FLOAT).covers(-9998.9f)).isFalse();
        assertThat(of(-3.4e38, DataBuffer.TYPE_FLOAT).covers(0)).isFalse();
        assertThat(of(0, DataBuffer.TYPE_FLOAT).covers(1e-30f)).isFalse();
    }

    @Test
    void wholeNumbersMustBeEqual() {
        assertThat(of(Integer.MAX_VALUE, DataBuffer.TYPE_INT).covers(Integer.MAX_VALUE))
                .isTrue();
        assertThat(of(Integer.MAX_VALUE, DataBuffer.TYPE_INT).covers(Integer.MAX_VALUE - 1))
                .isFalse();
    }
}
