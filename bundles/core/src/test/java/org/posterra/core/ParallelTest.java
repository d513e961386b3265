package org.posterra.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ParallelTest {
    @Test
    void resultsComeInIndexOrder() {
        assertThat(Parallel.map(500, i -> i * i))
                .isEqualTo(IntStream.range(0, 500).map(i -> i * i).boxed().toList());
    }

    @Test
    void theFailureOfLowestIndexIsThrown() {
        assertThatThrownBy(() -> Parallel.forEach(100, i -> {
                    if (i >= 7) {
                        throw new InputException("at " + i);
                    }
                }))
                .hasMessage("at 7");
    }

    @Test
    void aNestedLoopStartsNoThreads() {
        assertThat(Parallel.map(4, i -> Parallel.threads())).containsOnly(1);
    }
}
